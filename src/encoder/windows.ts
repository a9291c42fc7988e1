/** The words `from` to `to` are read together, for the vectors of those from `start` to `end`. */
export interface Window {
  from: number;
  start: number;
  end: number;
  to: number;
}

/**
 * Covers a sentence with windows of at most `room` pieces; `sizes` has each word's pieces. Where
 * the sentence is cut, an eighth of the window is read only as context.
 */
export function windowsOf(sizes: readonly number[], room: number): Window[] {
  const margin = room >> 3;
  const windows: Window[] = [];
  for (let start = 0; start < sizes.length; start = windows.at(-1)!.end) {
    let [from, to, used] = [start, start, 0];
    while (from > 0 && used + sizes[from - 1]! <= margin) used += sizes[--from]!;
    while (to < sizes.length && used + sizes[to]! <= room) used += sizes[to++]!;
    let end = to;
    if (to < sizes.length)
      for (let after = 0; after + sizes[end - 1]! <= margin;) after += sizes[--end]!;
    windows.push({ from, start, end, to });
  }
  return windows;
}
