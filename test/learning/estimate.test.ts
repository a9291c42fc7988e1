import { expect, it } from 'vitest';
import { range } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { finish } from '../../src/base/steps';
import { estimateScore } from '../../src/learning/estimate';
import { evaluateModel } from '../../src/learning/evaluate';
import { describeEstimate } from '../../src/views/estimate';
import { tagged } from '../support/toy-corpus';
import { modelOfScores } from './support';

/** A word spells the log odds that it is an entity. The model is twice as sure as it should be. */
const model = modelOfScores(['O', 'B-X'], (word) => [0, 2 * Number(word)], { scheme: 'iob2' });

/** Sentences whose words' log odds are within ±`ease`. */
function sentencesOf(count, ease, seed) {
  const random = new Random(seed);
  return range(count).map(() => ({
    tokens: range(6).map(() => {
      const odds = ease * (2 * random.fraction() - 1);
      return {
        text: odds.toFixed(2),
        tag: random.fraction() < 1 / (1 + Math.exp(-odds)) ? 'B-X' : 'O',
      };
    }),
  }));
}

const estimate = (sentences, unseen?, train = () => model) =>
  finish(estimateScore(sentences, { isOfSpans: true, train, unseen }));
const trueScore = (sentences) => evaluateModel(model, sentences).entities.f1;

it('is the plain F1 of the held-out sentences where there is no other text', () => {
  const sentences = sentencesOf(40, 3, 1);
  expect(estimate(sentences).score.likely).toBeCloseTo(trueScore(sentences), 9);
});

it('has a range that mostly holds the truth, and narrows with more sentences', () => {
  const truth = trueScore(sentencesOf(5000, 3, 99));
  const scores = range(20).map((seed) => estimate(sentencesOf(20, 3, seed)).score);
  expect(scores.filter(({ low, high }) => low < truth && truth < high).length).toBeGreaterThan(15);
  const { low, high } = estimate(sentencesOf(400, 3, 1)).score;
  expect(high - low).toBeLessThan(0.6 * (scores[0].high - scores[0].low));
});

it('allows for hard sentences having been picked', () => {
  const [hard, usual] = [sentencesOf(150, 1.5, 1), sentencesOf(1000, 5, 2)];
  const untagged = usual.map(({ tokens }) => ({ tokens: tokens.map(({ text }) => ({ text })) }));
  expect(estimate(hard).score.high).toBeLessThan(trueScore(usual) - 0.05);
  expect(Math.abs(estimate(hard, untagged).score.likely - trueScore(usual))).toBeLessThan(0.03);
});

it('judges each finished sentence by a model that has not seen it, and no unfinished one', () => {
  const [finished, [begun]] = [sentencesOf(20, 3, 1), tagged('1/B-X 2')];
  const trainings = [];
  const found = estimate(
    [...finished, begun],
    [],
    (sentences) => (trainings.push(sentences), model),
  );
  expect(found.sentences).toBe(20);
  for (const sentence of finished)
    expect(trainings.filter((each) => !each.includes(sentence))).toHaveLength(1);
  expect(trainings.every((each) => each.includes(begun))).toBe(true);
});

it('does not count spans of a type that the sentences leave unlabelled', () => {
  const scoresOf = (word) => ({ Ana: [0, 9, 0], May: [0, 0, 9] })[word] ?? [9, 0, 0];
  const train = () => modelOfScores(['O', 'B-PER', 'B-DATE'], scoresOf, { scheme: 'iob2' });
  const sentences = tagged(...range(20).map((day) => `Ana/B-PER May/O ${day}/O`));
  const scoreOf = (unjudged) =>
    finish(estimateScore(sentences, { isOfSpans: true, train, unjudged })).score.likely;
  expect([scoreOf([]), scoreOf(['DATE'])]).toEqual([2 / 3, 1]);
});

it('shows no number for too few entities, and never a faultless one', () => {
  const few = estimate(tagged('5/B-X', ...range(30).map(() => '-5/O')));
  expect(describeEstimate(few)).toEqual({
    summary: 'Too few entities for a score',
    method:
      'A score needs 10 sentences and 15 entities. So far there is 1 entity in 31 finished sentences.',
  });
  const faultless = estimate(tagged(...range(20).map((at) => `5.0${at}/B-X`)));
  expect(describeEstimate(faultless).summary).toBe('Entity F1 about 91 to 100 %');
});
