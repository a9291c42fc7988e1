// What is known of spans beforehand, which a few sentences do not teach.
import { sum } from '../../base/numbers';
import { isSpanTagSet, OUTSIDE } from '../../document/iob';
import type { Example } from '../training';
import { RECIPE } from './recipe';

/**
 * Spans seldom touch: "folic acid" is one drug. The chain is told so for each pair of types that
 * the sentences never show side by side.
 */
export function discourageAdjacentSpans(
  chain: Float32Array,
  tags: readonly string[],
  examples: readonly Pick<Example, 'tags'>[],
): void {
  if (!isSpanTagSet(tags)) return;
  const pairOf = (before = OUTSIDE, after = OUTSIDE) =>
    before !== OUTSIDE && after.startsWith('B') ? `${before.slice(2)} ${after}` : undefined;
  const seen = new Set(
    examples.flatMap(({ tags: path }) =>
      path.flatMap((tag, at) => pairOf(tags[path[at - 1] ?? -1], tags[tag]) ?? []),
    ),
  );
  tags.forEach((before, row) =>
    tags.forEach((after, column) => {
      const pair = pairOf(before, after);
      if (pair && !seen.has(pair)) chain[row * tags.length + column]! -= RECIPE.adjacencyPenalty;
    }),
  );
}

/**
 * What to add to each tag's score, since a frequent type swallows the rare ones that are like it
 * (logit adjustment, Menon et al. 2021). It is 0 on average over the spans, and for a type with none.
 */
export function typeBonuses(
  tags: readonly string[],
  examples: readonly Pick<Example, 'tags'>[],
): number[] {
  if (!isSpanTagSet(tags)) return tags.map(() => 0);
  const counts = new Map<string, number>();
  for (const example of examples) {
    for (const tag of example.tags.map((index) => tags[index]))
      if (tag?.startsWith('B')) counts.set(tag.slice(2), (counts.get(tag.slice(2)) ?? 0) + 1);
  }
  const all = [...counts.values()];
  const usual = sum(all.map((count) => count * Math.log1p(count))) / sum(all);
  return tags.map((tag) => {
    const count = tag === OUTSIDE ? undefined : counts.get(tag.slice(2));
    return count ? Math.min(RECIPE.mostBonus, RECIPE.balancing * (usual - Math.log1p(count))) : 0;
  });
}
