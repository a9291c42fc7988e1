import * as vscode from 'vscode';
import type { TagHover } from './hover';
import type { Decorator } from './decorator';
import type { Label } from './decoration-set';

/**
 * Pads a label, in place of `paddingLeft`, which VS Code counts as a second hint against its limit.
 */
const HAIR_SPACE = '\u200a';
/** Parts a label from the next word, where the script does not. */
const GAP = '\u00a0\u00a0';

class LabelHint extends vscode.InlayHint {
  /**
   * The document's URI. Holding the document would leak it, since VS Code keeps hints that came too
   * late.
   */
  readonly uri: vscode.Uri;
  readonly offset: number;

  constructor(document: vscode.TextDocument, { text, offset, isTight }: Label) {
    super(document.positionAt(offset), isTight ? text + GAP : HAIR_SPACE + text);
    this.uri = document.uri;
    this.offset = offset;
  }
}

/** Shows the decorator's labels as inlay hints. */
export function labelHints(
  decorator: Decorator,
  hover: TagHover,
): vscode.InlayHintsProvider<LabelHint> {
  return {
    onDidChangeInlayHints: decorator.onDidChangeHints,
    provideInlayHints(document, range, token) {
      const painting = decorator.paintingOf(document);
      if (!painting) return [];
      // VS Code asks for every label after each keystroke, and is answered when typing pauses.
      return new Promise((resolve) => {
        const withdraw = painting.onceHints((labels) => {
          const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
          const wanted = labels.filter(({ offset }) => offset >= start && offset <= end);
          resolve(wanted.map((label) => new LabelHint(document, label)));
        });
        // A cancelled request that is answered late keeps VS Code from cancelling the next one.
        token.onCancellationRequested(() => {
          withdraw();
          resolve(undefined);
        });
      });
    },
    async resolveInlayHint(hint, token) {
      const document = vscode.workspace.textDocuments.find(({ uri }) => uri === hint.uri);
      hint.tooltip = document && (await hover.at(document, hint.offset - 1, token))?.markdown;
      return hint;
    },
  };
}
