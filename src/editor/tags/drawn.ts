import type * as vscode from 'vscode';
import { rangeOf } from '../documents/document-text';

/** For each look, the start and the end of each of its ranges, as offsets. */
export type Decorations = Map<vscode.TextEditorDecorationType, number[]>;

/** What one editor has been sent. It moves that along with edits, so only changes are sent again. */
export class Drawn {
  private readonly sent: Decorations = new Map();

  constructor(private readonly editor: vscode.TextEditor) {}

  edited({ rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent): void {
    const growth = text.length - rangeLength;
    for (const offsets of this.sent.values()) {
      for (let i = 0; i < offsets.length; i += 2) {
        if (offsets[i]! > rangeOffset + rangeLength) {
          offsets[i]! += growth;
          offsets[i + 1]! += growth;
        } else if (offsets[i + 1]! >= rangeOffset) {
          // What the editor makes of a range that an edit touches is its own affair.
          offsets[i] = NaN;
        }
      }
    }
  }

  /** Has everything sent again. */
  forget(): void {
    for (const offsets of this.sent.values()) offsets[0] = NaN;
  }

  draw(decorations: Decorations | undefined): void {
    const { editor, sent } = this;
    for (const [type, offsets] of decorations ?? []) {
      const before = sent.get(type);
      if (before?.length === offsets.length && before.every((at, i) => at === offsets[i])) continue;
      const ranges: vscode.Range[] = [];
      for (let i = 0; i < offsets.length; i += 2) {
        ranges.push(rangeOf(editor.document, offsets[i]!, offsets[i + 1]!));
      }
      editor.setDecorations(type, ranges);
      sent.set(type, offsets.slice());
    }
    for (const type of sent.keys()) {
      if (decorations?.has(type)) continue;
      editor.setDecorations(type, []);
      sent.delete(type);
    }
  }
}
