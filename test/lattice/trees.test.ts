import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cycleIn } from '../../src/base/cycles';
import { range, sum } from '../../src/base/numbers';
import { bestSpans, spanMarginals } from '../../src/lattice/span-sets';
import { bestTree, treeMarginals, withPinnedHeads } from '../../src/lattice/trees';

const reachesRoot = (heads, word) => range(heads.length).reduce((at) => heads[at], word);
const isTree = (heads) => {
  const roots = heads.filter((head, word) => head === word);
  return roots.length === 1 && heads.every((_, word) => reachesRoot(heads, word) === roots[0]);
};
const treesOf = (length) =>
  range(length ** length)
    .map((code) => range(length).map((word) => Math.floor(code / length ** word) % length))
    .filter(isTree);
const TREES = range(6).map(treesOf);
const scoreOf = (scores, heads) =>
  sum(heads.map((head, word) => scores[word * heads.length + head]));

const score = (reach) => fc.integer({ min: -100, max: 100 }).map((step) => (step * reach) / 100);
const sentences = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom(1, 10, 40))
  .chain(([length, reach]) =>
    fc.record({
      length: fc.constant(length),
      scores: fc.array(score(reach), { minLength: length ** 2, maxLength: length ** 2 }),
      pinned: fc.constantFrom(...TREES[length]),
      isPinned: fc.array(fc.boolean(), { minLength: length, maxLength: length }),
    }),
  );

it('gives the marginals and the best of all single-rooted trees, also under pins', () => {
  fc.assert(
    fc.property(sentences, ({ length, scores, pinned, isPinned }) => {
      const pins = pinned.map((head, word) => (isPinned[word] ? head : undefined));
      const trees = TREES[length].filter((heads) =>
        pins.every((pin = -1, word) => pin < 0 || pin === heads[word]),
      );
      const top = Math.max(...trees.map((heads) => scoreOf(scores, heads)));
      const weightOf = (heads) => Math.exp(scoreOf(scores, heads) - top);
      const total = sum(trees.map(weightOf));
      const given = withPinnedHeads(Float64Array.from(scores), pins);
      const { marginals, logZ } = treeMarginals(given, length);
      expect(logZ).toBeCloseTo(top + Math.log(total), 5);
      marginals.forEach((p, at) => {
        const having = trees.filter((heads) => heads[Math.floor(at / length)] === at % length);
        expect(p).toBeCloseTo(sum(having.map(weightOf)) / total, 5);
      });
      const best = bestTree(given, length);
      expect(trees).toContainEqual(best);
      expect(scoreOf(scores, best)).toBeCloseTo(top, 6);
    }),
  );
});

it('still gives a tree where the pins allow none', () => {
  for (const pins of [
    [1, 0, undefined],
    [0, 1, 2],
  ]) {
    const given = withPinnedHeads(new Float64Array(9), pins);
    expect(isTree(bestTree(given, 3))).toBe(true);
    expect(treeMarginals(given, 3).marginals.every(Number.isFinite)).toBe(true);
  }
});

it('finds a cycle, and none in a tree', () => {
  expect(cycleIn([0, 2, 3, 1, undefined])).toEqual([1, 2, 3]);
  expect(TREES[4].filter(cycleIn)).toEqual([]);
});

it('gives the marginals and the best of all sets of arguments', () => {
  const candidate = fc
    .record({ start: fc.nat(4), size: fc.nat(2), bit: fc.constantFrom(0, 1, 2, 4), gain: score(4) })
    .map((each) => ({ ...each, end: each.start + each.size + 1 }));
  fc.assert(
    fc.property(fc.array(candidate, { maxLength: 7 }), (candidates) => {
      const clash = (a, b) => (a.start < b.end && b.start < a.end) || (a.bit & b.bit) !== 0;
      const sets = range(2 ** candidates.length)
        .map((code) => range(candidates.length).filter((at) => code & (1 << at)))
        .filter(
          (set) => !set.some((a) => set.some((b) => a < b && clash(candidates[a], candidates[b]))),
        );
      const gains = candidates.map(({ gain }) => gain);
      const gainOf = (set) => sum(set.map((at) => gains[at]));
      const massOf = (some) => sum(some.map((set) => Math.exp(gainOf(set))));
      spanMarginals(candidates, gains, 7).forEach((p, at) => {
        expect(p).toBeCloseTo(massOf(sets.filter((set) => set.includes(at))) / massOf(sets), 8);
      });
      const best = bestSpans(candidates, gains, 7);
      expect(sets).toContainEqual(best.toSorted((a, b) => a - b));
      expect(gainOf(best)).toBeCloseTo(Math.max(...sets.map(gainOf)), 8);
    }),
  );
});
