import { range, sum } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { sentenceKeyOf } from '../features/vocabulary';

export interface Split<Item> {
  training: Item[];
  heldOut: Item[];
}

/**
 * Deals items into `count` folds of nearly one size. Neighbours stay together in short runs, since
 * the sentences of one document share words, and splitting them up would flatter a model.
 */
export function assignFolds(itemCount: number, count: number, seed: number): number[] {
  const run = Math.max(1, Math.min(25, Math.floor(itemCount / count / 20)));
  const order = new Random(seed).shuffled(range(Math.ceil(itemCount / run)));
  return range(itemCount).map((index) =>
    Math.floor((order[Math.floor(index / run)]! * count) / order.length),
  );
}

/** What the copies of a sentence share, whatever their tags. */
export const copyKeyOf = ({ tokens }: Sentence): string =>
  sentenceKeyOf(tokens.map(({ text }) => text));

/** For each item, the number of its first copy among the different items; and how many those are. */
function numbered<Item>(items: readonly Item[], keyOf: (item: Item) => string) {
  const known = new Map<string, number>();
  const numbers = items
    .map(keyOf)
    .map((key) => known.get(key) ?? known.set(key, known.size).size - 1);
  return { numbers, different: known.size };
}

/** Sets about a `share` of the different sentences aside, each with its copies. One alone stays. */
export function holdOut(items: readonly Sentence[], share: number, seed: number): Split<Sentence> {
  const { numbers, different } = numbered(items, copyKeyOf);
  if (share <= 0 || different < 2) return { training: [...items], heldOut: [] };
  const folds = assignFolds(different, 1 / share, seed);
  return splitBy(items, (index) => folds[numbers[index]!] === 0);
}

/** Splits that hold each item out once, with its copies. There are no more than different items. */
export function crossValidation<Item>(
  items: readonly Item[],
  count: number,
  seed: number,
  keyOf: (item: Item) => string,
): Split<Item>[] {
  const { numbers, different } = numbered(items, keyOf);
  if (different < 2) return [];
  const folds = assignFolds(different, Math.min(count, different), seed);
  return range(Math.min(count, different)).map((fold) =>
    splitBy(items, (index) => folds[numbers[index]!] === fold),
  );
}

function splitBy<Item>(items: readonly Item[], isHeldOut: (index: number) => boolean): Split<Item> {
  return {
    training: items.filter((_, index) => !isHeldOut(index)),
    heldOut: items.filter((_, index) => isHeldOut(index)),
  };
}

export const countDifferent = (sentences: readonly Sentence[]): number =>
  new Set(sentences.map(copyKeyOf)).size;

export function hasTags({ tokens }: Sentence): boolean {
  return tokens.some(({ tag }) => tag !== undefined);
}

export function countTokens(sentences: readonly Sentence[]): number {
  return sum(sentences.map(({ tokens }) => tokens.length));
}

/** The sentences that have a tag. `task` names what needs at least `fewest` of them. */
export function taggedOnly(
  sentences: readonly Sentence[],
  fewest: number,
  task: string,
): Sentence[] {
  const tagged = sentences.filter(hasTags);
  const different = countDifferent(tagged);
  if (different >= fewest) return tagged;
  const needed = fewest === 1 ? 'a tagged sentence' : `at least ${fewest} tagged sentences`;
  const copies = different < tagged.length ? ', apart from copies' : '';
  throw new InputError(
    `${task} needs ${needed}, and the input has ${different || 'none'}${copies}.`,
  );
}
