import { expect, test } from 'vitest';
import { withFeatures } from '../../src/corpus/feats';
import { marksOf } from '../../src/views/marks';
import { placed, tagSetOf } from './fixtures';

const NOUN = 'Case=Nom|Gender=Fem,Neut|Number[psor]=Plur|Polarity=Pos|Poss=Yes';
const features = tagSetOf(`∅ Case=Gen Case=Nom ${NOUN}`);

test('features are shown by their values, named plainly, and coloured by case', () => {
  expect(features.shortOf(NOUN)).toBe('Nom.Fem,Neut.Plur[psor].Poss');
  expect(features.nameOf(NOUN)).toBe(
    'nominative, feminine or neuter, Number[psor]=Plur, affirmative, possessive',
  );
  expect(features.colorOf(NOUN)).toBe(features.colorOf('Case=Nom'));
  expect(features.colorOf(NOUN)).not.toEqual(features.colorOf('Case=Gen'));
});

test('they join the label of the part of speech, and can be filtered one by one', () => {
  const layers = [
    { tagSet: features, tagging: { tags: [NOUN, '∅', 'Case=Gen'] } },
    { tagSet: tagSetOf('NOUN ADV'), tagging: { tags: ['NOUN', 'ADV', 'NOUN'] } },
  ];
  const labelsOf = (...only: string[]) =>
    marksOf(placed('a b c'), layers, { only: new Set(only), doubtBelow: 0 }).map(
      ({ label }) => label,
    );
  expect(labelsOf()).toEqual(['NOUN Nom·Fem,Neut·Plur[psor]·Poss', 'ADV', 'NOUN Gen']);
  expect(labelsOf('Poss=Yes')).toEqual(['Nom·Fem,Neut·Plur[psor]·Poss']);
});

test.each([
  ['Case=Nom|Number=Sing', 'case=gen', 'Case=Gen|Number=Sing'],
  ['Number=Sing', 'NumType=Card Case=Acc', 'Case=Acc|Number=Sing|NumType=Card'],
  ['Case=Nom', 'Case=', '∅'],
  ['∅', 'Tense=Past|Mood=Ind', 'Mood=Ind|Tense=Past'],
  ['Case=Nom', 'Gen', undefined],
])('%s with “%s” is %s', (tag, changes, expected) => {
  expect(withFeatures(tag, changes)).toBe(expected);
});
