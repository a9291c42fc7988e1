// Each check says what is missing and offers the way forward.
import * as vscode from 'vscode';
import { memoryPathOf } from '../../project/memory';
import { requireTrust } from '../ui/trust';
import { baseName, folderOf } from '../ui/workspace-files';
import { fileUriOf } from './notebooks';
import type { AnnotationServices } from './services';

/** Whether there is a folder to keep annotations in. */
export async function requireFolder(
  { messages, workspace }: AnnotationServices,
  document?: vscode.TextDocument,
): Promise<boolean> {
  if (!vscode.workspace.workspaceFolders?.length) {
    const own = document && !document.isUntitled ? folderOf(document.uri) : undefined;
    messages.inform('Annotations are kept in a folder, beside your texts. Open one to annotate.', {
      [own ? 'Open This File’s Folder' : 'Open Folder']: () =>
        vscode.commands.executeCommand('vscode.openFolder', own),
    });
    return false;
  }
  if (!requireTrust('Annotating', messages)) return false;
  await (workspace.root ? workspace.load() : workspace.reload());
  return true;
}

async function saveInWorkspace(services: AnnotationServices, document: vscode.TextDocument) {
  const { workspace, tagSwitch } = services;
  const name = baseName(document.uri).replace(/^[^.]*$/, '$&.txt');
  const uri = await vscode.window.showSaveDialog({ defaultUri: workspace.uriOf(name) });
  if (!uri) return;
  await vscode.workspace.fs.writeFile(
    uri,
    await vscode.workspace.encode(document.getText(), { uri }),
  );
  tagSwitch.turn((await vscode.window.showTextDocument(uri)).document, true);
}

/** Whether the document's annotations can be kept: in a store, or in memory until it is saved. */
export async function requirePlace(
  services: AnnotationServices,
  document: vscode.TextDocument,
): Promise<boolean> {
  const { messages, workspace } = services;
  const uri = fileUriOf(document);
  if (document.isUntitled || workspace.project.has(memoryPathOf(uri.toString()))) return true;
  if (!(await requireFolder(services, document))) return false;
  if (workspace.holds(uri)) return true;
  if (uri.scheme === 'vscode-notebook-cell') {
    messages.inform('In a notebook, only Markdown cells can be annotated.');
    return false;
  }
  messages.inform('Only files in the workspace can be annotated.', {
    'Save a Copy There': () => saveInWorkspace(services, document),
  });
  return false;
}
