import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { saveModelFile } from '../../src/files/models';
import { loadPlan, readTrainingFile, trainLoaded } from '../../src/files/training';
import { decode } from '../../src/models/decode';
import { writeModel } from '../../src/models/file';
import { tagText } from '../../src/models/tag';

const root = mkdtempSync(join(tmpdir(), 'marginalia-'));
afterAll(() => rmSync(root, { recursive: true }));

type Files = Record<string, string | Uint8Array>;

/** Writes a project whose training file is `models/my.train.json`, and loads it. */
async function load(settings: object | string | Uint8Array, files: Files = {}) {
  const folder = mkdtempSync(join(root, 'project-'));
  const isText = typeof settings === 'string' || settings instanceof Uint8Array;
  const all = {
    ...files,
    'models/my.train.json': isText ? settings : JSON.stringify(settings, null, 2),
  };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const plan = await readTrainingFile(join(folder, 'models/my.train.json'));
  return { folder, plan, ...(await loadPlan(plan)) };
}

const TAGGED = 'the/DET dog/NOUN barks/VERB\na/DET cat/NOUN sleeps/VERB\n';
const corpus = { 'data/pets.txt': TAGGED };
const files = ['../data/pets.txt'];

/** The same text as editors on other systems save it. */
const SAVED: [string, (text: string) => string | Uint8Array][] = [
  ['plain', (text) => text],
  ['CRLF with a byte-order mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['decomposed, with no last line end', (text) => text.normalize('NFD').trimEnd()],
];

test('paths start from the training file, and the model is the same wherever that is', async () => {
  const [first, second] = [await load({ files }, corpus), await load({ files }, corpus)];
  expect(first.plan.out).toBe(join(first.folder, 'models/my.marginalia'));
  const model = trainLoaded(first);
  expect(model.info.sources).toEqual([{ name: '../data/pets.txt', sentences: 2, tokens: 6 }]);
  expect(await writeModel(trainLoaded(second))).toEqual(await writeModel(model));
});

test('paths written on Windows work everywhere', async () => {
  const loaded = await load({ files: ['..\\data\\pets.txt'] }, corpus);
  expect(loaded.corpus.sentences).toHaveLength(2);
});

test.each(SAVED)('a word list decides unseen words: %s', async (_, save) => {
  const names = ['aspirin', 'codeine', 'insulin', 'table', 'window', 'garden'];
  const loaded = await load(
    save('{\n// Comments pass.\n"files": ["c.txt"], "wordLists": { "drugs": "drugs.txt" },\n}\n'),
    {
      'models/c.txt': names
        .map((name, at) => `take/O ${name}/${at < 3 ? 'DRUG' : 'O'} now/O\n`)
        .join(''),
      'models/drugs.txt': save('Aspirin\ncodeine \n\ninsulin\nparacétamol\n'),
    },
  );
  const model = trainLoaded(loaded);
  const tagOf = (word: string) => decode(model, { words: ['take', word, 'now'] }).tags[1];
  expect([tagOf('paracétamol'), tagOf('parachute')]).toEqual(['DRUG', 'O']);
});

test('a column is read as input', async () => {
  const rows = 'x N B-NP\nx V B-VP\n\nx V B-VP\nx N B-NP\n\n';
  const model = trainLoaded(
    await load({ files: ['c.conll'], columns: [2] }, { 'models/c.conll': rows.repeat(3) }),
  );
  const { tags } = decode(model, { words: ['y', 'y'], columns: [['V', 'N']] });
  expect(tags).toEqual(['B-VP', 'B-NP']);
});

test('a base model is found from the training file', async () => {
  await saveModelFile(join(root, 'base.marginalia'), trainLoaded(await load({ files }, corpus)));
  const loaded = await load(
    { files: ['c.txt'], base: '../../base.marginalia' },
    { 'models/c.txt': 'oh/INTJ dog/NOUN\n' },
  );
  expect(trainLoaded(loaded).info.tags).toEqual(['DET', 'NOUN', 'VERB', 'INTJ']);
});

test('the sample of tagged lines trains a model of lines', async () => {
  const loaded = await loadPlan(await readTrainingFile('media/samples/lines/faq.train.json'));
  expect(loaded.corpus.problems).toEqual([]);
  expect(trainLoaded(loaded).info).toMatchObject({
    unit: 'line',
    tags: ['answer', 'head', 'question', 'tail'],
  });
});

describe('learning without tags', () => {
  const prose = {
    'models/text/a.md': '# the dog\n\nthe dog barks\n\n```\ncode\n```\n',
    'models/text/b.txt': 'a cat sleeps\n',
  };
  const settings = { algorithm: 'em', files: ['text'], dictionary: ['words.txt'] };
  const entries = async (content: string | Uint8Array) => {
    const { context } = await load(settings, { ...prose, 'models/words.txt': content });
    return Object.fromEntries(
      [...context.dictionary!].map(([word, tags]) => [word.normalize(), tags]),
    );
  };

  test.each(SAVED)('a dictionary is read from a list: %s', async (_, save) => {
    const list =
      '# Words and their tags\nthe DET\nbarks  NOUN VERB\n\ncafé\tNOUN\nof course\tADV,INTJ\n, ,\n';
    expect(await entries(save(list))).toEqual({
      the: ['DET'],
      barks: ['NOUN', 'VERB'],
      café: ['NOUN'],
      'of course': ['ADV', 'INTJ'],
      ',': [','],
    });
  });

  test.each([
    ['a list with a line for each tag', 'saw\tN\nsaw\tV\nit\tP\n'],
    ['a list with commas', 'saw N, V\nit P\n'],
    ['word/TAG', 'saw/N it/P\nsaw/V\n'],
    ['CoNLL columns', 'saw x N\nit x P\n\nsaw x V\n'],
  ])('a dictionary is read from %s', async (_, content) => {
    expect(await entries(content)).toEqual({ saw: ['N', 'V'], it: ['P'] });
  });

  test('a word without tags is reported with its line', async () => {
    await expect(entries('the DET\ndog\n')).rejects.toThrow(/words.txt:2:1: "dog" has no tags/);
  });

  test('text and Markdown are learned from, without their markup', async () => {
    const loaded = await load(settings, { ...prose, 'models/words.txt': TAGGED });
    expect(trainLoaded(loaded).info.description).toBe(
      'Learned from 8 tokens without tags, and from a dictionary of 6 words.',
    );
    const [sentence] = tagText(trainLoaded(loaded), 'a dog sleeps');
    expect(sentence!.tokens.map(({ tag }) => tag)).toEqual(['DET', 'NOUN', 'VERB']);
  });

  test('a corpus beside the text is mixed in, unless it is listed as untagged', async () => {
    const mixed = await load(
      { algorithm: 'em', files: ['text'] },
      { ...prose, 'models/text/c.txt': TAGGED },
    );
    expect(mixed.corpus.files.at(-1)!.detected.notes.join()).toMatch(/its tags are learned from/);
    expect(trainLoaded(mixed).info.tags).toEqual(['DET', 'NOUN', 'VERB']);
    const ignored = await load(
      { algorithm: 'em', files: ['text'], untagged: files },
      { ...prose, ...corpus },
    );
    expect(ignored.corpus.files.flatMap(({ detected }) => detected.notes)).toEqual([
      'its tags are ignored, except to score the model',
    ]);
    expect(trainLoaded(ignored).info.induced).toBe(true);
  });
});

test.each([
  ['{\n"files": ["a"]\n"seed": 1}', /:3:1: not valid JSON: comma expected/],
  ['{\n"epoch": 3}', /:2:1: "epoch" is not known/],
  ['{\n"files": "a"}', /:2:1: "files" must be Array/],
  ['{"seed": 1,\n"seed": 2}', /:2:1: "seed" is given twice/],
  ['{\n"format": "xml"}', /:2:1: "format" must be/],
  ['{"algorithm": "hmm",\n"l2": 1}', /:2:1: The option "l2" does not apply to hmm/],
  ['{\n"dictionary": ["a"]}', /:2:1: The option "dictionary" does not apply to crf/],
  ['{"features": ["default",\n"sufix3"]}', /:2:1: .*no attribute "sufix3"/],
  ['{"features": [\n"column2"]}', /:2:1: .*column 2 is not among "columns"/],
  ['{"features": [\n"list:drugs"]}', /:2:1: .*no word list "drugs"/],
  ['{"wordLists": {\n"my list": "a"}}', /:2:1: a word list's name/],
  ['{"files": ["gone.txt"]}', /gone.txt: cannot read: no such file/],
  ['{}', /no files to train on/],
])('%j is refused with its cause', async (text, message) => {
  await expect(load(text)).rejects.toThrow(message);
});

test.each([
  [{ columns: [3] }, /column 3 holds the tags/],
  [{ columns: [7] }, /c.conll:1:1: the model reads column 7/],
  [{ files: ['c.conll', 'lines.txt'] }, /one model cannot learn both/],
  [{ files: ['prose.md'] }, /no tagged sentences/],
])('%j does not fit the corpus', async (settings, message) => {
  const project = {
    'models/c.conll': 'a N B-NP\nb V B-VP\n',
    'models/lines.txt': '<head>A\n<tail>B\n',
    'models/prose.md': 'Only prose.\n',
  };
  await expect(
    load({ files: ['c.conll'], ...settings }, project).then(trainLoaded),
  ).rejects.toThrow(message);
});
