import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random';
import { buildWordList } from '../../src/features/word-list';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { CrfObjective } from '../../src/models/linear/crf';
import { EncodedCorpus } from '../../src/models/linear/encoded-corpus';
import { batchGradient, Lbfgs } from '../../src/models/linear/lbfgs';
import { History } from '../../src/models/memm/history';
import { historyFeatures, MemmObjective } from '../../src/models/memm/train';
import { tagged, toyEntities, toySentences } from '../support/toy-corpus';

const TAGS = ['A', 'D', 'N', 'V', 'X'];
const spec = {
  templates: ['bias', 'lower', 'suffix2[1]', 'lower[-1]+lower[0]'],
  wordLists: new Map(),
  columns: [],
};
const tagsOf = (model, text) => decode(model, { words: text.split(' ') }).tags.join(' ');

function problem(kind, hideEvery = Infinity) {
  let seen = 0;
  const examples = toySentences(6).map(({ tokens }) => ({
    words: tokens.map(({ text }) => text),
    tags: tokens.map(({ tag }) => (++seen % hideEvery === 0 ? -1 : TAGS.indexOf(tag))),
  }));
  const extra = kind === 'memm' ? historyFeatures(new History({ order: 2 }, TAGS)) : undefined;
  const corpus = new EncodedCorpus(examples, spec, TAGS.length, 3, extra);
  const objective =
    kind === 'memm'
      ? new MemmObjective(corpus)
      : new CrfObjective(corpus, kind === 'crf with a margin' ? 1 : 0);
  return { corpus, objective, sentences: [...examples.keys()] };
}

describe.each([
  ['crf', Infinity],
  ['crf', 3],
  ['crf with a margin', 4],
  ['memm', Infinity],
  ['memm', 3],
])('the %s objective, with one token in %d untagged', (kind, hideEvery) => {
  it('has the gradient of finite differences', () => {
    const { corpus, objective, sentences } = problem(kind, hideEvery);
    const [weights, gradient] = [corpus.allocateWeights(), corpus.allocateWeights()];
    const random = new Random(5);
    const values = corpus.arena.floats(weights, corpus.weightCount);
    values.forEach((_, i) => (values[i] = random.fraction() - 0.5));
    const loss = () => batchGradient(objective, sentences, weights, gradient);
    loss();
    const analytic = corpus.arena.floats(gradient, corpus.weightCount).slice();
    expect(Math.max(...analytic)).toBeGreaterThan(0.5);
    values.slice().forEach((value, i) => {
      const lossAt = (step) => ((values[i] = value + step), loss());
      expect(Math.abs((lossAt(0.02) - lossAt(-0.02)) / 0.04 - analytic[i])).toBeLessThan(2e-3);
      values[i] = value;
    });
  });
});

it.each([0, 0.3])('L-BFGS with l1 = %d stops where no weight can do better', (l1) => {
  const { corpus, objective, sentences } = problem('crf');
  const [optimiser, gradient] = [new Lbfgs(objective, l1, 0.1), corpus.allocateWeights()];
  const losses = [];
  for (let loss; losses.length < 500 && (loss = optimiser.epoch(sentences)) !== undefined;)
    losses.push(loss);
  expect(losses).toEqual(losses.toSorted((a, b) => b - a));
  batchGradient(objective, sentences, optimiser.result(), gradient);
  const slopes = corpus.arena.floats(gradient, corpus.weightCount);
  corpus.arena.floats(optimiser.result(), corpus.weightCount).forEach((weight, i) => {
    const slope = slopes[i] + 0.2 * weight + l1 * Math.sign(weight);
    expect(Math.abs(slope)).toBeLessThan(0.01 + (weight === 0 ? l1 : 0));
  });
});

describe.each(['adagrad', 'lbfgs'])('a CRF trained by %s', (optimizer) => {
  it('is smaller with an L1 penalty', () => {
    const sizeAt = (l1) =>
      trainModel(toySentences(100), { optimizer, l1 }).parameters.arrays.keys.length;
    expect(sizeAt(1)).toBeLessThan(sizeAt(0) / 2);
  });

  it('learns from partly tagged sentences', () => {
    const partial = toySentences(300).map(({ tokens }, i) => ({
      tokens: tokens.map((token, j) => ((i + j) % 3 === 0 ? token : { text: token.text })),
    }));
    expect(
      evaluateModel(trainModel(partial, { optimizer }), toySentences(200, 2)).accuracy,
    ).toBeGreaterThan(0.88);
  });

  it('stops early, with the weights of its best epoch', () => {
    const dev = toySentences(60, 2);
    const model = trainModel(toySentences(30), { optimizer, epochs: 500, patience: 4 }, { dev });
    const scores = model.info.report.curve.map(({ heldOutAccuracy }) => heldOutAccuracy);
    expect(scores.length).toBe(scores.indexOf(Math.max(...scores)) + 5);
    expect(evaluateModel(model, dev).accuracy).toBeCloseTo(Math.max(...scores), 2);
  });

  it('goes on from a model, learning a new tag and keeping the old ones', () => {
    const base = trainModel(toySentences(300));
    const more = tagged(
      ...['the/D dog/N walked/V slowly/R', 'fish/N fast/V gladly/R', 'Zoë/N saw/V badly/R'].flatMap(
        (line) => Array(8).fill(line),
      ),
    );
    const adapted = trainModel(more, { optimizer }, { base });
    expect(adapted.info.tags).toEqual([...base.info.tags, 'R']);
    expect(tagsOf(adapted, 'a dog walked slowly')).toBe('D N V R');
    const accuracyOf = (model) => evaluateModel(model, toySentences(200, 2)).accuracy;
    expect(accuracyOf(adapted)).toBeGreaterThan(accuracyOf(base) - 0.04);
    expect(accuracyOf(adapted)).toBeGreaterThan(accuracyOf(trainModel(more, { optimizer })) + 0.2);
    expect([adapted.knows('station'), adapted.knows('slowly'), base.knows('slowly')]).toEqual([
      true,
      true,
      false,
    ]);
  });
});

it('shows label bias: a MEMM ignores the letter that tells "rob" from "rib", and a CRF does not', () => {
  const corpus = tagged(
    ...Array(30).fill('r/R1 i/I b/B'),
    ...Array(10).fill('r/R2 o/O b/B'),
    ...Array(2).fill('r/R1 o/I b/B'),
  );
  const options = { features: ['word'], heldOut: 0, optimizer: 'lbfgs' };
  expect(tagsOf(trainModel(corpus, { ...options, algorithm: 'memm', order: 1 }), 'r o b')).toBe(
    'R1 I B',
  );
  expect(tagsOf(trainModel(corpus, { ...options, algorithm: 'crf' }), 'r o b')).toBe('R2 O B');
});

it('carries its word lists, and finds listed phrases that it never saw', async () => {
  const drugs = ['aspirin', 'folic acid', 'ibuprofen', 'vitamin d', 'codeine', 'valproic acid'];
  const line = (phrase, isDrug) =>
    `take/O ${phrase
      .split(' ')
      .map((word, i) => `${word}/${isDrug ? `${i ? 'I' : 'B'}-DRUG` : 'O'}`)
      .join(' ')} daily/O`;
  const corpus = tagged(
    ...drugs.slice(0, 4).map((drug) => line(drug, true)),
    ...['walks', 'long naps', 'notes', 'deep breaths'].map((other) => line(other, false)),
  );
  const wordLists = new Map([['drugs', buildWordList(drugs.map((drug) => [drug, 'listed']))]]);
  const model = await readModel(
    await writeModel(trainModel(corpus, {}, { wordLists })),
    'drugs.marginalia',
  );
  expect(tagsOf(model, 'take Valproic acid daily')).toBe('O B-DRUG I-DRUG O');
  expect(tagsOf(model, 'take valproic walks daily')).toBe('O O O O');
});

it('reads extra columns, and says so when the input lacks them', () => {
  const corpus = toyEntities(80).map(({ tokens }) => ({
    tokens: tokens.map(({ tag }) => ({ text: 'x', tag, fields: ['x', tag.toLowerCase()] })),
  }));
  const model = trainModel(corpus, { columns: [2] });
  expect(evaluateModel(model, corpus).accuracy).toBe(1);
  expect(() => evaluateModel(model, toyEntities(1))).toThrow('reads column 2');
});

it('trains with hundreds of tags', () => {
  const random = new Random(3);
  const token = (id = random.below(300)) => ({ text: `w${id}`, tag: `T${id}` });
  const corpus = Array.from({ length: 400 }, () => ({
    tokens: Array.from({ length: 8 }, () => token()),
  }));
  expect(evaluateModel(trainModel(corpus, { epochs: 4 }), corpus).accuracy).toBeGreaterThan(0.98);
});
