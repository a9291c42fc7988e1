// Finds relations between the spans of a sentence. A pair is read in the order of the text, and its
// class is a label with a direction.
import { argMax } from '../../base/numbers';
import type { TokenMarks } from '../../corpus/sentence';
import type { Span } from '../../document/iob';
import { hashText } from '../../features/hash';
import { logOddsOf } from './calibration';
import type { Head, HeadShape, Item } from './head';
import type { LabelledItem } from './learner';

/** The left span, the right one, and twice the words between them. */
export const RELATION_POOLS: HeadShape['pools'] = ['mean', 'mean', 'mean', 'max'];
/** The weights of a relation's scores, where nothing was held out to fit them. */
export const USUAL_RELATION_WEIGHTS = [-0.15, 0.52];
/** A span is paired with so many after it, so that the work grows only with the number of spans. */
const MOST_PARTNERS = 20;
/** The words between two spans are features only if there are at most so many. */
const MOST_SPELLED = 5;
const LEAST_CHANCE = 0.02;

type Relation = TokenMarks['relations'][number];

interface Pair extends Item {
  left: number;
  right: number;
}

const bucketOf = (count: number) => (count < 6 ? count : 3 + Math.floor(Math.log2(count)));

function pairsOf(words: readonly string[], spans: readonly Span[]): Pair[] {
  const order = [...spans.keys()].sort(
    (a, b) => spans[a]!.start - spans[b]!.start || spans[b]!.end - spans[a]!.end,
  );
  const lower = words.map((word) => word.toLowerCase());
  return order.flatMap((left, at) =>
    order.slice(at + 1, at + 1 + MOST_PARTNERS).map((right, skipped) => {
      const [a, b] = [spans[left]!, spans[right]!];
      const between = order.slice(at + 1, at + 1 + skipped).map((each) => spans[each]!.type);
      const [gap, types] = [Math.max(-1, b.start - a.end), `${a.type} ${b.type}`];
      const spelled = gap <= MOST_SPELLED ? lower.slice(a.end, Math.max(a.end, b.start)) : [];
      const features = [
        `left ${a.type}`,
        `right ${b.type}`,
        `types ${types}`,
        `gap ${bucketOf(gap)}`,
        `skipped ${bucketOf(skipped)}`,
        `rivals ${between.includes(a.type)} ${between.includes(b.type)}`,
        `near ${types} ${gap < 4}`,
        `before ${lower[a.start - 1] ?? ''}`,
        ...(gap > 0 ? [`first ${lower[a.end]!}`, `last ${lower[b.start - 1]!}`] : []),
        ...spelled.map((word) => `between ${word}`),
      ];
      const middle = { start: a.end, end: b.start };
      return {
        left,
        right,
        stretches: [a, b, middle, middle],
        features: features.map((each) => hashText(each)),
      };
    }),
  );
}

/**
 * A sentence's pairs of spans, to learn from. Where the sentence's links are open, a pair without
 * one is no example.
 */
export function relationItemsOf(
  words: readonly string[],
  { spans, relations, areLinksOpen }: TokenMarks,
  labels: readonly string[],
): (offset: number) => LabelledItem[] {
  const targets = new Map(
    relations.flatMap(({ from, to, label }) => [
      [`${from} ${to}`, 1 + 2 * labels.indexOf(label)],
      [`${to} ${from}`, 2 + 2 * labels.indexOf(label)],
    ]),
  );
  const items = pairsOf(words, spans).flatMap(({ left, right, ...item }) => {
    const target = targets.get(`${left} ${right}`);
    return target === undefined && areLinksOpen ? [] : { ...item, target: target ?? 0, weight: 1 };
  });
  return (offset) =>
    items.map((item) => ({
      ...item,
      stretches: item.stretches.map(({ start, end }) => ({
        start: offset + start,
        end: offset + end,
      })),
    }));
}

/** The likeliest relation of each pair that may have one. The head has read the sentence. */
export function candidateRelations(
  head: Head,
  labels: readonly string[],
  words: readonly string[],
  spans: readonly Span[],
): (Relation & { scores: number[] })[] {
  return pairsOf(words, spans).flatMap((pair) => {
    head.activate(pair);
    const chances = head.classify();
    const best = argMax(chances, 1, chances.length - 1);
    const p = chances[1 + best]!;
    const [from, to] = best % 2 ? [pair.right, pair.left] : [pair.left, pair.right];
    return p > LEAST_CHANCE
      ? { from, to, label: labels[best >> 1]!, scores: [1, logOddsOf(p)] }
      : [];
  });
}
