import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { Network } from '../../src/encoder/network';
import { quantised } from '../../src/encoder/weights';
import { windowsOf } from '../../src/encoder/windows';

const [WIDTH, WIDE, HEADS, WINDOW, PIECES] = [32, 40, 2, 24, 20];

function randomWeights(seed) {
  const random = new Random(seed);
  const floats = (count, size, centre = 0) =>
    Float32Array.from({ length: count }, () => centre + size * (2 * random.fraction() - 1));
  const affine = (rows, columns) => ({
    ...quantised(floats(rows * columns, 0.4), rows, new Int8Array(rows * columns), 127),
    biases: floats(rows, 0.3),
  });
  const norm = () => ({ gains: floats(WIDTH, 0.3, 1), biases: floats(WIDTH, 0.3) });
  return {
    heads: HEADS,
    epsilon: 1e-5,
    pieces: affine(PIECES, WIDTH),
    places: floats(WINDOW * WIDTH, 0.3),
    cases: floats(5 * WIDTH, 0.3),
    norm: norm(),
    layers: range(2).map(() => ({
      queryKeyValue: affine(3 * WIDTH, WIDTH),
      mix: affine(WIDTH, WIDTH),
      mixNorm: norm(),
      widen: affine(WIDE, WIDTH),
      narrow: affine(WIDTH, WIDE),
      narrowNorm: norm(),
    })),
    outputs: [1, 2].map((layer) => ({
      layer,
      centres: floats(WIDTH, 0.2),
      scales: floats(WIDTH, 2, 20),
    })),
  };
}

const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
const added = (a, b) => a.map((value, at) => value + b[at]);
const rowOf = (values, row, width = WIDTH) => [...values.subarray(row * width, (row + 1) * width)];
const projected = ({ rows, columns, values, scales, biases }, x) =>
  range(rows).map((row) => scales[row] * dot(rowOf(values, row, columns), x) + biases[row]);

function normalised({ gains, biases }, x) {
  const centred = x.map((value) => value - sum(x) / WIDTH);
  const deviation = Math.sqrt(dot(centred, centred) / WIDTH + 1e-5);
  return centred.map((value, at) => (gains[at] * value) / deviation + biases[at]);
}

/** x Φ(x), with Φ by the midpoint rule. */
const gelu = (x) =>
  x *
  (0.5 +
    (x / 200 / Math.sqrt(2 * Math.PI)) *
      sum(range(200).map((at) => Math.exp(-((((at + 0.5) * x) / 200) ** 2) / 2))));

function attended(projections) {
  const size = WIDTH / HEADS;
  const part = (row, kind, head) => row.slice(kind * WIDTH + head * size).slice(0, size);
  return projections.map((own) =>
    range(HEADS).flatMap((head) => {
      const shares = projections.map((other) =>
        Math.exp(dot(part(own, 0, head), part(other, 1, head)) / Math.sqrt(size)),
      );
      return range(size).map(
        (at) =>
          dot(
            shares,
            projections.map((other) => part(other, 2, head)[at]),
          ) / sum(shares),
      );
    }),
  );
}

/** BERT as its paper has it, in double precision. */
function plainly(weights, { ids, cases, words }) {
  let rows = ids.map((id, at) => {
    const piece = rowOf(weights.pieces.values, id).map(
      (value) => value * weights.pieces.scales[id],
    );
    return normalised(
      weights.norm,
      added(piece, added(rowOf(weights.places, at), rowOf(weights.cases, cases[at]))),
    );
  });
  const outputs = weights.layers.map((layer) => {
    const mixed = attended(rows.map((row) => projected(layer.queryKeyValue, row)));
    rows = rows.map((row, at) =>
      normalised(layer.mixNorm, added(row, projected(layer.mix, mixed[at]))),
    );
    return (rows = rows.map((row) =>
      normalised(
        layer.narrowNorm,
        added(row, projected(layer.narrow, projected(layer.widen, row).map(gelu))),
      ),
    ));
  });
  return words.flatMap(({ first, last }) =>
    weights.outputs.flatMap(({ centres, scales }, layer) =>
      added(outputs[layer][first], outputs[layer][last]).map(
        (value, at) => (value / 2 - centres[at]) * scales[at],
      ),
    ),
  );
}

it('gives the vectors of a plain BERT, within their rounding, at any length', () => {
  const runs = fc.array(fc.tuple(fc.nat(PIECES - 1), fc.nat(4)), {
    minLength: 1,
    maxLength: WINDOW,
    size: 'max',
  });
  fc.assert(
    fc.property(fc.nat(), runs, (seed, pieces) => {
      const weights = randomWeights(seed);
      const network = new Network(weights);
      const runOf = (each) => ({
        ids: each.map(([id]) => id),
        cases: each.map(([, kind]) => kind),
        words: each.map((_, first) => ({
          first,
          last: Math.min(each.length - 1, first + (first % 2)),
        })),
      });
      // What a longer run has left in the memory must not count.
      network.read(runOf(range(WINDOW).map(() => [1, 1])));
      const found = network.read(runOf(pieces));
      const gaps = plainly(weights, runOf(pieces)).map((value, at) => Math.abs(value - found[at]));
      expect(gaps).toHaveLength(found.length);
      expect(Math.max(...gaps)).toBeLessThan(0.6);
    }),
    { numRuns: 15 },
  );
});

it('covers each word of a sentence once, with windows that fit', () => {
  const sentences = fc.array(fc.integer({ min: 1, max: 8 }), { maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(sentences, fc.integer({ min: 30, max: 200 }), (sizes, room) => {
      const windows = windowsOf(sizes, room);
      expect(windows.flatMap(({ start, end }) => range(end).slice(start))).toEqual(
        range(sizes.length),
      );
      for (const { from, start, end, to } of windows) {
        expect(from <= start && end <= to).toBe(true);
        expect(sum(sizes.slice(from, to))).toBeLessThanOrEqual(room);
      }
    }),
  );
});
