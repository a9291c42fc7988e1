import * as vscode from 'vscode';
import type { TagHover } from './hover';
import type { Painter } from './painter';
import type { Label } from './picture';

/** In place of `paddingLeft`, which VS Code counts as a second hint against its limit. */
const HAIR_SPACE = '\u200a';

class LabelHint extends vscode.InlayHint {
  readonly offset: number;

  constructor(
    readonly document: vscode.TextDocument,
    { range, text, offset }: Label,
  ) {
    super(range.end, HAIR_SPACE + text);
    this.offset = offset;
  }
}

/** Shows the painter's labels as inlay hints. */
export function labelHints(
  painter: Painter,
  hover: TagHover,
): vscode.InlayHintsProvider<LabelHint> {
  return {
    onDidChangeInlayHints: painter.onDidChangeHints,
    provideInlayHints: (document, range) =>
      painter
        .hintsOf(document)
        .filter((label) => range.contains(label.range.end))
        .map((label) => new LabelHint(document, label)),
    resolveInlayHint(hint) {
      hint.tooltip = hover.at(hint.document, hint.offset - 1)?.markdown;
      return hint;
    },
  };
}
