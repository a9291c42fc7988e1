// Ways in which annotations were once lost.
import { summaryOf } from '../../src/annotation/store/summary';
import { posix, win32 } from 'node:path';
import { describe, expect, test } from 'vitest';
import { knownSpellingOf } from '../../src/annotation/store/paths';
import { storePathOf } from '../../src/files/project-folder';
import { copyAnnotations } from '../../src/project/save-as';
import { Disk, STORE, Window } from './support';

const TEXT = 'It was late at night. The nurse gave him aspirin today. Then he slept well.';
const open = (text = TEXT) => Window.start(new Disk(text));
async function reopened(window: Window) {
  await window.tagSet.written;
  return Window.start(window.disk);
}

test('tags given to unsaved text survive a revert, and so do those from before', async () => {
  const window = (await open()).tag('aspirin', 'DRUG');
  window.replace('late', 'early').replace('gave', 'sold').tag('nurse', 'ROLE');
  expect((await reopened(window)).tags).toBe('nurse/ROLE aspirin/DRUG');
  expect(window.reload().tags).toBe('nurse/ROLE aspirin/DRUG');
  expect((await reopened(window)).entries.map(({ before }) => before)).toEqual([
    'It was late at night.',
  ]);
});

test('a pull that changes a word in each of two adjacent sentences loses no tag', async () => {
  const window = (await open()).tag('night', 'TIME').tag('aspirin', 'DRUG');
  window.disk.text = TEXT.replace('late', 'early').replace('gave', 'sold');
  expect((await reopened(window)).tags).toBe('night/TIME aspirin/DRUG');
  expect(window.reload().tags).toBe('night/TIME aspirin/DRUG');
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
  const doc = new Window(text).tag(text.indexOf('some aspirin') + 5, 'DRUG');
  const now = text.replace('some aspirin. Nurses', 'some more aspirin. Nurses then');
  expect(doc.reopen(now).shown).toBe(`aspirin/DRUG@${now.indexOf('more') + 5}`);
});

test('a sentence that is replaced gives no tag to one with its words in another order', () => {
  const doc = new Window('Doctors twice sold him cold tea today.').tag('Doctors', 'ROLE');
  expect(doc.replace(doc.text, 'Nurses left.\nDoctors cold him too.').shown).toBe('');
});

test('a deleted sentence gives no tag to one half like it, further on', () => {
  const start = 'Nurses water tea aspirin daily her sold. ';
  const window = new Window(`${start}Nurses some her today took it.\n\n`).tag(start.length, 'ROLE');
  const now = `${start}Nurses late water aspirin took them.\n\nNurses late gave today one more took.\n\n`;
  expect(window.reopen(now).shown).toBe('');
});

test('two windows that tag one word in two wordings of a sentence keep both tags', async () => {
  const one = (await open()).tag('nurse', 'ROLE');
  const other = await reopened(one);
  await one.tag('aspirin', 'DRUG').tagSet.written;
  await other.replace('gave', 'sold').tag('aspirin', 'FOOD').tagSet.written;
  expect(one.disk.store.match(/DRUG|FOOD/g).sort()).toEqual(['DRUG', 'FOOD']);
});

test('a tag that cannot be written is not shown, and is written once there is room', async () => {
  const window = await open();
  window.disk.isFull = true;
  await window.tag('aspirin', 'DRUG').tagSet.written;
  expect([window.shown, window.tagSet.fault.message]).toEqual(['', `${STORE}: the disk is full`]);
  window.disk.isFull = false;
  await window.tagSet.sync();
  expect([window.tags, (await reopened(window)).tags]).toEqual(['aspirin/DRUG', 'aspirin/DRUG']);
});

test('Save As gives the new file the tags on screen, and leaves the old file its own', async () => {
  const window = (await open()).tag('aspirin', 'DRUG').replace('gave', 'sold');
  copyAnnotations(window.project, window.annotated, 'b.txt');
  expect((await reopened(window)).tags).toBe('aspirin/DRUG');
  Object.assign(window.disk, { path: 'b.txt', text: window.text });
  const copy = await reopened(window);
  expect([copy.tags, copy.annotated.anchors.all[0].state]).toEqual(['aspirin/DRUG', 'exact']);
});

test('Save As over an annotated file keeps that file’s tags, takes links along, and can be undone', () => {
  const window = new Window(TEXT)
    .mark('nurse', 'ROLE')
    .mark('aspirin', 'DRUG')
    .link('ROLE', 'gives', 'DRUG');
  const target = window.beside('b.txt', 'Take two ibuprofen.').mark('ibuprofen', 'PILL');
  copyAnnotations(window.project, window.annotated, 'b.txt');
  const copy = target.reopen(TEXT);
  expect([copy.spans, target.reopen().spans]).toEqual([
    ['ROLE:nurse', 'DRUG:aspirin'],
    ['PILL:ibuprofen'],
  ]);
  const { rows, links } = copy.entries.find((entry) => entry.links.length > 0);
  expect(links[0].ends.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
  window.undo();
  expect([target.reopen(TEXT).spans, target.reopen().spans, window.spans.length]).toEqual([
    [],
    ['PILL:ibuprofen'],
    2,
  ]);
});

test.each(['gave', 'aspirin', 'today', 'The nurse gave'])(
  'an edit of “%s”, a save and an undo leave an accepted sentence accepted',
  (words) => {
    const window = new Window(TEXT).mark('him aspirin', 'DRUG').accept('nurse');
    const { tags } = window;
    window.replace(words, 'xyz').save();
    expect(summaryOf(window.store).finished).toBe(0);
    for (const each of [window.reopen(), window]) {
      expect(each.replace('xyz', words).tags).toBe(tags);
      expect([each.save().entries.length, summaryOf(each.store).finished]).toEqual([1, 1]);
    }
  },
);

test('what is left of a span that has lost a word is not taken for no entity', () => {
  const window = new Window(TEXT)
    .mark('him aspirin', 'DRUG')
    .accept('nurse')
    .replace('aspirin', 'tea');
  for (const each of [window, window.reopen(), window.save().reopen()])
    expect(each.tags).toBe('The/O nurse/O gave/O today/O ./O');
});

test('redo after a rename puts the tag into the renamed file', () => {
  const window = new Window(TEXT).tag('aspirin', 'DRUG').undo().rename('b.txt').redo();
  expect([window.tags, [...window.store.documents.keys()]]).toEqual(['aspirin/DRUG', ['b.txt']]);
});

test('undo works across an edit and a save', () => {
  const window = new Window(TEXT)
    .tag('aspirin', 'DRUG')
    .tag('aspirin', 'FOOD')
    .replace('gave', 'sold')
    .save();
  expect([window.undo().tags, window.undo().tags, window.redo().tags]).toEqual([
    'aspirin/DRUG',
    '',
    'aspirin/DRUG',
  ]);
  expect(window.entries.map(({ words }) => words[2].form)).toEqual(['sold']);
});

test('a tag keeps its place in an edited sentence while one that it touches is corrected', () => {
  const window = new Window('We ran.We sat.We hid.Ann took aspirin.').tag('aspirin', 'DRUG');
  window.edit(25, 25, 'never ').tag('ran', 'VERB');
  expect(window.tags).toBe('ran/VERB aspirin/DRUG');
});

test('a span that has lost a word does not take it from a sentence like its own', () => {
  const rest = ' Nurses sold cold tea today. Doctors ';
  const window = new Window(`Doctors today gave them some.${rest}gave him water.`);
  window.mark('today gave them', 'ACT').save();
  expect(
    window.reopen(`Doctors today gave her some.${rest}now today gave them some.`).spans,
  ).toEqual([]);
  window.edit(19, 23, 'her');
  window.edit(window.text.length - 15, window.text.length, 'now today gave them some.');
  expect(window.spans).toEqual([]);
});

test('a sentence that was alone in its file lends no tag to one that is merely like it', () => {
  const window = new Window('Doctors daily tea water 5mg. ').tag('tea', 'DRINK').save();
  expect(window.reopen('Ann soon gave 猫 him tea 5mg. ').tags).toBe('');
});

test('a sentence comes back although its full stop was taken for another’s', () => {
  const [own, rest] = ['Doctors came late today.\n', 'Nurses gave him some.\n'];
  const window = new Window(own + rest).tag('late', 'ADV');
  for (const text of [`They all ran off.\nWe sat.\n${rest}`, `${own}We sat.\n${rest}`])
    window.edit(0, window.text.length, text);
  expect(window.tags).toBe('late/ADV');
});

test('a deleted last sentence lends no tag to the one in its place', () => {
  const first = 'Ann met them twice. ';
  const window = new Window(`${first}Ann then soon sold tea.`).tag('sold', 'VERB').save();
  expect(window.reopen(`${first}Ann never sold him any cold water.`).tags).toBe('');
});

test('any label can be stored', () => {
  const label = 'a\tb\n"c"\u2028';
  expect(new Window(TEXT).mark('aspirin', label).reopen().spans).toEqual([`${label}:aspirin`]);
});

describe('words that are cut and pasted', () => {
  const marked = () =>
    new Window(TEXT)
      .mark('nurse', 'ROLE')
      .mark('him aspirin', 'DRUG')
      .link('ROLE', 'gives', 'DRUG');

  test('take their spans and links to another sentence', () => {
    const window = marked()
      .replace(' him aspirin', '')
      .replace(' well', ' well')
      .edit(11, 11, ' him aspirin');
    for (const each of [window, window.save().reopen()])
      expect(each.spans).toEqual(['DRUG:him aspirin', 'ROLE:nurse']);
    expect(window.entries.map(({ isFormer, links }) => [isFormer, links.length])).toEqual([
      [undefined, 0],
      [undefined, 1],
    ]);
  });

  test.each([
    ['him aspirin', 'him\r\n  aspirin', ['ROLE:nurse']],
    ['The nurse gave him aspirin today. ', 'The nurse gave him aspirin today. ', []],
  ])('take them to another file: %s', (cut, pasted, left) => {
    for (const isSavedFirst of [true, false]) {
      const source = marked().replace(cut, '');
      if (isSavedFirst) source.save();
      const target = source.beside('b.txt', 'Give  now.').edit(5, 5, pasted);
      expect(target.spans.at(-1)).toMatch(/^DRUG:him\s+aspirin$/);
      target.save();
      expect([source.save().reopen().spans, target.reopen().spans]).toEqual([left, target.spans]);
      expect(target.spans).toHaveLength(2 - left.length);
    }
  });

  test('leave them where they were if the cut is undone, or nothing is saved', () => {
    const source = marked().replace('him aspirin', '');
    const target = source.beside('b.txt', 'Give  now.').edit(5, 5, 'him aspirin');
    expect([target.spans.length, source.reopen(TEXT).spans.length]).toEqual([1, 2]);
    source.replace('gave ', 'gave him aspirin');
    expect([source.spans.length, target.save().spans]).toEqual([2, []]);
  });

  test('are not followed by half a span', () => {
    expect(marked().replace('aspirin', '').edit(0, 0, 'aspirin ').save().spans).toEqual([
      'ROLE:nurse',
    ]);
  });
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
    const documents = (isCaseBlind) => {
      const { project, store } = new Window(TEXT).tag('aspirin', 'DRUG');
      expect(knownSpellingOf('A.TXT', [store])).toBe('a.txt');
      Object.assign(project, { isCaseBlind }).rename('A.TXT', 'A.txt');
      return [...store.documents.keys()];
    };
    expect([documents(true), documents(false)]).toEqual([['A.txt'], ['a.txt']]);
  });
});
