import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import { InputError } from '../../base/problem';
import { piecesOf } from '../documents/pieces';
import { runWithProgress } from '../ui/run-with-progress';
import { pickCorpus } from '../training/pick-corpus';
import { requireTrust } from '../ui/trust';
import { baseName } from '../ui/workspace-files';
import type { CorpusFiles } from './corpus-files';
import type { Findings } from './findings';
import { withOwnEncoding } from './reopen';
import type { ContentChange } from '../../base/range';

const TITLE = 'Check Corpus';

async function documentsToCheck(files: CorpusFiles, args: unknown[]) {
  const active = vscode.window.activeTextEditor?.document;
  if (!(args[0] instanceof vscode.Uri) && active && files.optionsOf(active)) return [active];
  const documents: vscode.TextDocument[] = [];
  for (const uri of (await pickCorpus(TITLE, files.services.context.extensionUri, args)) ?? []) {
    if ((await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory) {
      throw new InputError(
        `${TITLE} takes files. Select those of ${baseName(uri)} in the Explorer.`,
      );
    }
    // Findings last as long as their document is open.
    const options = { preview: false, preserveFocus: documents.length > 0 };
    documents.push((await vscode.window.showTextDocument(uri, options)).document);
  }
  return documents;
}

/** Checks the files together, as they are in the editor. Editing can go on meanwhile. */
export async function checkCorpus(
  files: CorpusFiles,
  findings: Findings,
  args: unknown[],
): Promise<void> {
  const { messages, jobs } = files.services;
  if (!requireTrust(TITLE, messages)) return;
  const documents = await documentsToCheck(files, args);
  if (documents.length === 0) return;
  for (const document of documents) await withOwnEncoding(files.services, document);

  const changes = new Map<vscode.TextDocument, ContentChange[]>();
  const recording = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    for (const change of contentChanges) changes.get(document)?.push(change);
  });
  try {
    const input = [];
    for (const document of documents) {
      const options = files.optionsOf(document, true);
      if (!options) throw new InputError(`${baseName(document.uri)} has no tags to check.`);
      changes.set(document, []);
      const pieces: string[] = [];
      for await (const { text } of piecesOf(document)) pieces.push(text);
      input.push({ pieces, options });
    }
    const name = documents.length > 1 ? `${documents.length} files` : baseName(documents[0]!.uri);
    const output = await runWithProgress(jobs, `Checking ${name}`, 'checkCorpus', input);
    if (!output) return;
    documents.forEach((document, index) => {
      const own = output.suspects.filter(({ file }) => file === index);
      findings.show(document, own, changes.get(document)!);
    });
    const { found, suspects, tokens } = output;
    const shown = found > suspects.length ? ` The ${suspects.length} most suspect are marked.` : '';
    const showProblems = () => vscode.commands.executeCommand('workbench.actions.view.problems');
    messages.inform(
      `${found > 0 ? amount(found, 'likely mistake') : 'No likely mistakes'} in ${amount(tokens, 'token')}.${shown}`,
      found > 0 ? { 'Show Problems': showProblems } : {},
    );
  } finally {
    recording.dispose();
  }
}
