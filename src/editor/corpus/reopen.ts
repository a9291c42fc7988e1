import * as vscode from 'vscode';
import { textOf } from '../documents/document-text';
import type { Services } from '../services';
import { runQuietly } from '../training/corpus-jobs';
import { baseName } from '../ui/workspace-files';

/** Where VS Code's name is not the standard's without its punctuation. */
const NAMES = new Map([
  ['big5', 'cp950'],
  ['ibm866', 'cp866'],
]);

const GLANCE_LENGTH = 1 << 18;

const tried = new WeakMap<vscode.TextDocument, Promise<void>>();

async function reopen({ jobs, messages }: Services, document: vscode.TextDocument): Promise<void> {
  const { uri, isDirty, encoding: shown } = document;
  const start = textOf(document).slice(0, GLANCE_LENGTH);
  if (uri.scheme !== 'file' || isDirty || shown !== 'utf8' || !start.includes('\uFFFD')) return;
  const peek = await runQuietly(jobs, 'peekAtCorpus', [uri.fsPath]).catch(() => undefined);
  const found = peek?.encoding;
  if (!found || found === 'utf-8' || document.isDirty) return;
  const encoding = NAMES.get(found) ?? found.replace(/[-_]/g, '');
  await vscode.workspace.openTextDocument(uri, { encoding });
  messages.inform(`${baseName(uri)} is not UTF-8, and has been reopened as ${found}.`, {
    'Choose Encoding': () =>
      vscode.commands.executeCommand('workbench.action.editor.changeEncoding'),
  });
}

/** VS Code takes any file for UTF-8. A corpus that is not is opened again, as the command line reads it. */
export function withOwnEncoding(services: Services, document: vscode.TextDocument): Promise<void> {
  if (!tried.has(document)) tried.set(document, reopen(services, document));
  return tried.get(document)!;
}
