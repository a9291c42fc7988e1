import { describe, expect, test } from 'vitest';
import { range } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import type { Sentence } from '../../src/corpus/sentence';
import { piecesOf, splitOf } from '../../src/features/composite-tags';
import { Arena } from '../../src/kernels/arena';
import { scorePath } from '../../src/lattice/lattice';
import { EXACT, Trellis } from '../../src/lattice/trellis';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { EncodedCorpus } from '../../src/models/linear/encoded-corpus';
import { PartsObjective } from '../../src/models/linear/parts/objective';
import { partsFor } from '../../src/models/linear/parts/tag-parts';
import { NO_TAG } from '../../src/models/training';
import { inflectedCorpus } from '../support/inflected';

test.each([
  [['Case=Nom|Number=Sing', '∅', 'Tense=Past'], 'separated'],
  [['subst:sg:nom', 'adj:pl:gen', 'fin:sg', 'interp'], 'separated'],
  [['NNFS1-----A----', 'Z:-------------', 'AAFS1----1A----'], 'positional'],
  [['Ncmsn', 'Ncfpg', 'Vmr3s', 'Agpmsny', 'Z'], 'positional'],
  [['NN', 'NNS', 'VBZ', '.', ':', 'PRP$'], undefined],
  [['nn', 'nn-tl', 'nns$-tl', 'ppss+md', 'np-hl', 'vb', 'vbn-hl'], undefined],
])('%j come apart as %s', (tags, split) => {
  expect(splitOf(tags)).toBe(split);
});

test('pieces', () => {
  expect(piecesOf('Abbr=Yes|Ref=a.b', 'separated')).toEqual(['Abbr=Yes', 'Ref=a.b']);
  expect(piecesOf(':', 'separated')).toEqual([':']);
  expect(piecesOf('N-S1', 'positional')).toEqual(['1:N', '3:S', '4:1']);
});

test('a shortlist is the best tags within the beam, as sorting finds them', () => {
  const random = new Random(3);
  for (const [beam, maxStates] of [
    [0.1, 30],
    [0.9, 5],
    [2, 50],
  ] as const) {
    const own = Float32Array.from(range(40), () => random.uint32() / 2 ** 32);
    const expected = range(40)
      .filter((tag) => own[tag]! > Math.max(...own) - beam)
      .sort((a, b) => own[b]! - own[a]!)
      .slice(0, maxStates);
    const arena = new Arena();
    const [listed, row] = [arena.allocate(160), arena.storeFloats(own)];
    const count = arena.kernels.shortlist(listed, row, 40, beam, maxStates);
    expect([...arena.i32.subarray(listed >> 2, (listed >> 2) + count)]).toEqual(expected);
  }
});

describe.each([
  ['tagged', [0, 3, 1]],
  ['partly tagged', [2, NO_TAG, 1]],
])('the objective of a %s sentence', (_name, gold) => {
  const examples = [{ words: ['a', 'b', 'a'], tags: gold }];
  const parts = partsFor(['N:sg', 'N:pl', 'V:sg', 'V:pl'], 'separated', examples);
  const spec = { templates: ['lower'], wordLists: new Map(), columns: [] };
  const corpus = new EncodedCorpus(examples, spec, parts.names.length, 0, undefined, parts);
  const objective = new PartsObjective(corpus, parts, undefined, EXACT);
  const address = corpus.allocateWeights();
  const { arena, stride, tagCount: partCount, chainSize } = corpus;
  const weights = arena.floats(address, corpus.weightCount);
  const random = new Random(1);
  weights.set(weights.map(() => random.uint32() / 2 ** 32 - 0.5));
  const rowOf = (position: number) => arena.i32[(corpus.referencesOf(0) >> 2) + position]! >>> 6;
  const loss = () => {
    arena.floats(objective.chainGradient, chainSize).fill(0);
    objective.use(address);
    const value = objective.gradient(0, corpus.referencesOf(0));
    objective.completeChainGradient();
    return value;
  };

  test('is what enumeration gives', () => {
    const read = (row: number, tag: number) =>
      parts.ofTags[tag]!.reduce((sum, part) => sum + weights[row + part]!, 0);
    const emission = (at: number, tag: number) => parts.biases[tag]! + read(rowOf(at), tag);
    const step = (from: number, to: number) =>
      parts.ofTags[from]!.reduce((sum, part) => sum + read(part * stride, to), 0);
    const logSum = (scores: number[]) => Math.log(scores.reduce((sum, s) => sum + Math.exp(s), 0));
    const paths = range(64).map((n) => [n & 3, (n >> 2) & 3, n >> 4]);
    const scoreOf = (path: number[]) =>
      path.reduce(
        (sum, tag, at) => sum + emission(at, tag) + (at > 0 ? step(path[at - 1]!, tag) : 0),
        read(partCount * stride, path[0]!) + read((partCount + 1) * stride, path[2]!),
      );
    const right = paths.filter((path) => path.every((t, at) => [t, NO_TAG].includes(gold[at]!)));
    const alone = gold.reduce(
      (sum, tag, at) =>
        tag === NO_TAG
          ? sum
          : sum + logSum(range(4).map((t) => emission(at, t))) - emission(at, tag),
      0,
    );
    expect(loss()).toBeCloseTo(
      logSum(paths.map(scoreOf)) - logSum(right.map(scoreOf)) + alone / 2,
      4,
    );
  });

  test('has the gradient that finite differences give', () => {
    loss();
    const gradient = new Float64Array(weights.length);
    gradient.set(arena.floats(objective.chainGradient, chainSize));
    for (const at of range(3))
      arena
        .floats(objective.tokenGradients + 4 * at * stride, stride)
        .forEach((value, part) => (gradient[rowOf(at) + part]! += value));
    weights.slice().forEach((weight, at) => {
      const [above, below] = [0.01, -0.01].map((by) => ((weights[at] = weight + by), loss()));
      weights[at] = weight;
      expect(gradient[at]).toBeCloseTo((above! - below!) / 0.02, 2);
    });
  });
});

describe('a model of an inflected language', () => {
  const [training, unseen] = [inflectedCorpus(120, 1), inflectedCorpus(100, 2)];
  const model = trainModel(training, { heldOut: 0 });
  const input = { words: unseen[0]!.tokens.map(({ text }) => text) };

  test('takes its many tags apart unasked, and gains by it', () => {
    const whole = trainModel(training, { heldOut: 0, tagParts: 'none' });
    expect([model.parameters.kind, whole.parameters.kind]).toEqual(['parts-chain', 'linear-chain']);
    expect(evaluateModel(model, unseen).accuracy).toBeGreaterThan(
      evaluateModel(whole, unseen).accuracy + 0.05,
    );
  });

  test('is saved in format 2, and gives the same marginals when read', async () => {
    const bytes = await writeModel(model);
    expect(new DataView(bytes.buffer).getUint32(16, true)).toBe(2);
    const read = await readModel(bytes);
    expect(decode(read, input, { marginals: true })).toEqual(
      decode(model, input, { marginals: true }),
    );
  });

  test('has the marginals of the trellis, which are near those without pruning', () => {
    const { marginals } = decode(model, input, { marginals: true });
    const exact = trainModel(training, { heldOut: 0, exact: true }).lattice(input);
    expect(exact.emissions.every(Number.isFinite)).toBe(true);
    expect(model.lattice(input).emissions).toContain(-Infinity);
    for (const [lattice, most] of [
      [model.lattice(input), 1e-4],
      [exact, 0.02],
    ] as const) {
      const gaps = new Trellis(lattice).marginals().map((p, at) => Math.abs(p - marginals![at]!));
      expect(Math.max(...gaps)).toBeLessThan(most);
    }
  });

  test('explains a score in full, and takes a pin that pruning had ruled out', () => {
    const lattice = model.lattice(input);
    const { path } = decode(model, input);
    const reasons = model.evidence(input, 0, path).map(({ scores }) => scores[path[0]!]!);
    expect(reasons.reduce((a, b) => a + b)).toBeCloseTo(lattice.emissions[path[0]!]!, 3);
    expect(scorePath(lattice, path)).toBeGreaterThan(-Infinity);
    const pin = model.info.tags[lattice.emissions.indexOf(-Infinity)]!;
    expect(decode(model, input, { pins: [pin], marginals: true }).tags[0]).toBe(pin);
  });

  test('learns onward a tag with a new piece, and keeps the rest', () => {
    const tag = 'Case=Voc|Number=Sing';
    const lesson: Sentence[] = range(12).map((n) => ({
      tokens: [...training[n]!.tokens, { text: 'hej', tag }],
    }));
    const onward = trainModel(lesson, { heldOut: 0 }, { base: model });
    expect(decode(onward, { words: [...input.words, 'hej'] }).tags.at(-1)).toBe(tag);
    expect(evaluateModel(onward, unseen).accuracy).toBeGreaterThan(
      evaluateModel(model, unseen).accuracy - 0.02,
    );
  });
});
