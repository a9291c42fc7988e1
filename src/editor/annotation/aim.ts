import * as vscode from 'vscode';
import type { Range } from '../../base/range';

/** A place in a document, as links pass it to commands. */
export interface Place {
  uri: string;
  offset: number;
  /** Makes it a selection. */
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

/** Where a command was aimed. It follows the edits that come while the command waits. */
export class Aim implements vscode.Disposable {
  private readonly following = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document.uri.toString() !== this.uri) return;
    for (const { rangeOffset, rangeLength, text } of event.contentChanges) {
      const moved = (at: number) =>
        at < rangeOffset + rangeLength ? Math.min(at, rangeOffset) : at + text.length - rangeLength;
      this.selections = this.selections.map(({ start, end }) => ({
        start: moved(start),
        end: moved(end),
      }));
    }
  });

  private constructor(
    private readonly uri: string,
    /** The main one first. A cursor is an empty one. */
    public selections: Range[],
  ) {}

  /** At `place` if it is one, else in the active editor, if there is one. */
  static at(place: unknown): Aim | undefined {
    if (isPlace(place)) {
      const { uri, offset: start, end = start } = place;
      return new Aim(uri, [{ start, end: end > start ? end : start }]);
    }
    const editor = vscode.window.activeTextEditor;
    return (
      editor &&
      new Aim(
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
