import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../src/base/numbers';
import { assignFolds, copyKeyOf, crossValidation, holdOut } from '../../src/learning/split';

const sentencesOf = (words) => words.map((word) => ({ tokens: [{ text: `${word}` }] }));
const sizes = fc.integer({ min: 2, max: 3000 });

it('holds each item out once, in folds of nearly one size that are never empty', () => {
  fc.assert(
    fc.property(sizes, fc.integer({ min: 2, max: 12 }), fc.nat(), (size, count, seed) => {
      const splits = crossValidation(range(size), count, seed, String);
      const all = splits.flatMap(({ heldOut }) => heldOut);
      expect([all.length, new Set(all).size]).toEqual([size, size]);
      const share = size / splits.length;
      for (const { training, heldOut } of splits) {
        expect(new Set([...training, ...heldOut]).size).toBe(size);
        expect(training.length + heldOut.length).toBe(size);
        expect(heldOut.length).toBeGreaterThan(0);
        expect(Math.abs(heldOut.length - share)).toBeLessThanOrEqual(1 + 0.1 * share);
      }
    }),
  );
});

it('sets aside about the share that is asked for, and leaves some on each side', () => {
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 50 }), fc.nat(), (size, percent, seed) => {
      const { training, heldOut } = holdOut(sentencesOf(range(size)), percent / 100, seed);
      const wanted = (size * percent) / 100;
      expect(Math.abs(heldOut.length - wanted)).toBeLessThanOrEqual(1 + 0.1 * wanted);
      expect(Math.min(training.length, heldOut.length)).toBeGreaterThan(0);
    }),
  );
  expect(holdOut(sentencesOf([1, 2]), 0, 1).heldOut).toEqual([]);
});

it('keeps neighbours together in a large corpus, and follows the seed', () => {
  const folds = assignFolds(5000, 5, 1);
  expect(folds.filter((fold, index) => fold !== folds[index - 1]).length).toBeLessThan(250);
  expect(assignFolds(5000, 5, 1)).toEqual(folds);
  expect(assignFolds(5000, 5, 2)).not.toEqual(folds);
});

it('keeps the copies of a sentence on one side of every split, whatever their case', () => {
  const words = fc.array(fc.constantFrom(...'abcdefgABC'), { minLength: 1, maxLength: 60 });
  fc.assert(
    fc.property(words, fc.nat(), (drawn, seed) => {
      const sentences = sentencesOf(drawn);
      const splits = [
        holdOut(sentences, 0.3, seed),
        ...crossValidation(sentences, 4, seed, copyKeyOf),
      ];
      for (const { training, heldOut } of splits) {
        const learned = new Set(training.map(({ tokens }) => tokens[0].text.toLowerCase()));
        expect(heldOut.filter(({ tokens }) => learned.has(tokens[0].text.toLowerCase()))).toEqual(
          [],
        );
        expect(training.length).toBeGreaterThan(0);
        expect(training.length + heldOut.length).toBe(drawn.length);
      }
    }),
  );
});
