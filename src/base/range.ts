/** Half-open: offsets of a text, or indexes of words. */
export interface Range {
  start: number;
  end: number;
}

export const overlap = (a: Range, b: Range): boolean => a.start < b.end && b.start < a.end;

export const sameRange = (a: Range, b: Range): boolean => a.start === b.start && a.end === b.end;

/** From the start of the first to the end of the last, of ranges that are in order. */
export const hullOf = (ranges: readonly Range[]): Range => ({
  start: ranges[0]!.start,
  end: ranges.at(-1)!.end,
});
