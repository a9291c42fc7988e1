// A notebook is annotated as one text, so that a sentence keeps its tags when its cell moves.
import * as vscode from 'vscode';
import { CELL_GAP } from '../../annotation/anchoring/project-text';
import { textOf } from '../documents/document-text';

/** The Markdown cells, and where each starts in the notebook's text. */
export function markdownCellsOf(notebook: vscode.NotebookDocument) {
  let next = 0;
  return notebook
    .getCells()
    .filter(({ kind }) => kind === vscode.NotebookCellKind.Markup)
    .map(({ document }) => {
      const origin = next;
      next += textOf(document).length + CELL_GAP.length;
      return { document, origin };
    });
}

export const notebookTextOf = (notebook: vscode.NotebookDocument): string =>
  markdownCellsOf(notebook)
    .map(({ document }) => document.getText())
    .join(CELL_GAP);

/** The notebook of a document that is a Markdown cell; otherwise undefined. */
export function notebookOf(document: vscode.TextDocument): vscode.NotebookDocument | undefined {
  if (document.uri.scheme !== 'vscode-notebook-cell') return undefined;
  return vscode.workspace.notebookDocuments.find(
    (notebook) =>
      isNotebookPath(notebook.uri.path) &&
      markdownCellsOf(notebook).some((cell) => cell.document === document),
  );
}

export const isNotebookPath = (path: string): boolean => /\.ipynb$/i.test(path);

/** The file that holds the document. */
export const fileUriOf = (document: vscode.TextDocument): vscode.Uri =>
  (notebookOf(document) ?? document).uri;

/** Where the document starts in the text of its file. */
export function originOf(document: vscode.TextDocument): number {
  const notebook = notebookOf(document);
  return notebook
    ? markdownCellsOf(notebook).find((cell) => cell.document === document)!.origin
    : 0;
}

/** The document that has an offset of a file's text, which is opened if need be. */
export async function documentAt(uri: vscode.Uri, offset: number) {
  try {
    if (!isNotebookPath(uri.path))
      return { document: await vscode.workspace.openTextDocument(uri), origin: 0 };
    return markdownCellsOf(await vscode.workspace.openNotebookDocument(uri)).findLast(
      ({ origin }) => origin <= offset,
    );
  } catch {
    return undefined;
  }
}
