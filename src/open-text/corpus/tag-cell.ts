import { slotOf } from '../../corpus/conllu-block';
import { isSlashed } from '../../corpus/parts';
import type { FieldName } from '../../corpus/sentence';
import type { Layout } from './layout';

/** Where a tag stands in a line, or is about to be typed. Half-open, from 0. */
export interface TagCell {
  column: FieldName;
  start: number;
  end: number;
}

/** The stretch around `at` that has none of the `stops`. */
function runAround(line: string, at: number, stops: string) {
  let [start, end] = [at, at];
  while (start > 0 && !stops.includes(line[start - 1]!)) start--;
  while (end < line.length && !stops.includes(line[end]!)) end++;
  return { start, end };
}

/** Goes by the line alone, since a sentence that is being typed cannot be read yet. */
export function tagCellAt(layout: Layout, line: string, at: number): TagCell | undefined {
  const { format, separator = '\t' } = layout.detected;
  if (isSlashed({ format })) {
    const { start, end } = runAround(line, at, ' \t');
    const split = line.lastIndexOf(separator, end - 1);
    // In `word__` the second is the tag.
    const before = split === end - 1 && line[split - 1] === separator ? split - 1 : split;
    if (before <= start || before >= at) return undefined;
    return { column: layout.column, start: before + 1, end };
  }
  const cell = runAround(line, at, separator === ' ' ? ' \t' : separator);
  const earlier = line.slice(0, cell.start);
  const index =
    separator === ' ' ? (earlier.match(/\S+/g)?.length ?? 0) : earlier.split(separator).length - 1;
  for (const column of layout.columns) {
    const slot = format === 'conllu' ? slotOf(column) : { index: Number(column) - 1 };
    if (slot.index !== index) continue;
    if (!slot.keys) return { column, ...cell };
    const { start, end } = runAround(line, at, '\t|');
    const key = slot.keys.find((name) => line.startsWith(`${name}=`, start));
    if (key && at > start + key.length) return { column, start: start + key.length + 1, end };
  }
  return undefined;
}
