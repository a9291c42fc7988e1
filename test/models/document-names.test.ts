import { expect, it } from 'vitest';
import { decode } from '../../src/models/decode';
import { inDocuments } from '../../src/models/document-names';
import { modelOfScores } from '../learning/support';
import { tagged } from '../support/toy-corpus';

const TAGS = ['O', 'B-PER', 'B-ORG', 'I-PER'];
/** "Tesla" leans a little to a person, unless the word after it settles the matter. */
const scoresOf = (word, at, words) => {
  if (word === 'Anna') return [0, 9, 0, 0];
  if (words[at - 1] === 'Anna') return [0, 0, 0, 9];
  if (word === 'Berg') return [0, 4, 4.5, 0];
  if (word !== 'Tesla') return [9, 0, 0, 0];
  return { shares: [0, 0, 9, 0], died: [0, 9, 0, 0] }[words[at + 1]] ?? [0, 4.5, 4, 0];
};
const model = modelOfScores(TAGS, scoresOf, { scheme: 'iob2', agreement: 2 });
const firstTags = (sentences) =>
  Array.from(
    inDocuments(model, sentences),
    ([within, { tokens }]) => decode(within, { words: tokens.map(({ text }) => text) }).tags[0],
  );

it('gives a doubtful name the type that it has elsewhere in the document', () => {
  expect(firstTags(tagged('Tesla agreed'))).toEqual(['B-PER']);
  expect(firstTags(tagged('Tesla agreed', 'Tesla shares fell'))).toEqual(['B-ORG', 'B-ORG']);
});

it('lets a clear context overrule the rest of the document', () => {
  const sentences = tagged('Tesla shares fell', 'Tesla shares rose', 'Tesla died');
  expect(firstTags(sentences)).toEqual(['B-ORG', 'B-ORG', 'B-PER']);
});

it('knows a person by their last name', () => {
  expect(firstTags(tagged('Berg agreed'))).toEqual(['B-ORG']);
  expect(firstTags(tagged('Anna Berg spoke', 'Berg agreed'))).toEqual(['B-PER', 'B-PER']);
});

it('carries nothing over to the next document', () => {
  const [first, second] = tagged('Tesla shares fell', 'Tesla agreed');
  expect(firstTags([first, { ...second, startsDocument: true }])).toEqual(['B-ORG', 'B-PER']);
});
