import { expect, test } from 'vitest';
import { Random } from '../../src/base/random';
import { marksIn, withoutWords } from '../../src/corpus/marks';
import { parseCorpus } from '../../src/corpus/read';
import { loadModelFile } from '../../src/files/models';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { chanceOf, fitWeights } from '../../src/models/heads/calibration';
import { HIDDEN } from '../../src/models/heads/head';
import { HeadLearner } from '../../src/models/heads/learner';
import { findMarks } from '../../src/models/heads/mark';
import { relationItemsOf } from '../../src/models/heads/relations';
import { consistent } from '../../src/models/heads/spans';
import { asLines, toyRecords } from '../support/toy-relations';

const read = (records, marks = true) => parseCorpus(asLines(records), { file: 'a.jsonl', marks });
const sentenceOf = (text) => ({ tokens: text.split(' ').map((word) => ({ text: word })) });

test('a head’s gradient is that of finite differences, in every part of its weights', () => {
  const [random, inputs] = [new Random(3), 16];
  const examples = [5, 4].map((length) => ({
    length,
    vectors: Int8Array.from({ length: length * inputs }, () => random.below(100) - 50),
    items: (at) =>
      [0, 1, 2].map((target) => ({
        stretches: [
          { start: at + target, end: at + length },
          { start: at, end: at + 2 + target },
        ],
        features: [7, target],
        target,
        weight: 1 + target,
      })),
  }));
  const recipe = { epochs: 1, sentencesAtOnce: 2, rate: 0, dropout: [0, 0] };
  const learner = new HeadLearner(
    { inputs, pools: ['mean', 'max'], classes: 3 },
    examples,
    recipe,
    random,
  );
  const { head } = learner;
  learner.addGradient(examples);
  const gradient = learner.gradients.slice();
  const { output, biases, embeddings } = head.layout;
  const parts = [
    [0, output / 2],
    [output / 2, output],
    [output, biases],
    [biases, biases + 3],
    [embeddings, embeddings + 8 * HIDDEN],
  ];
  for (const [start, end] of parts) {
    // Along the gradient itself, so that the many small kinks of relu and max even out.
    const size = Math.hypot(...gradient.slice(start, end));
    const lossAt = (step) => {
      const before = head.values.slice(start, end);
      for (let at = start; at < end; at++) head.values[at] += (step * gradient[at]) / size;
      const loss = learner.addGradient(examples);
      head.values.set(before, start);
      return loss;
    };
    expect((lossAt(0.01) - lossAt(-0.01)) / 0.02 / size).toBeCloseTo(1, 1);
  }
});

test('calibration recovers the curve that its outcomes were drawn from', () => {
  const random = new Random(1);
  const outcomes = Array.from({ length: 4000 }, () => {
    const scores = [1, 8 * random.fraction() - 4];
    return { scores, isRight: random.fraction() < chanceOf(scores, [-1, 0.5]) };
  });
  const [shift, slope] = fitWeights(outcomes, [0, 1]);
  expect([Math.abs(shift + 1) < 0.1, Math.abs(slope - 0.5) < 0.05]).toEqual([true, true]);
  expect(fitWeights([], [0, 1])).toEqual([0, 1]);
});

test('found spans nest, and of two that cross or share their words the likelier stays', () => {
  const spans = [
    [0, 4, 'A', 0.9],
    [1, 2, 'B', 0.6],
    [3, 6, 'C', 0.8],
    [1, 2, 'D', 0.7],
  ].map(([start, end, type, p]) => ({ start, end, type, p }));
  expect(consistent(spans).map(({ type }) => type)).toEqual(['A', 'D']);
});

test('a pair that nobody has looked at is no example, and 200 spans make few pairs', () => {
  const spansOf = (length) =>
    Array.from({ length }, (_, start) => ({ start, end: start + 1, type: 'A' }));
  const targets = (count, areLinksOpen) =>
    relationItemsOf(
      Array(count).fill('w'),
      { spans: spansOf(count), relations: [{ from: 2, to: 0, label: 'R' }], areLinksOpen },
      ['R'],
    )(0).map(({ target }) => target);
  expect([targets(3, false), targets(3, true)]).toEqual([[0, 2, 0], [2]]);
  expect(targets(200, false).length).toBeLessThan(200 * 20);
});

test('a relation between sentences is not held, and hidden words move the marks', () => {
  const words = (...starts) => starts.map((start) => ({ start, end: start + 1 }));
  const span = (id, start) => ({ id, kind: 'span', label: 'A', at: words(start) });
  const link = (id, from, to) => ({
    id,
    kind: 'link',
    label: 'R',
    ends: Object.entries({ from, to }).map(([role, end]) => ({ role, id: end })),
  });
  const all = [
    span('a', 0),
    span('b', 4),
    span('c', 8),
    link('near', 'b', 'a'),
    link('far', 'a', 'c'),
  ];
  const { marks, held } = marksIn([words(0, 2, 4), words(8)], all);
  expect([...held].sort()).toEqual(['a', 'b', 'c', 'near']);
  expect(marks[0].relations).toEqual([{ from: 1, to: 0, label: 'R' }]);
  expect(withoutWords(marks[0], (word) => word === 1).spans[1]).toMatchObject({ start: 1, end: 2 });
  expect(withoutWords(marks[0], (word) => word === 0).relations).toEqual([]);
});

test('without an encoder too, both heads are learned, and nothing is counted as lost', () => {
  const { sentences, losses } = read(toyRecords(24));
  expect(losses ?? {}).toEqual({});
  const { entities, relations } = evaluateModel(
    trainModel(sentences),
    read(toyRecords(12, 2)).sentences,
  );
  expect([entities.support, relations.support]).toEqual([36, 18]);
  expect([entities.f1, relations.f1]).toEqual([1, 1]);
});

test('a flat corpus gives the same model whether its marks are read or not', () => {
  const flat = toyRecords(24).map((each) => ({
    ...each,
    entities: each.entities.slice(0, 2),
    relations: [],
  }));
  const [one, other] = [true, false].map((marks) => trainModel(read(flat, marks).sentences));
  expect(one.heads).toBeUndefined();
  expect(one.parameters).toEqual(other.parameters);
});

test('a stored model with heads finds what it did', async () => {
  const model = await loadModelFile(`${__dirname}/fixtures/v3/heads.marginalia`);
  const { spans, relations } = findMarks(model, sentenceOf('Eva works for the Bank of Quito .'));
  expect(
    [spans, relations]
      .flat()
      .map(({ p, ...rest }) => [...Object.values(rest), p.toFixed(3)].join(' ')),
  ).toMatchInlineSnapshot(`
    [
      "0 1 PER 0.992",
      "4 7 ORG 0.992",
      "6 7 LOC 0.970",
      "0 1 WorksFor 0.984",
      "1 2 In 0.961",
    ]
  `);
});
