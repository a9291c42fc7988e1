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
