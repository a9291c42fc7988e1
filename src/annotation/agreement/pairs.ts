// Which sentence of one annotation is which of another.
import { groupedBy } from '../../base/grouped-by';
import type { TokenMarks } from '../../corpus/sentence';
import { spellingOfAll, type TaggedWord } from './pieces';

/** A sentence with one annotator's tags. */
export interface Annotated {
  words: TaggedWord[];
  /** Spans and relations, whose ranges are indexes of `words`. */
  marks?: TokenMarks;
  /** The entry's document, or the corpus file. */
  file?: string;
  line?: number;
  /** For a stored sentence that its document repeats: which copy this is, from 1. */
  copy?: number;
}

export type Pair = [Annotated, Annotated];

/** The sentences of a side that have no partner yet, in order, with their spellings. */
type Open = Map<Annotated, string>;

const openOf = (side: readonly Annotated[]): Open =>
  new Map(
    side
      .filter(({ words }) => words.some(({ tag }) => tag))
      .map((each) => [each, spellingOfAll(each.words)]),
  );

/**
 * Pairs sentences with the same spelling and place, in order. A sentence without a place is
 * skipped.
 */
function pairEqual(
  open: readonly [Open, Open],
  placeOf: (each: Annotated, side: number) => string | undefined,
): Pair[] {
  const keyOf = (each: Annotated, side: 0 | 1) => {
    const place = placeOf(each, side);
    return place === undefined ? side : `${place}\n${open[side].get(each)!}`;
  };
  const waiting = groupedBy(open[1].keys(), (each) => keyOf(each, 1));
  return [...open[0].keys()].flatMap((a): Pair[] => {
    const b = waiting.get(keyOf(a, 0))?.shift();
    return b && open[0].delete(a) && open[1].delete(b) ? [[a, b]] : [];
  });
}

/**
 * Pairs the sentences that are left. One side may have as one sentence what the other has as
 * several.
 */
function pairJoined(wholes: Open, open: Open): Pair[] {
  const parts = [...open];
  const byStart = groupedBy(parts.keys(), (at) => parts[at]![1].charAt(0));
  return [...wholes].flatMap(([whole, wanted]): Pair[] => {
    for (const start of byStart.get(wanted.charAt(0)) ?? []) {
      let [end, length] = [start, 0];
      while (parts[end] && open.has(parts[end]![0]) && wanted.startsWith(parts[end]![1], length))
        length += parts[end++]![1].length;
      if (length < wanted.length || end - start < 2) continue;
      const run = parts.slice(start, end).map(([part]) => part);
      for (const part of run) open.delete(part);
      wholes.delete(whole);
      return [[whole, { ...run[0]!, marks: undefined, words: run.flatMap(({ words }) => words) }]];
    }
    return [];
  });
}

/** Pairs the two sides' sentences: by place where both know it, and otherwise in order. */
export function pairUp(first: readonly Annotated[], second: readonly Annotated[]) {
  const open = [openOf(first), openOf(second)] as const;
  const arePlaced = [first, second].every((side) => side.some(({ copy }) => copy));
  const copyOf = ({ copy = 1 }: Annotated) => `${copy}`;
  // A file may have been renamed, but one that both sides know is not another.
  const knownToOther = [second, first].map((side) => new Set(side.map(({ file }) => file)));
  const pairs = [
    ...pairEqual(open, (each) => (arePlaced ? `${each.file!} ${copyOf(each)}` : '')),
    ...pairEqual(open, (each, side) =>
      arePlaced && !knownToOther[side]!.has(each.file) ? copyOf(each) : undefined,
    ),
    ...pairJoined(open[0], open[1]),
    ...pairJoined(open[1], open[0]).map(([b, a]): Pair => [a, b]),
  ];
  return { pairs, unshared: [open[0].size, open[1].size] as [number, number] };
}
