import * as vscode from 'vscode';
import type { TagHover } from './hover';
import type { Painter } from './painter';
import type { Label } from './picture';

/** In place of `paddingLeft`, which VS Code counts as a second hint against its limit. */
const HAIR_SPACE = '\u200a';
/** Labels are renewed once typing has paused for this long. Until then they move with the text. */
const PAUSE_MS = 250;

class LabelHint extends vscode.InlayHint {
  readonly offset: number;

  constructor(
    readonly document: vscode.TextDocument,
    { text, offset }: Label,
  ) {
    super(document.positionAt(offset), HAIR_SPACE + text);
    this.offset = offset;
  }
}

/** A cancelled request that is answered late keeps VS Code from cancelling the next one. */
function waitUnlessCancelled(ms: number, token: vscode.CancellationToken): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    token.onCancellationRequested(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** Shows the painter's labels as inlay hints. */
export function labelHints(
  painter: Painter,
  hover: TagHover,
): vscode.InlayHintsProvider<LabelHint> {
  return {
    onDidChangeInlayHints: painter.onDidChangeHints,
    async provideInlayHints(document, range, token) {
      // VS Code asks for every label after each keystroke. The next one voids the answer, though
      // the token does not always tell.
      const { version } = document;
      const isVoid = () => token.isCancellationRequested || document.version !== version;
      const wait = PAUSE_MS - painter.timeSinceEdit(document);
      if (wait > 0) await waitUnlessCancelled(wait, token);
      if (isVoid()) return undefined;
      const labels = await painter.hintsOf(document);
      if (isVoid()) return undefined;
      const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
      return labels
        .filter(({ offset }) => offset >= start && offset <= end)
        .map((label) => new LabelHint(document, label));
    },
    resolveInlayHint(hint) {
      hint.tooltip = hover.at(hint.document, hint.offset - 1)?.markdown;
      return hint;
    },
  };
}
