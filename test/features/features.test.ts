import fc from 'fast-check';
import { expect, it } from 'vitest';
import { attributeNamed, spellingOf } from '../../src/features/attributes';
import { findHash } from '../../src/features/hash';
import { expandTemplates } from '../../src/features/presets';
import { shapeOf, wordClassOf } from '../../src/features/spelling';
import { describeFeature, parseTemplates } from '../../src/features/templates';
import { buildWordList } from '../../src/features/word-list';
import { trainModel } from '../../src/learning/train';
import { decode } from '../../src/models/decode';
import { tagText } from '../../src/models/tag';
import { toySentences } from '../support/toy-corpus';

it.each(
  Object.entries({
    twoDigitNum: '90',
    fourDigitNum: '1990',
    containsDigitAndAlpha: 'A8956-67',
    containsDigitAndDash: '09-96',
    containsDigitAndSlash: '11/9/89',
    containsDigitAndComma: '23,000.00',
    containsDigitAndPeriod: '1.00',
    othernum: '456789',
    allCaps: 'BBN',
    capPeriod: 'M.',
    initCap: 'Sally',
    lowercase: 'can',
    other: ',',
  }),
)('puts in class %s the word %s', (name, word) => expect(wordClassOf(word, false)).toBe(name));

it('has a class for first words, after those of numbers and capitals', () => {
  expect(['Sally', 'BBN'].map((word) => wordClassOf(word, true))).toEqual(['firstWord', 'allCaps']);
});

it.each([
  ['shape', 'McCoy-12', 'XxXx-d'],
  ['shape', 'Ελλάδα', 'Xx'],
  ['shape', 'हिन्दी', 'o'],
  ['shape', '€5→👍🏽…', '$d±☺·'],
  ['lower', 'DON’T', "don't"],
  ['suffix2', '𐐀𐐁𐐂', '𐐩𐐪'],
  ['prefix1', '𐐀𐐁𐐂', '𐐨'],
  ['suffix4', 'cat', undefined],
  ['ending4', 'cat', 'cat'],
  ['digits', '12:45', '00:00'],
  ['case', 'iPod', 'mixed'],
])('reads the %s of %s', (name, word, value) =>
  expect(attributeNamed(name).read(spellingOf(word))).toBe(value),
);

it('takes templates however they are spelled, and names their features', () => {
  const templates = parseTemplates({
    templates: ['lower[+1] + suffix2', 'lower[1]+suffix2[0]'],
    wordLists: new Map(),
    columns: [],
  });
  expect(templates).toHaveLength(1);
  expect(
    [0, 1].map((at) => describeFeature(templates[0], { words: ['Dogs', 'Bark'] }, at)),
  ).toEqual(['lower[+1]=bark + suffix2=gs', 'lower[+1]=⟨end⟩ + suffix2=rk']);
});

it('matches the longest phrase, in any case and either tokenization', () => {
  const list = buildWordList([
    ['New York', 'city'],
    ['new york times', 'paper'],
    ['York', 'town'],
    ['Winston-Salem', 'city'],
  ]);
  const marks = (text) => list.markPhrases(text.split(' '));
  expect(marks('new New York Times york')).toEqual(['', 'B-paper', 'I-paper', 'I-paper', 'B-town']);
  expect(marks('Winston - Salem Winston-Salem new')).toEqual([
    'B-city',
    'I-city',
    'I-city',
    'B-city',
    '',
  ]);
});

it('tags alike before and after its word cache has overflowed', () => {
  const model = trainModel(toySentences(50));
  const text = 'The old fish saw a greenish light.';
  const before = tagText(model, text, { probabilities: 'all' });
  const words = Array.from(
    { length: 100_000 },
    (_, index) => `q${String(index).replace(/\d/g, (digit) => 'bcdfghjklm'[digit])}`,
  );
  expect(decode(model, { words }, { marginals: true }).marginals.every(Number.isFinite)).toBe(true);
  const tokens = tagText(model, words.join(' ')).flatMap((sentence) => sentence.tokens);
  expect(words.every((word, index) => tokens[index].text === word)).toBe(true);
  expect(tagText(model, text, { probabilities: 'all' })).toEqual(before);
});

it('finds a hash among any sorted ones', () => {
  const hashes = fc.oneof(fc.integer(), fc.integer({ min: -50, max: 50 }));
  fc.assert(
    fc.property(fc.uniqueArray(hashes, { size: 'large' }), hashes, (values, other) => {
      const sorted = Int32Array.from(values).sort();
      for (const hash of [other, ...sorted])
        expect(findHash(sorted, hash)).toBe(sorted.indexOf(hash));
    }),
  );
});

it('gives ASCII letters the shape of any other letters', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('a', 'z', 'A', 'Z', '1') }), (word) => {
      expect(shapeOf(word)).toBe(shapeOf(word.replace(/[a-z]/g, 'é').replace(/[A-Z]/g, 'É')));
    }),
  );
});

it('gives each of a listed word’s values to its own template', () => {
  const wordLists = new Map([['drugs', buildWordList([['Aspirin', 'analgesic\toral']])]]);
  const templates = parseTemplates({
    templates: ['list:drugs', 'list:drugs.2', 'list:drugs.3'],
    wordLists,
    columns: [],
  });
  expect(templates.map((template) => describeFeature(template, { words: ['aspirin'] }, 0))).toEqual(
    ['list:drugs=analgesic', 'list:drugs.2=oral', 'list:drugs.3=⟨none⟩'],
  );
  expect(expandTemplates(['list:drugs.2[1]'], [], ['drugs'])).toEqual(['list:drugs.2[1]']);
});
