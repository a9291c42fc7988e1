import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectTextOf } from '../../src/annotation/anchoring/project-text';
import { exportStore } from '../../src/annotation/exchange/export';
import { isStoreText, parseStore } from '../../src/annotation/store/read';
import { labelsOf, summaryOf } from '../../src/annotation/store/summary';
import { Disk, formatStore, mergedByGit, STORE, Window } from './support';

// Files like these are in users' repositories: never change one. A folder is named for the build that wrote it.
const fixture = (path: string) => readFileSync(join(__dirname, 'fixtures', path), 'utf8');
const OLD = 'annotations/tags.conllu';
const open = (text: string, files: object, path = 'notes/a.md') =>
  Window.start(Object.assign(new Disk(text, { ...files }), { path }), {
    syntax: path.endsWith('.md') ? 'markdown' : 'text',
  });

describe.each(['121ad44', 'ceaa9e2'])('format 1, as %s wrote it', (build) => {
  const [text, drugs] = [
    fixture(`${build}/notes/a.md`),
    fixture(`${build}/annotations/drugs.conllu`),
  ];
  // As that build showed them.
  const SHOWN =
    'aspirin/B-DRUG@16 Rest/O@63 We/O@70 gave/O@73 folic/B-DRUG@78 acid/I-DRUG@84 to/O@89 day/O@91 ./O@94';

  test('opens whole, and is not touched by reading', async () => {
    const window = await open(text, { [OLD]: drugs });
    for (const each of [window, window.reopen()]) {
      expect([each.shown, labelsOf(each.store)]).toEqual([SHOWN, ['DRUG', 'DOSE']]);
      expect(each.tokens.slice(-2)).toEqual([
        'We|gave|folic|acid|to|day|.',
        'He|left|.|She|stayed|.',
      ]);
      expect(each.reopen(`${text}\nThen came heparin.\n`).tags).toContain('heparin/B-DRUG');
      expect(each.store.setting('encoder')).toBe(build === 'ceaa9e2' ? 'none' : undefined);
    }
    expect(window.disk.files).toEqual({ [OLD]: drugs });
  });

  test('keeps the corrections of a model', () => {
    const store = parseStore(
      formatStore(parseStore(fixture(`${build}/annotations/en-upos.conllu`), OLD)),
      STORE,
    );
    expect(store.header).toEqual({ layer: 'upos', model: 'en-upos' });
    const tagged = summaryOf(store).agreed.flatMap(({ sentence }) =>
      sentence.tokens.filter(({ tag }) => tag),
    );
    expect(tagged.map((token) => `${token.text}/${token.tag}`)).toEqual([
      'Take/VERB',
      'café/NOUN',
      'left/VERB',
    ]);
  });

  test('is replaced by the first write, once that is on disk', async () => {
    const window = await open(text, { [OLD]: drugs });
    window.disk.isFull = true;
    await window.mark('5', 'DOSE').tagSet.written;
    expect([window.disk.files, window.shown]).toEqual([{ [OLD]: drugs }, SHOWN]);
    window.disk.isFull = false;
    await window.tagSet.sync();
    expect(Object.keys(window.disk.files)).toEqual([STORE, 'annotations/.gitattributes']);
    expect((await open(text, window.disk.files)).shown).toBe(SHOWN.replace(' ', ' 5/B-DOSE@26 '));
  });

  test('that turns up later is merged in, and brings back nothing that was removed or changed', async () => {
    const window = await open(text, { [OLD]: drugs });
    await window.tag('aspirin', undefined).mark('folic acid', 'DOSE').rename('notes/b.md').tagSet
      .written;
    window.disk.files[OLD] = drugs.replace(/(\tleft\t.*\t)/, '$1NE=B-DOSE|');
    await window.tagSet.sync();
    expect([window.spans, summaryOf(window.store).disputed]).toEqual([
      ['DOSE:folic acid', 'DOSE:left'],
      [],
    ]);
    await window.mark('5', 'DOSE').tagSet.written;
    expect([window.disk.files[OLD], window.reopen().spans.length]).toEqual([undefined, 3]);
  });

  test('that two branches have each migrated merges as one', async () => {
    const sides = [
      (await open(text, { [OLD]: drugs })).mark('5', 'DOSE'),
      (await open(text, { [OLD]: drugs })).tag('aspirin', undefined),
    ];
    const window = sides[0].reopen(text, mergedByGit(sides[0].stored, '', sides[1].stored));
    expect([window.spans, summaryOf(window.store).disputed]).toEqual([
      ['DOSE:5', 'DRUG:folic acid'],
      [],
    ]);
  });
});

describe('what ceaa9e2 adds to format 1', () => {
  test('multiword tokens', async () => {
    const window = await open(
      fixture('ceaa9e2/a.txt'),
      { [OLD]: fixture('ceaa9e2/annotations/words.conllu') },
      'a.txt',
    );
    expect(window.reopen().tags).toBe('Ana/N vai/V a/ADP a/DET praia/N ./P');
  });

  test('imported records export as they did, with their nested spans and relations, and a dispute stays one', () => {
    const store = parseStore(
      formatStore(parseStore(fixture('ceaa9e2/annotations/banks.conllu'), OLD)),
      STORE,
    );
    const texts = [projectTextOf('texts/in.jsonl', fixture('ceaa9e2/texts/in.jsonl'))];
    const { files, counts } = exportStore(store, texts, {
      format: 'doccano',
      withUnfinished: false,
    });
    expect([files[0].content, counts.disputed]).toEqual([fixture('ceaa9e2/banks-export.jsonl'), 1]);
  });

  test('a store that git has merged', () => {
    const base = fixture('ceaa9e2/annotations/drugs.conllu');
    const sides = ['DOSE', 'HERB'].map((label) =>
      base.replace(/(aspirin\t.*B-)DRUG/, `$1${label}`),
    );
    const [{ disputes }] = summaryOf(
      parseStore(mergedByGit(sides[0], base, sides[1]), OLD),
    ).disputed;
    expect(disputes[0].sides.map(({ keeps }) => keeps[0].label)).toEqual(['DOSE', 'HERB']);
  });
});

describe('format 1, edited by hand', () => {
  const edited = fixture('edited-by-hand.conllu');

  test('keeps its comments and columns, however it was saved', () => {
    const stored = formatStore(parseStore(edited, OLD));
    expect(stored).toMatch(/checked = with the leaflet.*Take\\ttake/);
    expect(formatStore(parseStore(`\ufeff${edited.replaceAll('\n', '\r\n')}`, OLD))).toBe(stored);
    expect(labelsOf(parseStore(edited.replace('B-DRUG', 'B-HERB'), OLD))).toEqual([
      'DRUG',
      'DOSE',
      'HERB',
    ]);
  });

  test.each([
    ['# before = Notes', '<<<<<<< HEAD', /:6:1: there is a merge conflict/],
    ['layer = ner', 'layer = x', /:2:1: expected/],
    ['2\taspirin\t_', '2\taspirin', /:11:1: expected 10 columns/],
    ['2\taspirin', '3\taspirin', /:11:1: expected word 2/],
    ['B-DRUG', 'DRUG', /:11:1: "DRUG" is not O/],
    ['# document = notes/a.md', '# x', /:10:1: the sentence has no/],
  ])('refuses %j changed to %j', (from, to, message) => {
    expect(() => parseStore(edited.replace(from, to), OLD)).toThrow(message);
  });
});

describe('format 2', () => {
  const stored = () => fixture('format-2/annotations/tags.jsonl');

  test('is written back byte for byte, and exports what was imported', () => {
    const store = parseStore(stored(), STORE);
    expect(formatStore(store)).toBe(stored());
    const names = readdirSync(join(__dirname, 'fixtures/format-2/texts'));
    const texts = names.map((name) =>
      projectTextOf(`texts/${name}`, fixture(`format-2/texts/${name}`)),
    );
    const { files } = exportStore(store, texts, { format: 'brat', withUnfinished: true });
    expect(files.find(({ name }) => name === 'bank.ann').content).toBe(
      fixture('format-2/bank.ann'),
    );
  });

  test('reads alike with a byte-order mark, CRLF, blank lines, and its lines twice or in another order', () => {
    const lines = stored().trim().split('\n');
    const variants = [
      `\ufeff${lines.join('\r\n\r\n')}`,
      stored() + stored(),
      stored().replace('"marginalia":2,"layer":"ner"', '"layer":"ner","marginalia":2'),
      lines.toReversed().join('\n'),
    ];
    expect(variants.every(isStoreText)).toBe(true);
    for (const variant of variants)
      expect(formatStore(parseStore(variant, STORE)).trim().split('\n').sort()).toEqual(
        lines.toSorted(),
      );
  });

  test('takes a label that is edited by hand for a change, and keeps added keys', () => {
    const edited = stored().replace('"span","label":"PER"', '"span","checked":true,"label":"CAT"');
    const store = parseStore(edited + stored(), STORE);
    expect([summaryOf(store).counts.get('CAT'), summaryOf(store).disputed]).toEqual([1, []]);
    expect(formatStore(store)).toContain('"checked":true');
  });

  test.each([
    ['"marginalia":2', '"marginalia":3', /:1:1: format 3 needs a newer Marginalia/],
    ['"layer":"ner"', '"layer":"x"', /:1:1: "layer" must be/],
    ['{"kind":"span"', '"kind":"span"', /:\d+:1: this is not a JSON object/],
    ['{"kind":"span"', '=======\n{"kind":"span"', /there is a merge conflict/],
    ['"kind":"span"', '"kind":"spam"', /"kind" must be/],
    ['"kind":"span"', '"kind":"link"', /a link has no "at"/],
    [/(?<="kind":"span".*),1,1\]/, ',1,99]', /its sentence has no words 1 to 99/],
    [/\{"kind":"file".*/, '', /no line of the kind "file"/],
  ])('refuses %s changed to %j', (from, to, message) => {
    expect(() => parseStore(stored().replace(from, to), STORE)).toThrow(message);
  });
});

test('two windows keep what each did, also in one sentence', async () => {
  const one = await Window.start(new Disk('Ann saw Bob. Cats sleep. Dogs bark.'));
  await one.tag('Ann', 'A').tagSet.written;
  const other = await Window.start(one.disk);
  await one.tag('saw', 'V').tag('Cats', 'N').tag('Ann', undefined).tagSet.written;
  await other.tag('Bob', 'B').tag('sleep', 'S').tagSet.written;
  await one.tagSet.sync();
  expect([one.tags, other.tags]).toEqual(new Array(2).fill('saw/V Bob/B Cats/N sleep/S'));
});

test('a file that is somebody else’s is never written', async () => {
  const window = await Window.start(new Disk('Ann left.', { [STORE]: '{"text":"mine"}\n' }));
  await window.tag('Ann', 'A').tagSet.written;
  expect([window.disk.store, window.tagSet.fault.message]).toEqual([
    '{"text":"mine"}\n',
    expect.stringContaining('not one of'),
  ]);
});
