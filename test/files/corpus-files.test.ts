import { symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readCorpusFiles } from '../../src/files/corpus-files';
import { shown } from '../corpus/helpers';
import { scratchFolder } from './scratch';

const mixed = {
  part10: 'ten/CD\n',
  part2: 'two/CD\n',
  'sub/a.ann': 'T1\tPER 0 3\tAda\n',
  'sub/a.txt': 'Ada\n',
  'LICENSE.txt': 'Use it freely',
  'notes.txt': 'Some notes',
  'logo.png': Buffer.from([137, 80, 78, 71, 0, 0, 0, 0, 1, 2]),
  '.git/config': 'hidden/JJ',
  'en.marginalia': 'model/NN',
};

test('a folder gives its corpora in order, and names what it passes over', async () => {
  const folder = scratchFolder(mixed);
  symlinkSync(folder, join(folder, 'sub/loop'), 'junction');
  const passed = [];
  const corpus = await readCorpusFiles([folder], {
    onPassedOver: (file) => passed.push(basename(file)),
  });
  expect(shown(corpus)).toEqual(['two/CD', 'ten/CD', 'Ada/B-PER']);
  expect(passed).toEqual(['LICENSE.txt', 'logo.png', 'notes.txt']);
});

test('prose is read when it is asked for, or is all there is', async () => {
  const kept = await readCorpusFiles([scratchFolder(mixed)], { keepProse: true });
  expect(shown(kept)).toEqual(['Some/_ notes/_', 'two/CD', 'ten/CD', 'Ada/B-PER']);
  const prose = await readCorpusFiles([scratchFolder({ 'README.md': '# Hello' })]);
  expect(shown(prose)).toEqual(['Hello/_']);
});

test('a brat pair is read once when both files are named', async () => {
  const folder = scratchFolder(mixed);
  const paths = ['sub/a.ann', 'sub/a.txt'].map((name) => join(folder, name));
  expect(shown(await readCorpusFiles(paths))).toEqual(['Ada/B-PER']);
});

test('a missing file or an empty folder is named', async () => {
  const folder = scratchFolder();
  await expect(readCorpusFiles([join(folder, 'x')])).rejects.toThrow(
    'x: cannot read: no such file',
  );
  await expect(readCorpusFiles([folder])).rejects.toThrow('no files');
});

test.each([
  ['windows-1252', 'El niño pequeño comió piña y después bebió café con su mamá en la estación'],
  ['windows-1252', 'Größere Mädchen müssen für schöne Grüße über die Straße gehen'],
  ['windows-1252', 'À l’été déjà passé , où ça a été très âpre , le cœur était là'],
  [
    'windows-1250',
    'Wczoraj poszłam do księgarni żeby kupić książkę która się właśnie ukazała i przeczytałam ją',
  ],
  ['windows-1251', 'Вчера мы пошли в магазин и купили много хлеба потому что он был свежий'],
  [
    'shift_jis',
    '私 は 昨日 東京 の 本屋 で 新しい 本 を 買い まし た 。 それ は とても 面白い です',
  ],
])('%s is recognised', async (encoding, text) => {
  const tagged = text.replace(/\S+/g, '$&/NN');
  const corpus = await readCorpusFiles([scratchFolder({ a: iconv.encode(tagged, encoding) })]);
  expect(shown(corpus)).toEqual([tagged]);
  expect(corpus.files[0].detected.notes.join()).toContain('guess');
});

test('a code page that shows only late in a large file is found', async () => {
  const bytes = Buffer.from(`${'plain/JJ\n'.repeat(100_000)}caf\xe9/NN\n`, 'latin1');
  expect(shown(await readCorpusFiles([scratchFolder({ a: bytes })])).at(-1)).toBe('café/NN');
});
