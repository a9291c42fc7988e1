import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random';
import { masked } from '../../src/lattice/constraints';
import { forwardBackward, viterbi } from '../../src/lattice/inference';
import { kBestPaths } from '../../src/lattice/k-best';
import { chainOfRows, scorePath } from '../../src/lattice/lattice';
import { Trellis } from '../../src/lattice/trellis';
import { enumerate, largestGap, scoreOf } from '../support/enumeration';

function randomLattice({ seed, length, tagCount, kind, spread, forbidden }) {
  const random = new Random(seed);
  const scores = (count) =>
    Float32Array.from({ length: count }, () =>
      random.fraction() < forbidden ? -Infinity : (random.fraction() - 0.5) * spread,
    );
  const emissions = scores(length * tagCount);
  if (kind === 'chain')
    return {
      length,
      tagCount,
      emissions,
      transitions: chainOfRows(scores((tagCount + 2) * tagCount), tagCount),
    };
  const order = kind === 'first order' ? 1 : 2;
  const rows = Array.from({ length: (length + 1) * (tagCount + 1) ** 2 }, () => scores(tagCount));
  const next = (position, older, previous) =>
    rows[
      (position * (tagCount + 1) + (order === 2 ? older + 1 : 0)) * (tagCount + 1) + previous + 1
    ];
  const stop = (older, previous) => next(length, older, previous)[0];
  return {
    length,
    tagCount,
    emissions,
    transitions: { kind: 'steps', order, reversed: kind === 'reversed', next, stop },
  };
}

const lattices = (...kinds) =>
  fc
    .record({
      seed: fc.nat(),
      length: fc.integer({ min: 1, max: 4 }),
      tagCount: fc.integer({ min: 1, max: 6 }),
      kind: fc.constantFrom(...kinds),
      // The widest spreads are beyond single precision, and must be noticed to be so.
      spread: fc.constantFrom(0, 2, 20, 100, 400),
      forbidden: fc.constantFrom(0, 0, 0.3),
    })
    .map(randomLattice);

describe.each(['chain', 'first order', 'second order', 'reversed'])('a %s lattice', (kind) => {
  const holds = (...parts) =>
    fc.assert(fc.property(lattices(kind), ...parts), { numRuns: kind === 'chain' ? 600 : 150 });

  it('has the best path that enumeration finds', () =>
    holds((lattice) => {
      const [best] = enumerate(lattice).paths;
      const path = viterbi(lattice);
      if (!best) return void expect(path).toBeUndefined();
      expect(scoreOf(lattice, [...path])).toBeCloseTo(best.score, 3);
      expect(scorePath(lattice, path)).toBeCloseTo(best.score, 3);
    }));

  it('has the Z and marginals of enumeration, at any temperature', () =>
    holds(fc.constantFrom(1, 0.6, 2.5), (lattice, temperature) => {
      const truth = enumerate(lattice, { temperature });
      const { logZ, marginals } = forwardBackward(lattice, { temperature });
      expect(logZ).toBeCloseTo(truth.logZ, 3);
      expect(largestGap(marginals, truth.marginals)).toBeLessThan(2e-5);
    }));

  it('has the k best paths of enumeration', () =>
    holds(fc.integer({ min: 1, max: 12 }), (lattice, k) => {
      const truth = enumerate(lattice).paths.slice(0, k);
      const found = kBestPaths(new Trellis(lattice), k);
      const scores = truth.map(({ score }) => score);
      expect(
        largestGap(
          found.map(({ path }) => scoreOf(lattice, [...path])),
          scores,
        ),
      ).toBeLessThan(1e-9);
      expect(
        largestGap(
          found.map(({ score }) => score),
          scores,
        ),
      ).toBeLessThan(1e-9);
      expect(new Set(found.map(({ path }) => path.join())).size).toBe(truth.length);
    }));

  it('keeps to a mask', () =>
    holds(
      fc.array(fc.option(fc.nat(), { nil: undefined, freq: 2 }), { minLength: 4 }),
      (lattice, bits) => {
        const { length, tagCount, emissions } = lattice;
        const possible = (position) =>
          [...Array(tagCount).keys()].filter(
            (tag) => emissions[position * tagCount + tag] > -Infinity,
          );
        const mask = bits.slice(0, length).map((set, position) => {
          const tags = possible(position).filter((tag) => (set >> tag) & 1);
          return tags.length > 0 ? tags : undefined;
        });
        const truth = enumerate(lattice, {
          allowed: (path) => path.every((tag, i) => mask[i]?.includes(tag) ?? true),
        });
        expect(
          largestGap(forwardBackward(masked(lattice, mask)).marginals, truth.marginals),
        ).toBeLessThan(2e-5);
      },
    ));
});

it('expects the tag pairs that enumeration does', () => {
  fc.assert(
    fc.property(lattices('chain', 'first order'), (lattice) => {
      const { tagCount } = lattice;
      const { paths, logZ } = enumerate(lattice);
      const truth = new Float64Array((tagCount + 2) * tagCount);
      for (const { path, score } of paths) {
        const p = Math.exp(score - logZ);
        path.forEach((tag, i) => (truth[(path[i - 1] ?? tagCount) * tagCount + tag] += p));
        truth[(tagCount + 1) * tagCount + path.at(-1)] += p;
      }
      const transitionCounts = new Float64Array(truth.length);
      forwardBackward(lattice, { transitionCounts });
      expect(largestGap(transitionCounts, truth)).toBeLessThan(1e-4);
    }),
    { numRuns: 400 },
  );
});

it.each([17, 49, 130])(
  'gives the same with %i tags in the kernels as in the trellis',
  (tagCount) => {
    const lattice = randomLattice({
      seed: tagCount,
      length: 25,
      tagCount,
      kind: 'chain',
      spread: 12,
      forbidden: 0,
    });
    const trellis = new Trellis(lattice);
    const { logZ, marginals } = forwardBackward(lattice);
    expect(viterbi(lattice)).toEqual(trellis.bestPath());
    expect(logZ).toBeCloseTo(trellis.sum(), 3);
    expect(largestGap(marginals, trellis.marginals())).toBeLessThan(1e-5);
  },
);

it('recovers a path that underflows for a long time and then wins', () => {
  // Two tags that never follow each other: the second loses 300 nats, then gains 310.
  const emissions = Float32Array.from({ length: 122 }, (_, at) =>
    at % 2 === (at < 60 ? 1 : 0) ? -10 : 0,
  );
  const transitions = chainOfRows(Float32Array.of(0, -Infinity, -Infinity, 0, 0, 0, 0, 0), 2);
  const { marginals } = forwardBackward({ length: 61, tagCount: 2, emissions, transitions });
  expect(marginals[1]).toBeCloseTo(1 / (1 + Math.exp(-10)), 6);
});

it('stays finite and exact on 100,000 tokens', () => {
  const lattice = randomLattice({
    seed: 7,
    length: 100_000,
    tagCount: 3,
    kind: 'chain',
    spread: 30,
    forbidden: 0,
  });
  const trellis = new Trellis(lattice);
  const { logZ, marginals } = forwardBackward(lattice);
  expect(Number.isFinite(logZ)).toBe(true);
  expect(logZ / trellis.sum()).toBeCloseTo(1, 6);
  const exact = trellis.marginals();
  expect(marginals.every((p, at) => Math.abs(p - exact[at]) < 1e-4)).toBe(true);
  expect(scorePath(lattice, viterbi(lattice))).toBeCloseTo(
    scorePath(lattice, trellis.bestPath()),
    2,
  );
});

it('decodes an empty sentence', () => {
  const lattice = randomLattice({
    seed: 1,
    length: 0,
    tagCount: 3,
    kind: 'chain',
    spread: 2,
    forbidden: 0,
  });
  expect([...viterbi(lattice)]).toEqual([]);
  expect(forwardBackward(lattice)).toEqual({ logZ: 0, marginals: new Float32Array() });
});
