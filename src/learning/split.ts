import { range } from '../base/numbers';
import { Random } from '../base/random';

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
export function holdOut<Item>(
  items: readonly Item[],
  share: number,
  seed: number,
): { training: Item[]; heldOut: Item[] } {
  if (share <= 0) return { training: [...items], heldOut: [] };
  const folds = assignFolds(items.length, 1 / share, seed);
  return {
    training: items.filter((_, index) => folds[index] !== 0),
    heldOut: items.filter((_, index) => folds[index] === 0),
  };
}
