/** Half-open: offsets of a text, or indexes of words. */
export interface Range {
  start: number;
  end: number;
}

export const overlap = (a: Range, b: Range): boolean => a.start < b.end && b.start < a.end;

export const sameRange = (a: Range, b: Range): boolean => a.start === b.start && a.end === b.end;

/** The range from the first one's start to the last one's end. The ranges must be in order. */
export const hullOf = (ranges: readonly Range[]): Range => ({
  start: ranges[0]!.start,
  end: ranges.at(-1)!.end,
});

/** The range of a text that `text` replaces. */
export interface Edit extends Range {
  text: string;
}

/** An edit as VS Code reports it. */
export interface ContentChange {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

export const editOf = ({ rangeOffset: start, rangeLength, text }: ContentChange): Edit => ({
  start,
  end: start + rangeLength,
  text,
});

/** A range takes in an edit that reaches into it. One that only touches an edge joins it where `takes` says so. */
export function rangeAfter(
  { start, end }: Range,
  edit: Edit,
  takes = { start: false, end: false },
): Range {
  const growth = edit.text.length - (edit.end - edit.start);
  if (edit.end < start || (edit.end === start && !takes.start))
    return { start: start + growth, end: end + growth };
  if (edit.start > end || (edit.start === end && !takes.end)) return { start, end };
  return { start: Math.min(start, edit.start), end: Math.max(end, edit.end) + growth };
}
