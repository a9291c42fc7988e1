import { describe, expect, it } from 'vitest';
import { evaluateModel } from '../../src/learning/evaluate';
import { tagged } from '../support/toy-corpus';
import { modelOfScores } from './support';

/** Each word spells the tag that the model gives it, so `b/A` is an A mistaken for a B. */
const parrot = (tags, info = {}) =>
  modelOfScores(tags, (word) => tags.map((tag) => (tag === word.toUpperCase() ? 30 : 0)), info);
const entities = parrot(['B-LOC', 'B-PER', 'I-LOC', 'I-PER', 'O'], { scheme: 'iob2' });

describe('token scores', () => {
  const evaluation = evaluateModel(parrot(['A', 'B', 'C']), tagged('a/A a/A b/A B/B', 'A/B c a/Z'));

  it('counts tagged tokens only, known and unseen apart', () => {
    expect(evaluation).toMatchObject({
      sentences: 2,
      tokens: 6,
      accuracy: 3 / 6,
      known: { tokens: 4, accuracy: 2 / 4 },
      unseen: { tokens: 2, accuracy: 1 / 2 },
    });
  });

  it('scores each tag, also one that the model lacks', () => {
    expect(evaluation.tags).toEqual([
      { tag: 'A', precision: 2 / 4, recall: 2 / 3, f1: 4 / 7, support: 3 },
      { tag: 'B', precision: 1 / 2, recall: 1 / 2, f1: 1 / 2, support: 2 },
      { tag: 'Z', precision: 0, recall: 0, f1: 0, support: 1 },
    ]);
    expect(evaluation.confusions.map(({ gold, predicted }) => gold + predicted)).toEqual([
      'AB',
      'BA',
      'ZA',
    ]);
  });

  it('has no entity or many-to-one score for plain tags', () => {
    expect(evaluation).not.toHaveProperty('entities');
    expect(evaluation).not.toHaveProperty('manyToOne');
  });

  it('gives numbers, never NaN, for no sentences', () => {
    expect(JSON.stringify(evaluateModel(entities, []))).not.toContain('null');
  });
});

describe('entities, by the rules of conlleval', () => {
  it.each([
    ['an exact match', ['b-per/B-PER i-per/I-PER o/O'], 1, 1],
    ['a span that ends early', ['b-per/B-PER o/I-PER'], 0, 0],
    ['a span that runs on', ['b-per/B-PER i-per/O'], 0, 0],
    ['the wrong type', ['b-loc/B-PER i-loc/I-PER'], 0, 0],
    ['two spans joined', ['b-per/B-PER i-per/B-PER b-loc/B-LOC'], 1 / 2, 1 / 3],
    ['one span split', ['b-per/B-PER b-per/I-PER b-loc/B-LOC'], 1 / 3, 1 / 2],
    ['gold I- after O, which begins a span', ['o/O b-per/I-PER i-per/I-PER'], 1, 1],
    ['gold I- of another type, which begins a span', ['b-per/B-PER b-loc/I-LOC'], 1, 1],
    ['spans on both sides of a sentence end', ['b-per/B-PER', 'b-per/I-PER'], 1, 1],
    ['a type that the model lacks', ['b-per/B-PER o/B-ORG'], 1, 1 / 2],
  ])('%s', (_name, lines, precision, recall) => {
    expect(evaluateModel(entities, tagged(...lines)).entities).toMatchObject({ precision, recall });
  });

  it('pools the counts of all types, and does not average their scores', () => {
    const gold = tagged('b-per/B-PER b-per/B-PER b-per/B-PER o/B-LOC b-loc/O');
    expect(evaluateModel(entities, gold).entities).toMatchObject({
      f1: 3 / 4,
      support: 4,
      types: [
        { type: 'PER', f1: 1 },
        { type: 'LOC', f1: 0 },
      ],
    });
  });

  it('scores the spans of a partly tagged sentence where their tags are known', () => {
    const gold = tagged('b-per/B-PER o/O b-loc o b-loc/B-PER o/O b-per/O o');
    expect(evaluateModel(entities, gold).entities).toMatchObject({
      precision: 1 / 3,
      recall: 1 / 2,
    });
  });
});

it('scores runs of lines as segments', () => {
  const lines = parrot(['A', 'Q'], { unit: 'line' });
  const { segments } = evaluateModel(lines, tagged('q/Q a/A a/A q/Q a/A q/A a/A'));
  expect(segments).toMatchObject({ precision: 3 / 6, recall: 3 / 4 });
});

it('maps each induced tag to the gold tag that it meets most', () => {
  const induced = parrot(['S1', 'S2', 'S3'], { induced: true });
  expect(evaluateModel(induced, tagged('s1/N s1/N s1/V s2/N s3/V s3/D')).manyToOne).toBe(4 / 6);
});

it('weighs the gap between confidence and accuracy by the size of each bin', () => {
  const model = modelOfScores(['A', 'B'], (word) => [Number(word), 1 - Number(word)].map(Math.log));
  const { calibration } = evaluateModel(model, tagged('0.9/A 0.9/A 0.9/A 0.9/B 0.3/B'));
  expect(calibration.error).toBeCloseTo((4 * (0.9 - 0.75) + (1 - 0.7)) / 5, 4);
  expect(calibration.bins.map(({ tokens }) => tokens).join('')).toBe('000000000010040');
});

it('does not judge an extra type on a corpus that has none of it', () => {
  const scoresOf = (word) => ({ Ana: [0, 9, 0], May: [0, -9, Math.log(1.5)] })[word] ?? [9, 0, 0];
  const info = { scheme: 'iob2', extraTypes: ['DATE'] };
  const model = modelOfScores(['O', 'B-PER', 'B-DATE'], scoresOf, info);
  const unlabelled = evaluateModel(model, tagged('Ana/B-PER in/O May/O'));
  expect(unlabelled).toMatchObject({ accuracy: 1, entities: { f1: 1 }, unjudgedTypes: ['DATE'] });
  expect(unlabelled.calibration.error).toBeLessThan(0.001);
  const labelled = evaluateModel(model, tagged('Ana/B-PER in/O May/O', 'May/B-DATE'));
  expect(labelled.entities.f1).toBe(0.8);
  expect(labelled.unjudgedTypes).toBeUndefined();
});
