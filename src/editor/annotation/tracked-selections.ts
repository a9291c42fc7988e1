import * as vscode from 'vscode';
import { editOf, type Range, rangeAfter } from '../../base/range';

/** A place in a document, as links pass it to commands. */
export interface Place {
  uri: string;
  offset: number;
  /** The end of a selection that starts at `offset`. */
  end?: number;
  /** The layer to offer first. */
  layerId?: string;
}

export const isPlace = (value: unknown): value is Place =>
  typeof (value as Partial<Place> | undefined)?.uri === 'string' &&
  Number.isInteger((value as Partial<Place>).offset);

function stretchOf(document: vscode.TextDocument, selection: vscode.Selection): Range {
  const [start, end] = [document.offsetAt(selection.start), document.offsetAt(selection.end)];
  const text = document.getText(selection);
  if (text.trim() === '') return { start, end: start };
  return { start: end - text.trimStart().length, end: start + text.trimEnd().length };
}

/** The selections that a command acts on. They follow the edits that come while the command waits. */
export class TrackedSelections implements vscode.Disposable {
  private readonly following = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document.uri.toString() !== this.uri) return;
    for (const edit of event.contentChanges.map(editOf))
      this.selections = this.selections.map((each) => rangeAfter(each, edit));
  });

  private constructor(
    private readonly uri: string,
    /** The main one first. A cursor is an empty one. */
    public selections: Range[],
  ) {}

  /**
   * Tracks `place` if it is a `Place`, and otherwise the active editor's selections, if there is an
   * editor.
   */
  static at(place: unknown): TrackedSelections | undefined {
    if (isPlace(place)) {
      const { uri, offset: start, end = start } = place;
      return new TrackedSelections(uri, [{ start, end: end > start ? end : start }]);
    }
    const editor = vscode.window.activeTextEditor;
    return (
      editor &&
      new TrackedSelections(
        editor.document.uri.toString(),
        editor.selections.map((each) => stretchOf(editor.document, each)),
      )
    );
  }

  async document(): Promise<vscode.TextDocument> {
    const open = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === this.uri);
    return open ?? vscode.workspace.openTextDocument(vscode.Uri.parse(this.uri));
  }

  dispose(): void {
    this.following.dispose();
  }
}
