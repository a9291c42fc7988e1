// Ways in which annotations were once lost.
import { posix, win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { knownSpellingOf, renamed } from '../../src/annotation/paths';
import { storePathOf } from '../../src/files/workspace';
import { Disk, Window } from './desk';
import { Doc } from './support';

const TEXT = 'It was late at night. The nurse gave him aspirin today. Then he slept well.';
const tags = (doc: Doc) => doc.shown.replace(/@\d+/g, '');
const open = (text = TEXT) => Window.start(new Disk(text));
async function reopened(window: Window) {
  await window.store.written;
  return Window.start(window.disk);
}

test('tags given to unsaved text survive a revert, and so do those from before', async () => {
  const window = (await open()).tag('aspirin', 'DRUG');
  window.replace('late', 'early').replace('gave', 'sold').tag('nurse', 'ROLE');
  expect(tags(await reopened(window))).toBe('nurse/ROLE aspirin/DRUG');
  expect(tags(window.reload())).toBe('nurse/ROLE aspirin/DRUG');
  expect((await reopened(window)).entries.map(({ before }) => before)).toEqual([
    'It was late at night.',
  ]);
});

test('a pull that changes a word in each of two adjacent sentences loses no tag', async () => {
  const window = (await open()).tag('night', 'TIME').tag('aspirin', 'DRUG');
  window.disk.text = TEXT.replace('late', 'early').replace('gave', 'sold');
  expect(tags(await reopened(window))).toBe('night/TIME aspirin/DRUG');
  expect(tags(window.reload())).toBe('night/TIME aspirin/DRUG');
});

test('new line ends leave a tag on the fourth copy of a paragraph', async () => {
  const [before, after] = ['\n', '\r\n'].map((end) => (TEXT + end + end).repeat(6));
  const fourth = (text) => text.length / 2 + TEXT.indexOf('aspirin');
  const window = (await open(before)).tag(fourth(before), 'DRUG');
  window.disk.text = after;
  expect((await reopened(window)).shown).toBe(`aspirin/DRUG@${fourth(after)}`);
  expect(window.reload().shown).toBe(`aspirin/DRUG@${fourth(after)}`);
});

test('the end of a reworded sentence is not sought in the next one', () => {
  const refrain = 'Nurses took cold water and gave aspirin.';
  const text = `${refrain} We gave them some aspirin. ${refrain} ${refrain}`;
  const doc = new Doc(text).tag(text.indexOf('some aspirin') + 5, 'DRUG');
  const now = text.replace('some aspirin. Nurses', 'some more aspirin. Nurses then');
  expect(doc.reopen(now).shown).toBe(`aspirin/DRUG@${now.indexOf('more') + 5}`);
});

test('a sentence that is replaced gives no tag to one with its words in another order', () => {
  const doc = new Doc('Doctors twice sold him cold tea today.').tag('Doctors', 'ROLE');
  expect(doc.replace(doc.text, 'Nurses left.\nDoctors cold him too.').shown).toBe('');
});

test('two windows that tag one word in two wordings of a sentence keep both tags', async () => {
  const one = (await open()).tag('nurse', 'ROLE');
  const other = await reopened(one);
  await one.tag('aspirin', 'DRUG').store.written;
  await other.replace('gave', 'sold').tag('aspirin', 'FOOD').store.written;
  expect(one.disk.store.match(/DRUG|FOOD/g).sort()).toEqual(['DRUG', 'FOOD']);
});

test('a tag that cannot be written is not shown, and is written once there is room', async () => {
  const window = await open();
  window.disk.isFull = true;
  await window.tag('aspirin', 'DRUG').store.written;
  expect([window.shown, window.store.fault.message]).toEqual(['', 'tags.conllu: the disk is full']);
  window.disk.isFull = false;
  await window.store.sync();
  expect([tags(window), tags(await reopened(window))]).toEqual(['aspirin/DRUG', 'aspirin/DRUG']);
});

test('Save As gives the new file the tags on screen, and leaves the old file its own', async () => {
  const window = (await open()).tag('aspirin', 'DRUG').replace('gave', 'sold');
  window.open.copyTo('b.txt');
  expect(tags(await reopened(window))).toBe('aspirin/DRUG');
  Object.assign(window.disk, { path: 'b.txt', text: window.text });
  const copy = await reopened(window);
  expect([tags(copy), copy.annotated.anchors[0].state]).toEqual(['aspirin/DRUG', 'exact']);
});

describe('paths', () => {
  test.each([
    [win32, 'C:\\My Work', 'c:\\My Work\\texts\\a.txt', 'texts/a.txt'],
    [win32, 'C:\\My Work\\', 'C:\\MY WORK\\Notes.txt', 'Notes.txt'],
    [win32, 'C:\\', 'C:/a.txt', 'a.txt'],
    [win32, 'C:\\work', 'D:\\work\\a.txt', undefined],
    [win32, '\\\\server\\share\\work', '\\\\SERVER\\share\\work\\a.txt', 'a.txt'],
    [posix, '/Users/me/Caf\u00e9', '/users/me/Cafe\u0301/e\u0301.txt', '\u00e9.txt'],
  ])('on a case-blind system %#', (system, root, file, path) => {
    expect(storePathOf(root, file, true, system)).toBe(path);
  });

  test('elsewhere, case tells folders apart', () => {
    expect(storePathOf('/work', '/Work/a.txt', false, posix)).toBe('../Work/a.txt');
  });

  test('a file whose name has changed its case keeps its entries', () => {
    const { entries } = new Doc(TEXT).tag('aspirin', 'DRUG');
    const documents = (from, isCaseBlind) =>
      renamed(entries, from, 'A.txt', isCaseBlind)?.map(({ document }) => document);
    expect(knownSpellingOf('A.TXT', [{ entries }])).toBe('a.txt');
    expect([documents('A.TXT', true), documents('A.TXT', false)]).toEqual([['A.txt'], undefined]);
  });
});
