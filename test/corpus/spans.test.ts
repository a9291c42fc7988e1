import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromIob2, toIob2 } from '../../src/corpus/schemes';
import { isSpanTagSet, spansOf } from '../../src/document/iob';
import { iob2Tags } from './arbitraries';

test('spans follow conlleval: a stray inside tag opens one', () => {
  expect(spansOf(['I-A', 'I-A', 'I-B', 'O', 'B-B', 'B-B', undefined, 'I-B', 'NN'])).toEqual([
    { start: 0, end: 2, type: 'A' },
    { start: 2, end: 3, type: 'B' },
    { start: 4, end: 5, type: 'B' },
    { start: 5, end: 6, type: 'B' },
    { start: 7, end: 8, type: 'B' },
  ]);
});

test.each([
  ['O B-A I-A', true],
  ['B-NP B-VP', true],
  ['B I O', true],
  ['O', false],
  ['I O', false],
  ['B-A NN', false],
  ['CC SC NA', false],
])('%s is a span tag set: %s', (tags, expected) => {
  expect(isSpanTagSet(tags.split(' '))).toBe(expected);
});

test.each(['iob1', 'bioes', 'bilou', 'start-continue'] as const)('%s loses no span', (scheme) => {
  fc.assert(
    fc.property(iob2Tags(12), (tags) => {
      expect(toIob2(fromIob2(tags, scheme), scheme)).toEqual(tags);
    }),
  );
});
