import { argMax, range } from '../../base/numbers';
import { shapeOf } from '../../features/spelling';
import type { NumberedText } from './numbered-text';

/** A rarer word has too few neighbours to go by, and joins the words that are spelled like it. */
const FEWEST_TOKENS = 4;
const MAX_PASSES = 10;

/**
 * Puts each word in one class, by the exchange algorithm (Kneser and Ney 1993): each in turn moves
 * to the class that most raises the likelihood of a class bigram model, which is, up to a constant,
 * Σ n(a,b) log n(a,b) - 2 Σ n(a) log n(a).
 */
export function clusterWords(text: NumberedText): Int32Array {
  const { tagCount } = text;
  const { groupOfWord, groups } = groupWords(text);
  const span = tagCount + 1;
  const pairs = new Int32Array(span ** 2);
  const sizes = new Int32Array(span);
  const xLogX = Float64Array.from(
    { length: text.tokens.length + 1 },
    (_, n) => n * Math.log(n || 1),
  );
  const gain = (count: number, more: number): number => xLogX[count + more]! - xLogX[count]!;

  // The most frequent groups start in a class each, and all others in the last.
  const order = groups.toSorted((a, b) => b.before.length - a.before.length);
  order.forEach((group, rank) => (group.tag = Math.min(rank, tagCount - 1)));
  for (const { before, after, tag } of groups) {
    sizes[tag]! += before.length;
    for (const neighbour of before) pairs[(neighbour?.tag ?? tagCount) * span + tag]!++;
    for (const neighbour of after) if (!neighbour) pairs[tag * span + tagCount]!++;
  }
  for (let pass = 0, moved = true; moved && pass < MAX_PASSES; pass++) {
    moved = false;
    for (const group of order) {
      const [before, after] = [group.before, group.after].map((neighbours) =>
        classesOf(neighbours, group, tagCount),
      ) as [Map<number, number>, Map<number, number>];
      const size = group.before.length;
      const repeats = group.before.filter((neighbour) => neighbour === group).length;
      const place = (tag: number, sign: number): void => {
        for (const [other, count] of before) pairs[other * span + tag]! += sign * count;
        for (const [other, count] of after) pairs[tag * span + other]! += sign * count;
        pairs[tag * span + tag]! += sign * repeats;
        sizes[tag]! += sign * size;
      };
      place(group.tag, -1);
      const gains = range(tagCount).map((tag) => {
        const within = repeats + (before.get(tag) ?? 0) + (after.get(tag) ?? 0);
        let total = gain(pairs[tag * span + tag]!, within) - 2 * gain(sizes[tag]!, size);
        for (const [other, n] of before)
          if (other !== tag) total += gain(pairs[other * span + tag]!, n);
        for (const [other, n] of after)
          if (other !== tag) total += gain(pairs[tag * span + other]!, n);
        return total;
      });
      const best = argMax(gains);
      moved ||= best !== group.tag;
      place((group.tag = best), 1);
    }
  }
  return Int32Array.from(groupOfWord, ({ tag }) => tag);
}

/** Words that move together, and each of their tokens' neighbours; none at a sentence's edge. */
interface Group {
  before: (Group | undefined)[];
  after: (Group | undefined)[];
  tag: number;
}

function groupWords(text: NumberedText): { groupOfWord: Group[]; groups: Group[] } {
  const byKey = new Map<string, Group>();
  const groupOfWord = text.words.map((word, id) => {
    const lower = word.toLowerCase();
    const shape = shapeOf(word);
    const spelling = shape === 'x' || shape === 'o' ? lower.slice(-2) : '';
    const key = text.counts[id]! < FEWEST_TOKENS ? `\0${shape} ${spelling}` : lower;
    if (!byKey.has(key)) byKey.set(key, { before: [], after: [], tag: 0 });
    return byKey.get(key)!;
  });
  text.forEachSentence((first, end) => {
    const sentence = Array.from(text.tokens.subarray(first, end), (word) => groupOfWord[word]!);
    sentence.forEach(({ before, after }, position) => {
      before.push(sentence[position - 1]);
      after.push(sentence[position + 1]);
    });
  });
  return { groupOfWord, groups: [...byKey.values()] };
}

function classesOf(neighbours: Group['before'], self: Group, edge: number): Map<number, number> {
  const counts = new Map<number, number>();
  for (const neighbour of neighbours) {
    const tag = neighbour ? neighbour.tag : edge;
    if (neighbour !== self) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  }
  return counts;
}
