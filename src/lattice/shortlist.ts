import type { Pruning } from './trellis';

/**
 * Writes the tags of a token that are worth a place in the lattice, best first, and returns their
 * number. Its scores are `tagCount` from `scores[from]` on.
 */
export function shortlist(
  target: Int32Array,
  scores: Float32Array,
  from: number,
  tagCount: number,
  { beam, maxStates }: Pruning,
): number {
  let top = -Infinity;
  for (let at = from; at < from + tagCount; at++) if (scores[at]! > top) top = scores[at]!;
  let [count, least] = [0, top - beam];
  for (let tag = 0; tag < tagCount; tag++) {
    const score = scores[from + tag]!;
    if (score <= least) continue;
    let place = count < maxStates ? count++ : count - 1;
    for (; place > 0 && scores[from + target[place - 1]!]! < score; place--)
      target[place] = target[place - 1]!;
    target[place] = tag;
    if (count === maxStates) least = scores[from + target[count - 1]!]!;
  }
  return count;
}
