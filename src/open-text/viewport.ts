import type { Range } from '../base/range';
import type { LineView } from './line-source';

/** Tagged beyond each end of what is visible, so that scrolling finds tags in place. */
const MARGIN = 1024;
/** The most characters that count as visible. Only unwrapped long lines come to this. */
const MOST_VISIBLE = 32_000;
/** About as much of an unwrapped line as a wide editor shows. */
const COLUMNS = 160;

/** The first characters of each line of a stretch. */
export function lineBeginnings(stretch: Range, lines: LineView, length = COLUMNS): Range[] {
  const [first, last] = [lines.lineOf(stretch.start), lines.lineOf(stretch.end)];
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const line = lines.line(first + i);
    const start = Math.max(line.start, stretch.start);
    return { start, end: Math.min(start + length, line.start + line.text.length) };
  });
}

/**
 * The stretches to tag for one visible range. VS Code counts the whole of an unwrapped line as
 * visible and does not tell how far it is scrolled, so of very long lines only the beginnings and
 * the cursor's surroundings are tagged.
 */
export function stretchesFor(visible: Range, cursor: number, lines: LineView): Range[] {
  // Snapping to a grid keeps the stretch still while labels nudge the visible range about.
  const around = ({ start, end }: Range) => ({
    start: Math.max(0, start - (start % MARGIN) - MARGIN),
    end: end - (end % MARGIN) + 2 * MARGIN,
  });
  if (visible.end - visible.start <= MOST_VISIBLE) return [around(visible)];

  const lineCount = lines.lineOf(visible.end) - lines.lineOf(visible.start) + 1;
  const share = Math.floor(MOST_VISIBLE / Math.max(4, lineCount));
  const stretches = lineBeginnings(visible, lines, share);
  const seen = cursor >= visible.start && cursor <= visible.end;
  return seen ? [...stretches, around({ start: cursor, end: cursor })] : stretches;
}

/** The stretches in order, with those that overlap or meet joined. */
export function merged(stretches: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const { start, end } of stretches.toSorted((a, b) => a.start - b.start)) {
    const previous = result.at(-1);
    if (previous && start <= previous.end) previous.end = Math.max(previous.end, end);
    else result.push({ start, end });
  }
  return result;
}

/**
 * Splits labels, given in reading order, into the `room` that matter most and the rest. Those that
 * are visible come first, and of them those early in their lines.
 */
export function rationLabels<Label extends { offset: number; line: number }>(
  labels: readonly Label[],
  visible: readonly Range[],
  room: number,
): [readonly Label[], readonly Label[]] {
  if (labels.length <= room) return [labels, []];
  let inLine = 0;
  const ranked = labels.map((label, i) => {
    inLine = labels[i - 1]?.line === label.line ? inLine + 1 : 0;
    const seen = visible.some(({ start, end }) => label.offset >= start && label.offset <= end);
    return { label, rank: seen ? inLine : labels.length + inLine };
  });
  const best = ranked.sort((a, b) => a.rank - b.rank).slice(0, room);
  const kept = new Set(best.map(({ label }) => label));
  return [labels.filter((label) => kept.has(label)), labels.filter((label) => !kept.has(label))];
}
