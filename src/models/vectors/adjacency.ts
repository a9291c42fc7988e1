import { isSpanTagSet, OUTSIDE } from '../../corpus/spans';
import type { Example } from '../training';
import { RECIPE } from './recipe';

/**
 * Spans seldom touch: "folic acid" is one drug. A few sentences cannot teach that, so the chain is
 * told, for each pair of types that they never show side by side.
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
