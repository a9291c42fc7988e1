import * as vscode from 'vscode';

/** The longest wait from a text's opening until its editor is the active one. */
const MOST_WAIT_MS = 2000;

/**
 * Settles when the editor that is opening is active. A tab shows before its file is read, and until
 * then no editor is active. Undefined if none is opening.
 */
export function openingEditor(): Promise<void> | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (vscode.window.activeTextEditor || !(input instanceof vscode.TabInputText)) return undefined;
  return new Promise((resolve) => {
    const done = () => {
      listener.dispose();
      resolve();
    };
    const listener = vscode.window.onDidChangeActiveTextEditor((editor) => editor && done());
    vscode.workspace.openTextDocument(input.uri).then(() => setTimeout(done, MOST_WAIT_MS), done);
  });
}
