// Which words have labels. A label after every word makes a line half as long again.
import type { Range } from '../base/range';
import { CONFIRMED, type Mark } from './marks';

export const LABEL_MODES = ['words', 'sentence', 'entities'] as const;
export type LabelMode = (typeof LABEL_MODES)[number];

/** About what a window of 1,400 pixels shows beside the Explorer. VS Code does not tell its width. */
const COLUMNS = 100;
/** The width of a label's letter, as a share of a letter of the text. */
const LETTER_WIDTH = 0.72;
/** One long line is no reason to take all labels away. */
const FEWEST_PUSHED = 3;

/** Whether labels push lines out of view that would be in it without them. Marks are in order. */
export function pushesLinesOut(marks: readonly Mark[], lineAt: (offset: number) => Range): boolean {
  let [line, width, pushed] = [{ start: 0, end: -1 }, 0, 0];
  for (const { end, label, style } of marks) {
    if (label === undefined || style !== 'words') continue;
    if (end > line.end) {
      line = lineAt(end);
      width = line.end - line.start;
    }
    const fitted = width <= COLUMNS;
    width += LETTER_WIDTH * (label.length + 1);
    if (fitted && width > COLUMNS && ++pushed >= FEWEST_PUSHED) return true;
  }
  return false;
}

/** Spans, lines and confirmed words have theirs in every mode. */
export function hasLabel(
  { start, end, style, label }: Mark,
  mode: LabelMode,
  atCursor: readonly Range[],
): boolean {
  if (label === undefined) return false;
  if (mode === 'words' || style !== 'words' || label.includes(CONFIRMED)) return true;
  return mode === 'sentence' && atCursor.some((each) => start >= each.start && end <= each.end);
}
