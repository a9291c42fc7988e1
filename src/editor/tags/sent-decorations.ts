import type * as vscode from 'vscode';
import { sameItems } from '../../base/same-items';
import { rangeOf } from '../documents/document-text';
import { followEdit, patched } from '../../open-text/follow-edit';
import type { Styles } from './styles';
import type { Range } from '../../base/range';

/** For each decoration type, the start and end offsets of its ranges. */
export type Decorations = Map<vscode.TextEditorDecorationType, number[]>;

/** What one editor has been sent. It moves that along with edits, so only changes are sent again. */
export class SentDecorations {
  private readonly sent: Decorations = new Map();

  constructor(
    private readonly editor: vscode.TextEditor,
    private readonly styles: Styles,
  ) {}

  edited(change: vscode.TextDocumentContentChangeEvent): void {
    for (const [type, offsets] of this.sent)
      followEdit(offsets, change, this.styles.isOfWords(type));
  }

  /**
   * Forgets what was sent. The editor's ranges are no longer known, so the next drawing sends them
   * all.
   */
  forget(): void {
    for (const type of this.sent.keys()) this.sent.set(type, [NaN, NaN]);
  }

  /** Sends all again: any range may have crossed a keystroke, even one from the last `confirm`. */
  confirm(decorations: Decorations): void {
    this.forget();
    this.draw(decorations);
  }

  draw(decorations: Decorations | undefined): void {
    for (const [type, offsets] of decorations ?? []) {
      if (!sameItems(this.sent.get(type), offsets)) this.send(type, offsets.slice());
    }
    for (const type of this.sent.keys()) if (!decorations?.has(type)) this.send(type, []);
  }

  /** Replaces the colours of the words in a stretch, and leaves all other marks as they are. */
  recolour(stretch: Range, colours: Decorations): void {
    for (const type of new Set([...this.sent.keys(), ...colours.keys()])) {
      if (!this.styles.isOfWords(type)) continue;
      const offsets = patched(this.sent.get(type) ?? [], stretch, colours.get(type) ?? []);
      if (offsets) this.send(type, offsets);
    }
  }

  private send(type: vscode.TextEditorDecorationType, offsets: number[]): void {
    const { editor } = this;
    const ranges: vscode.Range[] = [];
    for (let i = 0; i < offsets.length; i += 2) {
      ranges.push(rangeOf(editor.document, offsets[i]!, offsets[i + 1]!));
    }
    editor.setDecorations(type, ranges);
    if (offsets.length > 0) this.sent.set(type, offsets);
    else this.sent.delete(type);
  }
}
