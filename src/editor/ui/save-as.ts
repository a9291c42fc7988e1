import * as vscode from 'vscode';

/** A document's text without white space. Saving may trim lines and change their ends. */
const lettersOf = (document: vscode.TextDocument) => document.getText().replace(/\s+/g, '');

/**
 * VS Code has no event for Save As, nor for saving an untitled document. Either writes a document
 * that is in no editor yet, while the one with the same text is still open.
 */
export function onDidSaveAs(
  listener: (source: vscode.TextDocument, saved: vscode.TextDocument) => void,
): vscode.Disposable {
  const { window, workspace } = vscode;
  return workspace.onDidSaveTextDocument((saved) => {
    if (window.visibleTextEditors.some(({ document }) => document === saved)) return;
    const untitled = workspace.textDocuments.filter(({ isUntitled }) => isUntitled);
    const letters = lettersOf(saved);
    const source = [window.activeTextEditor?.document, ...untitled].find(
      (each) => each && lettersOf(each) === letters,
    );
    if (source) listener(source, saved);
  });
}
