import { expect, it } from 'vitest';
import { range, sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { fitTemperature } from '../../src/learning/calibrate';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { toySentences } from '../support/toy-corpus';
import { modelOfScores } from './support';

/** Each word lists its scores, and its tag is drawn from softmax(scores / temperature). */
const model = modelOfScores(['A', 'B', 'C'], (word) => word.split(',').map(Number));

function simulate(temperature, sentences) {
  const random = new Random(7);
  const token = () => {
    const scores = range(3).map(() => 8 * temperature * random.fraction());
    const weights = scores.map((score) => Math.exp(score / temperature));
    let left = random.fraction() * sum(weights);
    return { word: scores.join(), tag: weights.findIndex((weight) => (left -= weight) < 0) };
  };
  return range(sentences).map(() => {
    const tokens = range(10).map(token);
    return { words: tokens.map(({ word }) => word), tags: tokens.map(({ tag }) => tag) };
  });
}

it.each([0.2, 1, 3, 12])('recovers a temperature of %d', (temperature) => {
  const fitted = fitTemperature(model, simulate(temperature, 800));
  expect(Math.abs(Math.log(fitted / temperature))).toBeLessThan(0.1);
});

it('passes over untagged tokens', () => {
  const partly = simulate(3, 1200).map(({ words, tags }) => ({
    words,
    tags: tags.map((tag, position) => (position % 2 ? tag : -1)),
  }));
  expect(Math.abs(Math.log(fitTemperature(model, partly) / 3))).toBeLessThan(0.1);
});

it.each([1, 1.4])('keeps a temperature of %d with no mistake to go by', (temperature) => {
  const tempered = { ...model, info: { ...model.info, temperature } };
  expect(fitTemperature(tempered, [{ words: ['2,0,0'], tags: [0] }])).toBe(temperature);
});

it.each(['crf', 'hmm', 'memm', 'perceptron'] as const)(
  'gives a trained %s probabilities that hold on new sentences',
  (algorithm) => {
    const trained = trainModel(toySentences(1500), { algorithm });
    expect(trained.info.report.calibrated).toBe(true);
    expect(evaluateModel(trained, toySentences(1000, 2)).calibration.error).toBeLessThan(0.025);
  },
);
