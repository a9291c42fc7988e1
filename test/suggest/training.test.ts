import { declaring } from '../../src/annotation/editing/relabel';
import { expect, test } from 'vitest';
import { EntryReceiver, EntrySender } from '../../src/suggest/entry-sync';
import { survey } from '../../src/suggest/survey';
import { isTrainable, learn, trainingSetOf } from '../../src/suggest/training';
import { loadModelFile } from '../../src/files/models';
import { decode } from '../../src/models/decode';
import { STORE, Window } from '../annotation/support';

const TEXT = `The nurse gave aspirin at noon. We gave warfarin after lunch.
She was given heparin and the pain eased. The doctor gave insulin at night.

He slept after lunch. They gave aspirin again.`;
const marked = (...words: string[]) =>
  words.reduce((doc, word) => doc.tag(word, 'B-DRUG'), new Window(TEXT));
const storeOf = (window: Window) =>
  window.apply({ put: declaring(window.store, ['DRUG', 'DOSE']) }).store;
const trainOnStore = (store, name, resources?) => learn(trainingSetOf(store, name), resources);
const entriesOf = (documents) =>
  new EntryReceiver().take(
    finished(new EntrySender().updateFor(new Map([[STORE, new Map(Object.entries(documents))]]))),
  );

function finished<Result>(steps: Generator<undefined, Result>, onPause = () => {}): Result {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    onPause();
  }
}

test('three marked spans, with nothing accepted, suggest words like them and no others', () => {
  expect(isTrainable(storeOf(marked('aspirin', 'warfarin')))).toBe(false);
  const store = storeOf(marked('aspirin', 'warfarin', 'heparin'));
  expect(isTrainable(store)).toBe(true);
  const model = trainOnStore(store, 'drugs');
  const tagsOf = (text: string) => decode(model, { words: text.split(' ') }).tags.join(' ');
  expect(tagsOf('The doctor gave insulin at night .')).toBe('O O O B-DRUG O O O');
  expect(tagsOf('He slept after lunch .')).toBe('O O O O O');
  expect(model.info.tags).toContain('I-DOSE');
});

const documentOf = (path, text) => ({ path, file: { path, text, syntax: 'text' }, isChosen: true });

test('a survey finds the queue, the entities with their lines, and what is lost', () => {
  const doc = marked('aspirin', 'warfarin', 'heparin');
  const model = trainOnStore(storeOf(doc), 'drugs');
  const entries = entriesOf({ 'a.txt': doc.entries, 'gone.txt': [doc.entries[0]] });
  const text = TEXT.replace('We gave warfarin after lunch.', '');
  const { queue, entities, lost } = finished(
    survey(
      { documents: [documentOf('a.txt', text), { path: 'gone.txt', isChosen: false }], entries },
      [{ id: STORE, model, isEntities: true }],
      STORE,
    ),
  );
  expect(queue).toHaveLength(5);
  for (const { word } of queue) expect(text.slice(word.start, word.end)).toBe(word.text);
  expect(entities[0]).toMatchObject({ label: 'DRUG', name: 'aspirin', count: 2 });
  expect(entities[0].mentions.map(({ line, isConfirmed }) => [line, isConfirmed])).toEqual([
    [1, true],
    [4, false],
  ]);
  expect(
    lost.map(({ entry, rows, isFileGone }) => [entry.words[rows[0].at[0].start].form, isFileGone]),
  ).toEqual([
    ['warfarin', false],
    ['aspirin', true],
  ]);
});

test('a survey keeps each layer to its own files, and an English one off other languages', () => {
  const model = trainOnStore(storeOf(marked('aspirin', 'warfarin', 'heparin')), 'drugs');
  const texts = {
    'own.txt': TEXT,
    'other.txt': TEXT,
    'foreign.txt': 'Bunu ben asla yapmam. Ali dün aspirin aldı ve güzel bir kitap okudu.',
  };
  const documents = Object.entries(texts).map(([path, text]) => documentOf(path, text));
  const filesOf = (ifEnglish: string[]) => {
    const scopes = [[STORE], [], [STORE]].map((chosen) => ({ chosen, ifEnglish }));
    const layers = [{ id: STORE, model, isEntities: true }];
    const found = finished(survey({ documents, scopes, entries: new Map() }, layers, STORE));
    const spots = [
      ...found.queue.map(({ sentence }) => sentence),
      ...found.entities.flatMap(({ mentions }) => mentions),
      ...found.openings,
    ];
    return [...new Set(spots.map(({ document }) => document))].sort();
  };
  expect(filesOf([])).toEqual(['foreign.txt', 'own.txt']);
  expect(filesOf([STORE])).toEqual(['own.txt']);
});

test('with an encoder, a survey reads a bounded part of every file, and can pause all along', async () => {
  const model = await loadModelFile('en-entities');
  const documents = ['Smith', 'Jones'].map((name) =>
    documentOf(name, `Ms ${name} said that she had lived in London for years. `.repeat(3000)),
  );
  let pauses = 0;
  const { sentenceCount, readCount, entities, queue } = finished(
    survey({ documents, entries: new Map() }, [{ id: STORE, model, isEntities: true }], STORE),
    () => pauses++,
  );
  expect(sentenceCount).toBe(6000);
  expect(readCount).toBeLessThan(2000);
  expect(pauses).toBeGreaterThan(readCount);
  expect(queue.length).toBeGreaterThan(0);
  const files = entities.flatMap(({ mentions }) => mentions.map(({ document }) => document));
  expect([...new Set(files)].sort()).toEqual(['Jones', 'Smith']);
});

test('a survey moves on to other files as sentences are annotated, and keeps what is confirmed', async () => {
  const model = await loadModelFile('en-entities');
  const names = Array.from({ length: 24 }, (_, n) => `file${n}`);
  const first = new Window('We met zorbex today.').tag('zorbex', 'B-ORG');
  const surveyAfter = (annotated) => {
    const documents = names.map((name, at) =>
      documentOf(name, `${'We met Anna today. '.repeat(300)}${at ? '' : 'We met zorbex today.'}`),
    );
    const entries = entriesOf({
      file0: first.entries,
      gone: new Array(annotated).fill(first.entries[0]),
    });
    return finished(
      survey({ documents, entries }, [{ id: STORE, model, isEntities: true }], undefined),
    ).entities;
  };
  const firstFile = (entities) => entities.find(({ name }) => name === 'Anna').mentions[0].document;
  expect(firstFile(surveyAfter(0))).toBe('file0');
  const later = surveyAfter(24);
  expect(firstFile(later)).toBe('file3');
  expect(later.map(({ name }) => name)).toContain('zorbex');
});

test('sentences accepted under en-ner do not teach en-entities to miss dates', async () => {
  const base = await loadModelFile('en-entities');
  const window = new Window(
    ['Ann', 'Bob', 'Eve', 'Joe', 'Sue', 'Tom']
      .map((name) => `${name} left on 3 March 2021.`)
      .join(' '),
  );
  window.tagSet.begin({ layer: 'ner' });
  for (const { offset, tokens } of window.sentences)
    window.tagAll(offset + tokens[0].start, 'B-PER O O O O O O');
  const model = learn({ ...trainingSetOf(window.store, 'x'), model: 'en-ner' }, { base });
  const words = 'Max left on 3 March 2021 .'.split(' ');
  expect(decode(model, { words }).tags[4]).toMatch(/DATE/);
});
