// Which atoms of an old text are which of a new one. Sentences are matched before their words, so that
// the words of one that has gone are not taken for those of another like it.
import { diffArrays } from 'diff';
import { groupedBy } from '../../base/grouped-by';
import { lastAtOrBefore, range } from '../../base/numbers';
import type { Range } from '../../base/range';
import { type Atom, atomsIn, isStop } from './atoms';

/** With more differences than this, two lists count as having nothing in common. */
const MOST_DIFFERENCES = 1000;
const MOST_COMPARED_PAIRS = 250_000;
/** Elsewhere, fewer equal atoms in a row are chance. */
const SHORTEST_RUN = 3;

/** The indexes of the items that the two lists have in common, in order. */
function commonItems(from: readonly string[], to: readonly string[]): [number, number][] {
  const pairs: [number, number][] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of diffArrays([...from], [...to], {
    maxEditLength: MOST_DIFFERENCES,
  }) ?? []) {
    for (let n = 0; !added && !removed && n < count; n++) pairs.push([i + n, j + n]);
    if (!added) i += count;
    if (!removed) j += count;
  }
  return pairs;
}

/**
 * The items that both lists share, except those that could as well match another item of the same
 * spelling.
 */
function surelyCommonItems(from: readonly string[], to: readonly string[]): [number, number][] {
  const backward = new Map(commonItems(from.toReversed(), to.toReversed()));
  return commonItems(from, to).filter(
    ([i, j]) => backward.get(from.length - 1 - i) === to.length - 1 - j,
  );
}

/** About a sentence: the indexes of its atoms, and their texts. */
interface Chunk {
  first: number;
  texts: string[];
  key: string;
}

function chunksOf(text: string, atoms: readonly Atom[], endsAtLines: boolean): Chunk[] {
  const chunks: Chunk[] = [];
  let first = 0;
  atoms.forEach((atom, at) => {
    const gap = text.slice(atom.end, atoms[at + 1]?.start);
    if (atoms[at + 1] && !isStop(atom.text) && !(endsAtLines ? /\n/ : /\n\s*\n/).test(gap)) return;
    const texts = atoms.slice(first, at + 1).map((each) => each.text);
    chunks.push({ first, texts, key: texts.join(' ') });
    first = at + 1;
  });
  return chunks;
}

/** The share of their atoms that two chunks have in common. */
function likeness(a: Chunk, b: Chunk, inB: ReadonlySet<string>): number {
  const shared = Math.min(b.texts.length, a.texts.filter((text) => inB.has(text)).length);
  return (2 * shared) / (a.texts.length + b.texts.length);
}

const isHalfAlikeInOrder = ({ texts: a }: Chunk, { texts: b }: Chunk) =>
  4 * commonItems(a, b).length >= a.length + b.length;

/** Each two that are more like each other than like any other, and at least half alike. */
function likePairs(olds: readonly Chunk[], news: readonly Chunk[]): [Chunk, Chunk][] {
  if (olds.length * news.length > MOST_COMPARED_PAIRS) return [];
  const sets = news.map(({ texts }) => new Set(texts));
  const table = olds.map((old) => news.map((chunk, j) => likeness(old, chunk, sets[j]!)));
  const isBest = (values: readonly number[], at: number) =>
    values.every((value, other) => other === at || value < values[at]!);
  return olds.flatMap((old, i): [Chunk, Chunk][] => {
    const j = table[i]!.indexOf(Math.max(...table[i]!));
    return j >= 0 &&
      isHalfAlikeInOrder(old, news[j]!) &&
      isBest(table[i]!, j) &&
      isBest(
        table.map((row) => row[j]!),
        i,
      )
      ? [[old, news[j]!]]
      : [];
  });
}

export class TextAlignment {
  private readonly olds: Atom[];
  private readonly news: Atom[];
  /** For each old atom, the index of the new atom that it has become, or -1. */
  private readonly targets: Int32Array;

  constructor(oldText: string, newText: string) {
    [this.olds, this.news] = [[...atomsIn(oldText)], [...atomsIn(newText)]];
    this.targets = new Int32Array(this.olds.length).fill(-1);
    // Where lines are wrapped anew, their ends mean nothing; where there are no stops, they mean all.
    const endsAtLines =
      4 * this.olds.filter(({ text }) => isStop(text)).length < oldText.split('\n').length;
    this.align(
      chunksOf(oldText, this.olds, endsAtLines),
      chunksOf(newText, this.news, endsAtLines),
    );
  }

  /** Where a stretch of the old text is now, if its atoms are all there and still follow each other. */
  placeOf({ start, end }: Range): Range | undefined {
    const [first, last] = [start, end - 1].map((at) =>
      lastAtOrBefore(this.olds, (atom) => atom.start, at),
    ) as [number, number];
    const to = this.targets[first] ?? -1;
    for (let at = first; at <= last; at++)
      if (to < 0 || this.targets[at] !== to + at - first) return undefined;
    const [head, tail] = [this.news[to]!, this.news[to + last - first]!];
    return {
      start: head.start + start - this.olds[first]!.start,
      end: tail.end + end - this.olds[last]!.end,
    };
  }

  private align(olds: readonly Chunk[], news: readonly Chunk[]): void {
    const open = new Set([...olds, ...news]);
    const match = (old: Chunk, chunk: Chunk) => {
      const pairs =
        old.key === chunk.key
          ? old.texts.map((_, at) => [at, at] as const)
          : surelyCommonItems(old.texts, chunk.texts);
      for (const [i, j] of pairs) this.targets[old.first + i] = chunk.first + j;
      open.delete(old);
      open.delete(chunk);
    };
    const left = (chunks: readonly Chunk[]) => chunks.filter((chunk) => open.has(chunk));

    // 1. Sentences that are the same, in the same order.
    const same = commonItems(
      olds.map(({ key }) => key),
      news.map(({ key }) => key),
    );
    for (const [i, j] of same) match(olds[i]!, news[j]!);
    // 2. Sentences that are the same, and have moved.
    const waiting = groupedBy(left(news), ({ key }) => key);
    for (const [key, own] of groupedBy(left(olds), (chunk) => chunk.key)) {
      if (own.length === waiting.get(key)?.length)
        own.forEach((old, at) => match(old, waiting.get(key)![at]!));
    }
    for (const gap of range(same.length + 1)) {
      const [from = [-1, -1], to = [olds.length, news.length]] = [same[gap - 1], same[gap]];
      const [gone, come] = [olds.slice(from[0] + 1, to[0]), news.slice(from[1] + 1, to[1])];
      if (gone.length === 0 || come.length === 0) continue;
      // 3. Between those, sentences that are alike.
      for (const [old, chunk] of likePairs(left(gone), left(come))) match(old, chunk);
      // 4. Runs of words in what is left, as where sentences were joined, parted or rewritten.
      this.alignRuns(gone, come, olds.length === 1 ? 1 : 2);
    }
  }

  private alignRuns(gone: readonly Chunk[], come: readonly Chunk[], shortestAtEdge: number): void {
    const indexesOf = (chunks: readonly Chunk[]) =>
      chunks.flatMap(({ first, texts }) => texts.map((_, at) => first + at));
    const taken = new Set(indexesOf(gone).map((at) => this.targets[at]));
    const [from, to] = [
      indexesOf(gone).filter((at) => this.targets[at]! < 0),
      indexesOf(come).filter((at) => !taken.has(at)),
    ];
    const pairs = surelyCommonItems(
      from.map((at) => this.olds[at]!.text),
      to.map((at) => this.news[at]!.text),
    ).map(([i, j]) => [from[i]!, to[j]!] as const);
    let run = 0;
    const runs = groupedBy(pairs.keys(), (at) =>
      pairs[at - 1]?.every((index, side) => index + 1 === pairs[at]![side]) ? run : ++run,
    );
    for (const own of runs.values()) {
      const [head, tail] = [pairs[own[0]!]!, pairs[own.at(-1)!]!];
      // What stands around the two texts is the same, so a run at their edge is part of a longer one.
      const isAtEdge =
        head[0] + head[1] === 0 ||
        (tail[0] === this.olds.length - 1 && tail[1] === this.news.length - 1);
      if (own.length >= (isAtEdge ? shortestAtEdge : SHORTEST_RUN))
        for (const at of own) this.targets[pairs[at]![0]] = pairs[at]![1];
    }
  }
}
