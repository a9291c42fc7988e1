import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { assignColors, cssOf } from '../../src/views/colors';
import { ENTITY_TYPES, PARTS_OF_SPEECH } from '../../src/views/tag-names';
import { tagSetOf } from './fixtures';

test('names the tags of familiar tag sets', () => {
  expect(tagSetOf('NN VBZ DT').nameOf('VBZ')).toBe('verb, 3rd person singular present');
  const entities = tagSetOf('O B-PER I-PER B-DRUG', 'iob2');
  expect(entities.labels).toEqual(['PER', 'DRUG']);
  expect(['O', 'B-PER', 'I-DRUG', 'PER', 'DRUG'].map(entities.nameOf)).toEqual([
    'not an entity',
    'person, first word',
    'DRUG, later word',
    'person',
    undefined,
  ]);
});

test('does not guess at a tag that only looks familiar', () => {
  const tagSet = tagSetOf('IN OUT constructor');
  expect(tagSet.title).toBe('Word tags');
  expect(tagSet.labels.map(tagSet.nameOf)).toEqual([undefined, undefined, undefined]);
});

test.each([
  ['at', 'article', 'determiner'],
  ['nns$-tl-hl', 'noun, plural, possessive, in a title, in a headline', 'noun'],
  ['pp$$', 'possessive that stands alone (mine, ours)', 'pronoun'],
  ['bez*', '“is”, negated', 'auxiliary'],
  ['*-hl', '“not”, in a headline', 'adverb'],
  ['---hl', 'dash, in a headline', 'punctuation'],
  ['wrb+dod*', 'wh-adverb + “did”, negated', 'adverb'],
  ['fw-in+at-tl', 'foreign word: preposition + article, in a title', 'other'],
  ['vb-nc', 'verb, base form or plain present, cited as a word', 'verb'],
  ['nn+zz', undefined, undefined],
])('names Brown’s %s, in either case', (tag, name, family) => {
  for (const spell of [String, (text: string) => text.toUpperCase()]) {
    const tagSet = tagSetOf(spell(`cs nn in vbd . ${tag}`));
    expect(tagSet.title).toBe('Parts of speech');
    expect([tagSet.nameOf(spell(tag)), tagSet.familyOf(spell(tag))]).toEqual([name, family]);
  }
});

test('a tag that Brown and Penn share is named by the set that it is in', () => {
  const shared = 'DT IN JJS TO VB :';
  const namesIn = (others: string) => shared.split(' ').map(tagSetOf(`${shared} ${others}`).nameOf);
  const [brown, penn] = [namesIn('AT BEZ'), namesIn('NNP PRP')];
  expect([brown[1], penn[1]]).toEqual(['preposition', 'preposition or subordinating conjunction']);
  brown.forEach((name, at) => expect(name).not.toBe(penn[at]));
  expect(namesIn('NNP PRP VBP AT')).toEqual(penn);
  expect(tagSetOf('dt in jjs nn nnp').nameOf('jjs')).toBeUndefined();
  expect(tagSetOf('at home away').title).toBe('Word tags');
});

test('every family has a theme colour', () => {
  const declared = manifest.contributes.colors.map(({ id }) => id);
  for (const { family } of [...PARTS_OF_SPEECH.values(), ...ENTITY_TYPES.values()]) {
    expect(declared).toContain(`marginalia.${family}`);
  }
});

test('any tag set gets distinct colours, whatever its order', () => {
  const labelSets = fc.uniqueArray(fc.string(), { maxLength: 500, size: 'max' });
  fc.assert(
    fc.property(labelSets, (labels) => {
      const colors = assignColors(labels, () => undefined);
      const css = labels.map((label) => cssOf(colors.get(label), 'dark', 'text'));
      expect(new Set(css).size).toBe(labels.length);
      expect(assignColors(labels.toReversed(), () => undefined)).toEqual(colors);
    }),
    { numRuns: 20 },
  );
});

test('a label keeps its colour when another joins the tag set', () => {
  const before = tagSetOf('O B-DRUG B-DOSE', 'iob2');
  const after = tagSetOf('O B-ROUTE B-DRUG B-DOSE', 'iob2');
  expect(before.labels.map(after.colorOf)).toEqual(before.labels.map(before.colorOf));
});

test('each type of en-entities has a plain name and a theme colour of its own', () => {
  const types = 'PER ORG LOC PRODUCT WORK EVENT DATE AMOUNT'.split(' ');
  const tagSet = tagSetOf(`O ${types.map((type) => `B-${type}`).join(' ')}`, 'iob2');
  const { colors } = JSON.parse(readFileSync('package.json', 'utf8')).contributes;
  const shades = types.map((type) => {
    expect(tagSet.nameOf(type)).toMatch(/^[a-z ]+$/);
    return colors.find(({ id }) => id === `marginalia.${tagSet.colorOf(type).family}`).defaults;
  });
  for (const theme of ['dark', 'light']) {
    expect(new Set(shades.map((shade) => shade[theme])).size).toBe(types.length);
  }
});
