import { range, sum } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';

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

/** Sets about a `share` of the items aside. */
export function holdOut<Item>(items: readonly Item[], share: number, seed: number): Split<Item> {
  if (share <= 0) return { training: [...items], heldOut: [] };
  return splitAt(items, assignFolds(items.length, 1 / share, seed), 0);
}

/** Splits that hold each item out once. There are no more of them than items. */
export function crossValidation<Item>(
  items: readonly Item[],
  count: number,
  seed: number,
): Split<Item>[] {
  const folds = assignFolds(items.length, Math.min(count, items.length), seed);
  return range(Math.min(count, items.length)).map((fold) => splitAt(items, folds, fold));
}

function splitAt<Item>(
  items: readonly Item[],
  folds: readonly number[],
  fold: number,
): Split<Item> {
  return {
    training: items.filter((_, index) => folds[index] !== fold),
    heldOut: items.filter((_, index) => folds[index] === fold),
  };
}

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
  if (tagged.length >= fewest) return tagged;
  const needed = fewest === 1 ? 'a tagged sentence' : `at least ${fewest} tagged sentences`;
  throw new InputError(`${task} needs ${needed}, and the input has ${tagged.length || 'none'}.`);
}
