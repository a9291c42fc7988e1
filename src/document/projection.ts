// Chain models know one tag for each word. This is the way between those tags and annotations.
import { lastAtOrBefore } from '../base/numbers';
import { hullOf, overlap, type Range, sameRange } from '../base/range';
import type { Annotation } from './doc';
import { OUTSIDE, prefixed, spansOf } from './iob';

/** A tag for each word; undefined where nobody has said what the word is. */
export type Tags = readonly (string | undefined)[];

/** A store has further kinds, which give no tags. */
type Projected = Pick<Annotation, 'label' | 'layer' | 'at'> & { kind: string };
type Unnamed = Omit<Annotation, 'id'>;

/** The indexes of the words that a range reaches into. A word without letters belongs to those around it. */
export function wordsIn(words: readonly Range[], at: Range): Range | undefined {
  const isIn = (word: Range) =>
    word.start === word.end ? at.start < word.end && word.end <= at.end : overlap(word, at);
  let start = lastAtOrBefore(words, ({ end }) => end, at.start - 1);
  while (start < words.length && words[start]!.start <= at.end && !isIn(words[start]!)) start++;
  let end = start;
  if (start < words.length && isIn(words[start]!))
    end = Math.max(
      start,
      lastAtOrBefore(words, (word) => word.start, at.end - 1),
    );
  while (end < words.length && isIn(words[end]!)) end++;
  return end > start && at.end > at.start ? { start, end } : undefined;
}

/** A span as IOB shows it: some words of one sentence. A span in pieces is shown piece by piece. */
export interface ShownSpan<Item> extends Range {
  annotation: Item;
}

/**
 * The spans that IOB can hold. Of overlapping ones it keeps the first to start, then the longer,
 * then the earlier.
 */
export function shownSpans<Item extends Projected>(
  words: readonly Range[],
  annotations: readonly Item[],
): ShownSpan<Item>[] {
  const all = annotations.flatMap((annotation) =>
    annotation.kind === 'span' && !annotation.layer
      ? annotation.at!.flatMap((at) => {
          const covered = wordsIn(words, at);
          if (!covered) return [];
          const from = Math.max(at.start, words[covered.start]!.start);
          const to = Math.min(at.end, words[covered.end - 1]!.end);
          return { span: { ...covered, annotation }, from, to };
        })
      : [],
  );
  let reached = 0;
  return all
    .sort((a, b) => a.from - b.from || b.to - a.to)
    .map(({ span }) => span)
    .filter(({ start, end }) => start >= reached && ((reached = end), true));
}

function indexOfWord(words: readonly Range[], at: Range): number {
  let index = lastAtOrBefore(words, ({ start }) => start, at.start - 1);
  for (; index < words.length && words[index]!.start <= at.start; index++)
    if (sameRange(words[index]!, at)) return index;
  return -1;
}

/** The tags of one sentence's words: their own, or IOB2 with `O` where they have been reviewed. */
export function tagsOf(
  words: readonly Range[],
  annotations: readonly Projected[],
): (string | undefined)[] {
  const tags = words.map((): string | undefined => undefined);
  for (const { kind, label, layer, at = [] } of annotations) {
    for (const range of layer ? [] : at) {
      const covered = kind === 'review' && wordsIn(words, range);
      if (covered) tags.fill(OUTSIDE, covered.start, covered.end);
      const index = kind === 'tag' ? indexOfWord(words, range) : -1;
      if (index >= 0) tags[index] = label;
    }
  }
  for (const { start, end, annotation } of shownSpans(words, annotations))
    tags.fill(prefixed('I', annotation.label), start, end)[start] = prefixed('B', annotation.label);
  return tags;
}

/** The runs of indexes at which `holds`. */
export function runsOf(length: number, holds: (index: number) => boolean): Range[] {
  const runs: Range[] = [];
  for (let index = 0; index < length; index++) {
    if (!holds(index)) continue;
    if (runs.at(-1)?.end === index) runs.at(-1)!.end++;
    else runs.push({ start: index, end: index + 1 });
  }
  return runs;
}

/** The reverse of `tagsOf`. A sentence with a tag on every word is reviewed as a whole. */
export function annotationsOf(words: readonly Range[], tags: Tags, isSpans: boolean): Unnamed[] {
  const rangeOf = ({ start, end }: Range) => hullOf(words.slice(start, end));
  if (!isSpans)
    return words.flatMap(({ start, end }, index) => {
      const label = tags[index];
      return label === undefined ? [] : { kind: 'tag', label, at: [{ start, end }] };
    });
  const isWhole = words.every((_, index) => tags[index] !== undefined);
  const read = runsOf(words.length, (index) => isWhole || tags[index] === OUTSIDE);
  return [
    ...spansOf(tags).map((span): Unnamed => ({
      kind: 'span',
      label: span.type,
      at: [rangeOf(span)],
    })),
    ...(read.length > 0 ? [{ kind: 'review', label: '', at: read.map(rangeOf) } as const] : []),
  ];
}

/** For each sentence, the annotations whose ranges touch it. */
export function annotationsBySentence<Item extends Projected>(
  sentences: readonly (readonly Range[])[],
  annotations: readonly Item[],
): Item[][] {
  const hulls = sentences.map(hullOf);
  const found = sentences.map((): Item[] => []);
  for (const annotation of annotations) {
    for (const { start, end } of annotation.at ?? []) {
      let index = lastAtOrBefore(hulls, (hull) => hull.start, start - 1);
      for (; index < hulls.length && hulls[index]!.start <= end; index++)
        if (hulls[index]!.end >= start && found[index]!.at(-1) !== annotation)
          found[index]!.push(annotation);
    }
  }
  return found;
}
