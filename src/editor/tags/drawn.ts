import type * as vscode from 'vscode';
import { sameItems } from '../../base/same-items';
import { rangeOf } from '../documents/document-text';
import { followEdit } from './follow-edit';
import type { Styles } from './styles';

/** For each look, the start and the end of each of its ranges, as offsets. */
export type Decorations = Map<vscode.TextEditorDecorationType, number[]>;

/** What one editor has been sent. It moves that along with edits, so only changes are sent again. */
export class Drawn {
  private readonly sent: Decorations = new Map();

  constructor(
    private readonly editor: vscode.TextEditor,
    private readonly styles: Styles,
  ) {}

  edited(change: vscode.TextDocumentContentChangeEvent): void {
    for (const [type, offsets] of this.sent)
      followEdit(offsets, change, this.styles.growsAtEnd(type));
  }

  /** Has everything sent again. */
  forget(): void {
    for (const offsets of this.sent.values()) offsets[0] = NaN;
  }

  draw(decorations: Decorations | undefined): void {
    const { editor, sent } = this;
    for (const [type, offsets] of decorations ?? []) {
      if (sameItems(sent.get(type), offsets)) continue;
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
