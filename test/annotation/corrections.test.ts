import { describe, expect, test } from 'vitest';
import { spanChances, wordChances } from '../../src/suggest/choices';
import { withSpansClosed } from '../../src/models/closed-spans';
import { markSpan, retagInSpan } from '../../src/annotation/editing/corrections';
import { labelProblem, nameProblem, parseLabels } from '../../src/annotation/editing/labels';
import { trainModel } from '../../src/learning/train';
import { decode, kBest } from '../../src/models/decode';

const tags = (text: string) => text.split(' ').map((tag) => (tag === '_' ? undefined : tag));
const after = (pins, changes) =>
  pins.map((pin, i) => (changes.has(i) ? changes.get(i) : pin) ?? '_').join(' ');

test.each([
  ['_ _ _ _', 1, 3, 'X', '_ B-X I-X _'],
  ['B-Y I-Y I-Y _', 1, 2, 'X', '_ B-X _ _'],
  ['B-Y I-Y I-Y O', 1, 2, 'X', 'O B-X O O'],
  ['B-Y I-Y B-Z _', 0, 2, '', 'O O B-Z _'],
])('marking %s from %i to %i as %j', (pins, start, end, type, expected) => {
  expect(after(tags(pins), markSpan(tags(pins), { start, end, type }))).toBe(expected);
});

test.each([
  ['relabels a whole span', '_ _ _', 'B-Y I-Y O', 0, 'B-X', 'B-X I-X _'],
  ['relabels it from a later word', '_ _ _', 'B-Y I-Y O', 1, 'I-X', 'B-X I-X _'],
  ['extends a confirmed span', 'B-X _ _', 'B-X O O', 1, 'I-X', 'B-X I-X _'],
  ['parts a confirmed span', 'B-X I-X I-X', 'B-X I-X I-X', 1, 'B-Y', 'B-X B-Y I-Y'],
  ['takes a word out of one', 'B-X I-X _', 'B-X I-X O', 0, 'O', 'O B-X _'],
  ['begins one where nothing can be continued', '_ _ _', 'O O O', 1, 'I-X', '_ B-X _'],
])('one click %s', (_, pins, shown, index, tag, expected) => {
  const sentence = { pins: tags(pins), shown: tags(shown) };
  expect(
    after(
      sentence.pins,
      retagInSpan(sentence, index, tag, (trial) => trial),
    ),
  ).toBe(expected);
});

describe('with a model', () => {
  const words = ['in', 'New', 'York', 'today'];
  const tokens = words.map((text, i) => ({ text, tag: ['O', 'B-L', 'I-L', 'O'][i] }));
  const model = trainModel([{ tokens }, { tokens }, { tokens }]);

  test('a confirmed span does not grow', () => {
    const pins = tags('_ B-L _ _');
    expect(decode(model, { words }, { pins }).tags[2]).toBe('I-L');
    expect(decode(withSpansClosed(model, pins), { words }, { pins }).tags[2]).not.toBe('I-L');
  });

  test('the odds in the picker are sums over all readings', () => {
    const readings = kBest(model, { words }, 100);
    const sum = (holds) =>
      readings.reduce((p, r) => p + (holds(r.tags) ? Math.exp(r.logProbability) : 0), 0);
    const [span, none] = spanChances(model, { words }, [], { start: 1, end: 3 }, ['L', '']);
    expect(span).toBeCloseTo(
      sum((t) => t[1] === 'B-L' && t[2] === 'I-L'),
      3,
    );
    expect(none).toBeCloseTo(
      sum((t) => t[1] === 'O' && t[2] === 'O'),
      3,
    );
    const [outside, unknown] = wordChances(model, { words }, tags('_ B-L _ _'), 1, ['O', 'NEW']);
    expect([outside, unknown]).toEqual([
      expect.closeTo(
        sum((t) => t[1] === 'O'),
        3,
      ),
      0,
    ]);
  });
});

test('labels and names are taken as people type them', () => {
  expect(parseLabels(' B-DRUG, I-DRUG;O  薬、Доза', true)).toEqual(['DRUG', '薬', 'Доза']);
  expect(['_', 'a b', 'PRP$'].map((label) => !labelProblem(label))).toEqual([false, false, true]);
  expect(['../x', 'nul', 'лекарства 2'].map((name) => !nameProblem(name))).toEqual([
    false,
    false,
    true,
  ]);
});
