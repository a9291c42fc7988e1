import * as vscode from 'vscode';
import { rangeOf } from './document-text';

/** Each document's last selection that Marginalia made, only to point at words. */
const pointed = new WeakMap<vscode.TextDocument, vscode.Range>();

/** Selects words to show where they are. */
export function selectIn(editor: vscode.TextEditor, start: number, end: number): void {
  const range = rangeOf(editor.document, start, end);
  pointed.set(editor.document, range);
  editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** The part of a document that the user means a command for: not one word, nor what `selectIn` left. */
export function chosenPartOf({ document, selection }: vscode.TextEditor): vscode.Range | undefined {
  if (selection.isEmpty || pointed.get(document)?.isEqual(selection)) return undefined;
  // Without spaces, as in Chinese, the editor takes a whole clause for a word.
  const word = document.getWordRangeAtPosition(selection.start, /[^\s\p{Lo}]+/u);
  return word?.contains(selection) ? undefined : selection;
}
