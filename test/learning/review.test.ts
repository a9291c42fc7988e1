import { expect, it } from 'vitest';
import { reviewQueue } from '../../src/learning/review';
import { trainModel } from '../../src/learning/train';
import { tagged, toySentences } from '../support/toy-corpus';
import { modelOfScores } from './support';

/** Is unsure of the words that end in a question mark, and of no others. */
const model = modelOfScores(['A', 'B'], (word) => [word.endsWith('?') ? Math.log(1.5) : 8, 0]);
const orderOf = (lines, options = {}) =>
  reviewQueue(tagged(...lines), { model, ...options }).map(({ sentence }) => sentence);

it('puts the most doubt for each token first, and names the doubtful tokens', () => {
  const queue = reviewQueue(tagged('a b c', 'd e f g h i o p q r j? k?', 'l m? n'), { model });
  expect(queue.map(({ sentence, doubts }) => [sentence, doubts.length])).toEqual([
    [2, 1],
    [1, 2],
    [0, 1],
  ]);
  expect(queue[0].doubts).toEqual([{ token: 1, tag: 'A', p: expect.closeTo(0.6, 4) }]);
});

it('prefers a doubt that recurs, and then moves on to another', () => {
  const lines = ['a rare? b', 'c often? d', 'e often? f', 'g often? h'];
  expect(orderOf(lines, { limit: 2 })).toEqual([1, 0]);
});

it('leaves out near copies of a queued sentence', () => {
  const lines = [
    'a? b? c? d? e? room 12',
    'A? b? c? d? e? room 47',
    'a? b? c? d? e? room now',
    'x y z?',
  ];
  expect(orderOf(lines)).toEqual([0, 3]);
});

it('never asks about a pinned or hidden token, or a finished sentence', () => {
  const sentences = tagged('a?/A b?/B', 'c?/A d? e?');
  Object.assign(sentences[1].tokens[2], { hidden: true });
  expect(reviewQueue(sentences, { model })).toMatchObject([
    { sentence: 1, doubts: [{ token: 1 }] },
  ]);
});

it('decodes under the pins', () => {
  const trained = trainModel(toySentences(300));
  const guessFor = (line) => reviewQueue(tagged(line), { model: trained })[0].doubts[0].tag;
  expect([guessFor('fish/N saw'), guessFor('fish/N saw bears/V')]).toEqual(['V', 'N']);
});

it('covers frequent words that have no tag yet while there is no model', () => {
  const lines = [
    'odd words here',
    'the cat sat',
    'a dog ran',
    'the/D cat/N sat/V',
    'a dog',
    'dog ran far',
  ];
  const queue = reviewQueue(tagged(...lines));
  expect(queue[0]).toMatchObject({ sentence: 2, doubts: [] });
  expect(queue[1].sentence).toBe(0);
});
