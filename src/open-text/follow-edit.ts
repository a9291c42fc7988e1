import { type ContentChange, editOf, type Range, rangeAfter } from '../base/range';

/**
 * Moves ranges, given as pairs of offsets, as the editor moves decorations. A range starts at NaN
 * once the editor's result cannot be foreseen. `growsAtEnd`: text typed at an end joins the range.
 */
export function followEdit(offsets: number[], edit: ContentChange, growsAtEnd: boolean): void {
  const { rangeOffset: from, rangeLength, text } = edit;
  const [to, growth] = [from + rangeLength, text.length - rangeLength];
  const isReplacement = rangeLength > 0 && text.length > 0;
  const takesEnd = rangeLength === 0 ? growsAtEnd : !isReplacement;
  for (let i = 0; i < offsets.length; i += 2) {
    const start = offsets[i]!;
    const end = offsets[i + 1]!;
    if (end < from) continue;
    const isAfter = start > to || (start === to && !isReplacement);
    const isAround = start < from && (end > to || (end === to && takesEnd));
    offsets[i] = isAfter ? start + growth : isAround ? start : NaN;
    offsets[i + 1] = end + growth;
  }
}

/**
 * The ranges, which are in order, with `fresh` in the place of those that reach into the stretch.
 * The stretch covers all edits since they were drawn. Undefined if that changes nothing.
 */
export function patched(
  offsets: readonly number[],
  { start, end }: Range,
  fresh: readonly number[],
): number[] | undefined {
  let [first, last] = [0, offsets.length];
  while (first < last && offsets[first + 1]! <= start && offsets[first]! >= 0) first += 2;
  while (last > first && offsets[last - 2]! >= end) last -= 2;
  const isSame = last - first === fresh.length && fresh.every((at, i) => at === offsets[first + i]);
  if (isSame) return undefined;
  return offsets.slice(0, first).concat(fresh, offsets.slice(last));
}

/** The stretch that covers an edit's new text, and `earlier` as the edit leaves it. */
export function withEdit(earlier: Range | undefined, change: ContentChange): Range {
  const edit = editOf(change);
  const { start, end } = earlier ?? edit;
  const both = { start: Math.min(start, edit.start), end: Math.max(end, edit.end) };
  return rangeAfter(both, edit, { start: true, end: true });
}
