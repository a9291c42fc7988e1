import { expect, test } from 'vitest';
import { closestPattern, fitsPattern, renamedPath } from '../../src/base/path-pattern';

test.each([
  ['czech', 'czech/a/b.txt', true],
  ['./czech/', 'czech/b.txt', true],
  ['czech', 'czechia/b.txt', false],
  ['czech', 'old/czech/b.txt', false],
  ['texts\\a (1).txt', 'texts/a (1).txt', true],
  ['*.he.txt', 'a/b/c.he.txt', true],
  ['*.he.txt', 'a/the.txt', false],
  ['texts/*.md', 'texts/a/b.md', false],
  ['texts/**/*.{md,txt}', 'texts/b.txt', true],
  ['**/cs', 'a/b/cs/d.txt', true],
  ['ch?.txt', 'ch12.txt', false],
  ['[draft]/*.txt', '[draft]/.a.txt', true],
  ['[draft]/*.txt', 'd/a.txt', false],
])('%s on %s: %s', (pattern, path, fits) => {
  expect(fitsPattern(pattern, path)).toBe(fits);
});

test('the pattern that spells out most counts, in any order', () => {
  const patterns = ['**', 'texts/cs', 'texts', 'other/longer/path'];
  for (const each of [patterns, patterns.toReversed()])
    expect(closestPattern(each, 'texts/cs/a.txt')).toBe('texts/cs');
  expect(closestPattern(['texts'], 'a.txt')).toBeUndefined();
});

test.each([
  ['models/a.marginalia', 'old/models/a.marginalia'],
  ['./models\\a.marginalia', 'old/models/a.marginalia'],
  ['models/**/*.txt', 'old/models/**/*.txt'],
  ['models', 'old/models'],
  ['models-2/a.marginalia', 'models-2/a.marginalia'],
])('once its folder is moved, %s is %s', (path, renamed) => {
  expect(renamedPath(path, [['models', 'old/models']])).toBe(renamed);
});
