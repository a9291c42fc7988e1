// Scores what is cut and tagged from raw text, as the CoNLL 2018 shared task does (Zeman et al. 2018).
import { ratio } from '../../base/numbers';
import type { Range } from '../../base/range';
import type { Token, WordSyntax } from '../../corpus/sentence';
import { spansOf } from '../../document/iob';
import type { SegmentedText, WrittenToken } from '../../models/cutter/train';
import type { RawScores } from '../../models/report';
import { hasRightLemma, haveSameRelation } from '../evaluate-syntax';

/** A word of raw text, whose head is counted from the word itself. */
export type RawWord = Token & { syntax?: WordSyntax };

/** A word with the place of its token. */
type Alignable = RawWord & Range & { isInMultiword: boolean };

function writtenOf(words: readonly (Token & Range)[]): WrittenToken[] {
  const tokens: WrittenToken[] = [];
  for (let at = 0; at < words.length;) {
    const own = words.slice(at, (at += words[at]!.multiword?.count ?? 1));
    tokens.push({ start: own[0]!.start, end: own.at(-1)!.end, words: own });
  }
  return tokens;
}

function wordsOf(sentences: readonly (readonly WrittenToken[])[]): Alignable[] {
  const all: Alignable[] = [];
  for (const tokens of sentences) {
    for (const { start, end, words } of tokens) {
      const isInMultiword = words.length > 1;
      for (const { text, tag, syntax } of words as readonly RawWord[])
        all.push({ start, end, text, tag, syntax, isInMultiword });
    }
  }
  return all;
}

const haveSameForm = (a: Alignable, b: Alignable) => a.text.toLowerCase() === b.text.toLowerCase();

/** The pairs of a longest common subsequence of forms. */
function commonWords(
  gold: readonly Alignable[],
  found: readonly Alignable[],
): [Alignable, Alignable][] {
  const width = found.length + 1;
  const longest = new Int32Array((gold.length + 1) * width);
  for (let g = gold.length - 1; g >= 0; g--) {
    for (let f = found.length - 1; f >= 0; f--) {
      const at = g * width + f;
      const both = haveSameForm(gold[g]!, found[f]!) ? 1 + longest[at + width + 1]! : 0;
      longest[at] = Math.max(both, longest[at + width]!, longest[at + 1]!);
    }
  }
  const pairs: [Alignable, Alignable][] = [];
  for (let [g, f] = [0, 0]; g < gold.length && f < found.length;) {
    if (haveSameForm(gold[g]!, found[f]!)) pairs.push([gold[g++]!, found[f++]!]);
    else if (longest[g * width + f] === longest[(g + 1) * width + f]) g++;
    else f++;
  }
  return pairs;
}

/** Words match by their place, or by their form where either side has a multiword token. */
function align(gold: readonly Alignable[], found: readonly Alignable[]): [Alignable, Alignable][] {
  const pairs: [Alignable, Alignable][] = [];
  for (let [g, f] = [0, 0]; g < gold.length && f < found.length;) {
    const [ours, theirs] = [gold[g]!, found[f]!];
    if (!ours.isInMultiword && !theirs.isInMultiword) {
      if (ours.start === theirs.start && ours.end === theirs.end)
        pairs.push([gold[g++]!, found[f++]!]);
      else if (ours.start <= theirs.start) g++;
      else f++;
      continue;
    }
    let { end } = ours.isInMultiword ? ours : theirs;
    if (!theirs.isInMultiword && theirs.start < ours.start) f++;
    if (!ours.isInMultiword && ours.start < theirs.start) g++;
    const [firstGold, firstFound] = [g, f];
    const isWithin = (word?: Alignable) =>
      word && (word.isInMultiword ? word.start < end : word.end <= end);
    while (isWithin(gold[g]) || isWithin(found[f])) {
      const isGold = g < gold.length && gold[g]!.start <= (found[f]?.start ?? Infinity);
      const word = isGold ? gold[g++]! : found[f++]!;
      if (word.isInMultiword) end = Math.max(end, word.end);
    }
    pairs.push(...commonWords(gold.slice(firstGold, g), found.slice(firstFound, f)));
  }
  return pairs;
}

class Count {
  private gold = 0;
  private found = 0;
  private right = 0;

  add(gold: number, found: number, right: number): void {
    this.gold += gold;
    this.found += found;
    this.right += right;
  }

  match(gold: readonly string[], found: readonly string[]): void {
    const wanted = new Set(gold);
    this.add(gold.length, found.length, found.filter((key) => wanted.delete(key)).length);
  }

  scores(): RawScores['words'] {
    const { gold, found, right } = this;
    const f1 = ratio(2 * right, gold + found);
    return { precision: ratio(right, found), recall: ratio(right, gold), f1, support: gold };
  }
}

const placeOf = (first: { start: number }, last: { end: number }) => `${first.start}-${last.end}`;

const entitiesOf = (sentences: readonly Alignable[][]): string[] =>
  sentences.flatMap((words) =>
    spansOf(words.map(({ tag }) => tag)).map(
      ({ start, end, type }) => `${placeOf(words[start]!, words[end - 1]!)} ${type}`,
    ),
  );

function rightInTrees(
  gold: readonly Alignable[],
  found: readonly Alignable[],
  pairs: readonly [Alignable, Alignable][],
) {
  const headsIn = (words: readonly Alignable[]) =>
    new Map(words.map((word, at) => [word, words[at + (word.syntax?.head ?? NaN)]]));
  const [partners, ours, theirs] = [new Map(pairs), headsIn(gold), headsIn(found)];
  const attached = pairs.filter(([a, b]) => {
    const head = ours.get(a);
    return head && partners.get(head) === theirs.get(b);
  });
  const count = (all: typeof pairs, agree: typeof hasRightLemma) =>
    all.filter(([a, b]) => agree(a.syntax ?? {}, b.syntax ?? {})).length;
  return {
    uas: attached.length,
    las: count(attached, haveSameRelation),
    lemmas: count(pairs, hasRightLemma),
  };
}

/** `read` cuts a text into sentences of words, and may tag them. Untagged gold words are not judged. */
export function scoreRaw(
  passages: readonly SegmentedText[],
  read: (text: string) => readonly (readonly (Token & Range)[])[],
  hasSpans = false,
): RawScores {
  const [tokens, words, sentences] = [new Count(), new Count(), new Count()];
  const [tags, entities] = [new Count(), new Count()];
  const trees = { uas: new Count(), las: new Count(), lemmas: new Count() };
  let hasTrees = false;
  for (const { text, sentences: gold } of passages) {
    const found = read(text).map(writtenOf);
    const match = (count: Count, keysOf: (side: WrittenToken[][]) => string[]) =>
      count.match(keysOf(gold), keysOf(found));
    match(tokens, (side) => side.flat().map((token) => placeOf(token, token)));
    match(sentences, (side) => side.map((own) => placeOf(own[0]!, own.at(-1)!)));
    const [ours, theirs] = [wordsOf(gold), wordsOf(found)];
    const pairs = align(ours, theirs);
    words.add(ours.length, theirs.length, pairs.length);
    const open = pairs.filter(([{ tag }]) => tag === undefined);
    tags.add(
      ours.filter(({ tag }) => tag !== undefined).length,
      theirs.length - open.length,
      pairs.filter(([a, b]) => a.tag !== undefined && a.tag === b.tag).length,
    );
    if (ours.some(({ syntax }) => syntax)) {
      hasTrees = true;
      for (const [name, right] of Object.entries(rightInTrees(ours, theirs, pairs)))
        trees[name as keyof typeof trees].add(ours.length, theirs.length, right);
    }
    for (const [, word] of open) word.tag = undefined;
    if (hasSpans)
      entities.match(entitiesOf(gold.map((each) => wordsOf([each]))), entitiesOf([theirs]));
  }
  return {
    tokens: tokens.scores(),
    words: words.scores(),
    sentences: sentences.scores(),
    tags: tags.scores(),
    ...(hasSpans && { entities: entities.scores() }),
    ...(hasTrees &&
      Object.fromEntries(Object.entries(trees).map(([name, count]) => [name, count.scores().f1]))),
  };
}
