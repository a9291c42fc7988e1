import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { replaceFile } from '../../src/files/replace';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'marginalia-replace-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const replace = (expected: string | undefined, text: string) =>
  replaceFile(
    join(folder, 'a.conllu'),
    expected === undefined ? undefined : Buffer.from(expected),
    Buffer.from(text),
  );

test('of windows that write at the same moment, one wins and the others are told', async () => {
  expect(await replace(undefined, 'old')).toBe(true);
  const outcomes = await Promise.all(['a', 'b', 'c'].map((text) => replace('old', text)));
  expect(outcomes.filter(Boolean)).toHaveLength(1);
  expect(readFileSync(join(folder, 'a.conllu'), 'utf8')).toBe('abc'[outcomes.indexOf(true)]);
  expect(await replace(undefined, 'new')).toBe(false);
  expect(readdirSync(folder)).toEqual(['a.conllu']);
});

test('the lock of a window that crashed is taken over', async () => {
  const lock = join(folder, '.a.conllu.locked');
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  expect(await replace(undefined, 'new')).toBe(true);
  expect(readdirSync(folder)).toEqual(['a.conllu']);
});
