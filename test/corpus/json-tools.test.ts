// The exports of other tools in JSON, or with it in their cells, each read with no option.
import { describe, expect, test } from 'vitest';
import { formatCorpus } from '../../src/corpus/write';
import { expectRead, problems, read, shown } from './helpers';

const text = 'Ada Byron left Baku';
const words = text.split(' ');
const tags = ['B-PER', 'I-PER', 'O', 'B-LOC'];
const TAGGED = 'Ada/B-PER Byron/I-PER left/O Baku/B-LOC';
const triples = [
  [0, 9, 'PER'],
  [15, 19, 'LOC'],
];
const spans = (make) =>
  triples.map(([start, end, type]) => make(start, end, type, text.slice(start, end)));
const results = spans((start, end, type, quoted) => ({
  id: `r${start}`,
  from_name: 'ner',
  to_name: 'body',
  type: 'labels',
  value: { start, end, text: quoted, labels: [type] },
}));
const task = { id: 7, annotations: [{ result: results }], data: { body: text, source: 'wire' } };
const tokens = (make) => words.map((word, at) => make(word, tags[at], at));

const RECORDS = {
  'Label Studio': task,
  'older Label Studio': { completions: [{ result: results }], data: { text } },
  'Label Studio with a cancelled annotation': {
    ...task,
    annotations: [{ result: results }, { result: [], was_cancelled: true }],
  },
  'Label Studio predictions': { data: { text }, predictions: [{ result: results }] },
  'JSON-MIN': {
    review: text,
    created_at: '2020-01-01T10:00:00.000000Z',
    ner: results.map(({ value }) => value),
  },
  'a spaCy pair': [text, { entities: triples }],
  'a pair with a bare list': [text, triples],
  'a spaCy Doc': {
    text,
    ents: spans((start, end, label) => ({ start, end, label })),
    sents: [{ start: 0, end: 19 }],
  },
  'older doccano': {
    text,
    annotations: spans((start_offset, end_offset, label) => ({ label, start_offset, end_offset })),
  },
  Rasa: {
    text,
    intent: 'go',
    entities: spans((start, end, entity) => ({ start, end, entity, value: 'x' })),
  },
  'an offset and a length': {
    content: text,
    mentions: spans((offset, end, category) => ({ offset, length: end - offset, category })),
  },
  'ends that are the last character': {
    text,
    entities: spans((start_idx, end, type, entity) => ({
      start_idx,
      end_idx: end - 1,
      type,
      entity,
    })),
  },
  'a dictionary of labels': {
    text,
    label: { PER: { 'Ada Byron': [[0, 8]] }, LOC: { Baku: [[15, 18]] } },
  },
  Dataturks: {
    content: text,
    annotation: spans((start, end, type, quoted) => ({
      label: [type],
      points: [{ start, end: end - 1, text: quoted }],
    })),
  },
  'spans of tokens': {
    tokens: words,
    entities: [
      { type: 'PER', start: 0, end: 2 },
      { type: 'LOC', start: 3, end: 4 },
    ],
  },
  'spans up to their last token': {
    tokens: words,
    ner: [
      [0, 1, 'PER'],
      [3, 3, 'LOC'],
    ],
  },
  'spans as lists of tokens': {
    sentence: words,
    ner: [
      { index: [0, 1], type: 'PER' },
      { index: [3], type: 'LOC' },
    ],
  },
  'words beside spans of characters': { text, tokens: words, entities: triples },
  'tags under any name': { words, gold: tags },
  'a text and its tags': { text, labels: tags.join(' ') },
  'token objects': { tokens: tokens((word, entity) => ({ word, entity })) },
  'spaCy 2': {
    id: 0,
    paragraphs: [
      { raw: text, sentences: [{ tokens: tokens((orth, ner) => ({ orth, tag: 'NN', ner })) }] },
    ],
  },
  Stanza: tokens((word, ner, at) => ({ id: at + 1, text: word, lemma: word, upos: 'X', ner })),
  DyGIE: {
    sentences: [words],
    ner: [
      [
        [0, 1, 'PER'],
        [3, 3, 'LOC'],
      ],
    ],
  },
  'a list for each field': { tokens: [words], ner_tags: [tags] },
  NLTK: tokens((word, tag) => [word, tag]),
};

describe.each(Object.entries(RECORDS))('%s', (_, record) => {
  test.each([
    ['JSON Lines', `${JSON.stringify(record)}\n${JSON.stringify(record)}\n`],
    ['a list', JSON.stringify([record, record])],
    ['an indented list', JSON.stringify([record, record], null, 2)],
    [
      'a list inside an object',
      JSON.stringify({ classes: ['PER'], all: { examples: [record, null, record] } }, null, 1),
    ],
  ])('in %s', (_, input) => {
    expectRead(input, [TAGGED, TAGGED]);
    expectRead(input, [TAGGED, TAGGED], { records: true, locate: true });
  });
});

test('a record inside an object is blamed by its own line', () => {
  const bad = [text, { entities: [[0, 99, 'X']] }];
  const input = `{"annotations": [\n${JSON.stringify([text, { entities: triples }])},\n ${JSON.stringify(bad)}\n]}`;
  expect(problems(read(input))).toEqual(['3:2: the span from 0 to 99 ends after the text']);
});

test('a list on one line that is longer than the sample is recognised', () => {
  const long = { ...task, data: { body: `${text}. ${'More words. '.repeat(7000)}` } };
  expect(shown(read(JSON.stringify([long, task]))).at(-1)).toBe(TAGGED);
});

test("Stanza's contractions give the tokens that have the tags", () => {
  const sentence = [
    { id: [1, 2], text: 'du', ner: 'O' },
    { id: 1, text: 'de', upos: 'ADP' },
    { id: 2, text: 'le', upos: 'DET' },
    { id: 3, text: 'Mans', upos: 'PROPN', ner: 'S-LOC' },
  ];
  expectRead(JSON.stringify([sentence]), ['du/O Mans/B-LOC']);
  expectRead(JSON.stringify([sentence]), ['de/ADP le/DET Mans/PROPN'], { layer: 'upos' });
});

test('a Label Studio task goes back with its id, data, names and other results', () => {
  const choice = {
    from_name: 'mood',
    to_name: 'body',
    type: 'choices',
    value: { choices: ['calm'] },
  };
  const given = [{ ...task, annotations: [{ result: [...results, choice] }] }];
  const { sentences } = read(JSON.stringify(given), { records: true });
  expect(JSON.parse(formatCorpus(sentences, 'label-studio'))).toEqual(given);
});

test("a model's tags go to Label Studio as predictions", () => {
  const sentence = { tokens: [{ text: 'Baku', tag: 'B-LOC', p: 0.75 }] };
  const [written] = JSON.parse(formatCorpus([sentence], 'label-studio'));
  expect(written.annotations).toBeUndefined();
  expect(written.predictions[0].result[0].score).toBe(0.75);
});

describe('a sentence to a row', () => {
  test.each([
    `id,tokens,ner_tags\n0,"['Ada', 'Byron', 'left', 'Baku']","['B-PER', 'I-PER', 'O', 'B-LOC']"\n`,
    `tokens,ner_tags\n"['Ada' 'Byron'\n 'left' 'Baku']",['B-PER' 'I-PER' 'O' 'B-LOC']\n`,
    `Sentence;Word_Labels\n${text};${tags.join(',')}\n`,
    `Satz;Etiketten\n${text};${tags.join(' ')}\n`,
    `${text}\t${tags.join(' ')}\n`,
    `text,entities\n${text},"[(0, 9, 'PER'), (15, 19, 'LOC')]"\n`,
    `id,text,label\n1,${text},"${JSON.stringify(results.map(({ value }) => value)).replaceAll('"', '""')}"\n`,
  ])('%j', (input) => {
    expectRead(input, [TAGGED]);
    expectRead(input, [TAGGED], { records: true });
  });

  test('words keep their quotes, spaces and commas', () => {
    const input = `tokens,tags\n"[""it's"", 'a b', ',', '\\xe9']","['X', 'X', 'Y', 'X']"\n`;
    expectRead(input, ["it's/X a b/X ,/Y é/X"]);
  });

  test('a short row has its tags where the others have theirs', () => {
    expectRead('sentence,tags\nThe dog barks,DT NN VBZ\nGo,VB\n', [
      'The/DT dog/NN barks/VBZ',
      'Go/VB',
    ]);
  });

  test('a row whose lists differ in length costs itself', () => {
    const corpus = read(`text,labels\n${text},${tags.join(' ')}\nWe left early,O O\n`);
    expect([shown(corpus), problems(corpus)]).toEqual([
      [TAGGED],
      ['3:1: the line has 3 words but 2 tags'],
    ]);
  });
});

test('Label Studio tells a task without entities from one that is not done', () => {
  const tasks = [
    { data: { text: 'Yes' }, annotations: [{ result: [] }] },
    { data: { text: 'No' }, annotations: [] },
  ];
  expectRead(JSON.stringify([...tasks, task]), ['Yes/O', 'No/_', TAGGED]);
});

test('spans in HTML are reported, not dropped', () => {
  const value = {
    start: '/p[1]',
    end: '/p[1]',
    startOffset: 0,
    endOffset: 3,
    hypertextlabels: ['PER'],
  };
  const corpus = read(
    JSON.stringify([{ data: { html: '<p>Ada</p>' }, annotations: [{ result: [{ value }] }] }]),
  );
  expect([corpus.sentences, corpus.skipped]).toEqual([[], 1]);
});

test.each(['// exported', '```json'])('%s before a list costs only itself', (line) => {
  const corpus = read(`${line}\n${JSON.stringify([task], null, 1)}`);
  expect([shown(corpus), problems(corpus)]).toEqual([[TAGGED], ['1:1: expected a JSON object']]);
});
