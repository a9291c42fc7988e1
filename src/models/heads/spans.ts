// Finds spans that may nest. A head judges each stretch of words by itself, and its opinion is
// joined with the chain's, which is better at the outermost spans where nesting is rare.
import { range } from '../../base/numbers';
import type { Random } from '../../base/random';
import { overlap, type Range, sameRange } from '../../base/range';
import { prefixed, type Span, spansOf } from '../../document/iob';
import { combineHashes, hashText } from '../../features/hash';
import { logOddsOf } from './calibration';
import type { Head, HeadShape, Item } from './head';
import type { LabelledItem } from './learner';

/** How a span's vectors are pooled: over its first word, its last word, and all its words. */
export const SPAN_POOLS: HeadShape['pools'] = ['mean', 'mean', 'mean'];
/** The weights of a candidate's scores, where nothing was held out to fit them. */
export const USUAL_SPAN_WEIGHTS = [0, 0.5, 0.45, 0, 0.7];
/** The share of stretches without a span's edge that are learned from in each pass. */
const SAMPLED = 0.1;
const LEAST_CHANCE = 0.02;

/** What is known of a sentence before its spans are. */
export interface ChainOutput {
  tags: readonly string[];
  marginals: Float32Array;
  /** The model's tag set. */
  names: readonly string[];
}

const WIDTHS = range(64).map((width) => hashText(`width ${width}`));

/** A stretch as the head takes it. Without vectors, its own first and last word are features too. */
function itemOf(hashes: Int32Array, spells: boolean, { start, end }: Range, offset: number): Item {
  const [first, last] = [offset + start, offset + end];
  const wordAt = (role: number, at: number) => combineHashes(role, hashes[at] ?? 0);
  const features = [
    WIDTHS[Math.min(end - start, WIDTHS.length - 1)]!,
    wordAt(1, start - 1),
    wordAt(2, end),
  ];
  if (spells) features.push(wordAt(3, start), wordAt(4, end - 1));
  return {
    stretches: [
      { start: first, end: first + 1 },
      { start: last - 1, end: last },
      { start: first, end: last },
    ],
    features,
  };
}

function* stretchesOf(length: number, widest: number): Generator<Range> {
  for (let start = 0; start < length; start++)
    for (let end = start + 1; end <= Math.min(length, start + widest); end++) yield { start, end };
}

export interface SpanSettings {
  labels: readonly string[];
  /** The widest span that the head judges, in words. A longer one is found only by the chain. */
  widest: number;
}

const hashesOf = (words: readonly string[]) => Int32Array.from(words, (word) => hashText(word));

export function spanItemsOf(
  { words, spans }: { words: readonly string[]; spans: readonly Span[] },
  { labels, widest, spells }: SpanSettings & { spells: boolean },
  random: Random,
  offset: number,
): LabelledItem[] {
  const [starts, ends] = [new Set(spans.map((s) => s.start)), new Set(spans.map((s) => s.end))];
  const [items, hashes] = [[] as LabelledItem[], hashesOf(words)];
  for (const stretch of stretchesOf(words.length, widest)) {
    const { start, end } = stretch;
    const isHard = end - start <= 2 || starts.has(start) || ends.has(end);
    if (!isHard && random.fraction() >= SAMPLED) continue;
    const type = isHard ? spans.find((span) => sameRange(span, stretch))?.type : undefined;
    const { stretches, features } = itemOf(hashes, spells, stretch, offset);
    const target = type === undefined ? 0 : 1 + labels.indexOf(type);
    items.push({ stretches, features, target, weight: isHard ? 1 : 1 / SAMPLED });
  }
  return items;
}

const contains = (outer: Range, inner: Range) =>
  outer.start <= inner.start && inner.end <= outer.end && !sameRange(outer, inner);

/** The least marginal among the span's tags, and that of its ending there. */
export function chainChanceOf(
  { names, marginals }: ChainOutput,
  { start, end, type }: Span,
): number {
  const [opening, inside] = ['B', 'I'].map((prefix) => names.indexOf(prefixed(prefix, type)));
  const marginalAt = (word: number, tag = -1) =>
    tag < 0 ? 0 : (marginals[word * names.length + tag] ?? 0);
  let least = Math.min(marginalAt(start, opening), 1 - marginalAt(end, inside));
  for (let word = start + 1; word < end; word++) least = Math.min(least, marginalAt(word, inside));
  return Math.max(0, Math.min(1, least));
}

/** The spans that the head or the chain thinks possible. The head has read the sentence. */
export function candidateSpans(
  head: Head,
  { labels, widest }: SpanSettings,
  words: readonly string[],
  chained: ChainOutput,
): (Span & { scores: number[] })[] {
  const [outer, chances] = [spansOf(chained.tags), new Float64Array(head.shape.classes)];
  const found: (Span & { own: number })[] = [];
  const hashes = hashesOf(words);
  const wide = outer.filter(({ start, end }) => end - start > widest);
  for (const stretch of [...stretchesOf(words.length, widest), ...wide]) {
    head.activate(itemOf(hashes, head.width === 0, stretch, 0));
    head.classify(chances);
    const chosen = outer.find((span) => sameRange(span, stretch))?.type;
    if (chances[0]! > 1 - LEAST_CHANCE && chosen === undefined) continue;
    labels.forEach((type, at) => {
      const own = chances[at + 1]!;
      if (own > LEAST_CHANCE || type === chosen) found.push({ ...stretch, type, own });
    });
  }
  const likely = found.filter(({ own }) => own > 0.5);
  return found.map(({ own, ...span }) => {
    const [ours, theirs] = [own, chainChanceOf(chained, span)].map((p) =>
      logOddsOf(Math.max(0.002, Math.min(0.998, p))),
    );
    // The chain cannot see a span inside another.
    const isInner = likely.some((other) => contains(other, span));
    return { ...span, scores: isInner ? [0, 0, 0, 1, ours!] : [1, ours!, theirs!, 0, 0] };
  });
}

/** Keeps the likeliest spans, and drops each that has the same words as a kept one, or crosses it. */
export function consistent<Found extends Span & { p: number }>(spans: readonly Found[]): Found[] {
  const kept: Found[] = [];
  for (const span of spans.toSorted((a, b) => b.p - a.p)) {
    const fits = (other: Range) =>
      !overlap(other, span) || contains(other, span) || contains(span, other);
    if (kept.every(fits)) kept.push(span);
  }
  return kept.sort((a, b) => a.start - b.start || b.end - a.end);
}
