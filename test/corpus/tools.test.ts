// The exports of other tools, each read with no option.
import { describe, expect, test } from 'vitest';
import { describeDetected } from '../../src/corpus/detect';
import { formatCorpus } from '../../src/corpus/write';
import { problems, read, row, sentenceOf, shown } from './helpers';
import { SAMPLES } from './samples';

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

function expectRead(input, sentences, options = {}) {
  const corpus = read(input, options);
  expect(problems(corpus)).toEqual([]);
  expect(shown(corpus)).toEqual(sentences);
  return corpus;
}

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

  test('a row whose lists differ in length costs itself', () => {
    const corpus = read(`text,labels\n${text},${tags.join(' ')}\nWe left early,O O\n`);
    expect([shown(corpus), problems(corpus)]).toEqual([
      [TAGGED],
      ['3:1: the line has 3 words but 2 tags'],
    ]);
  });
});

test.each([
  [
    'pubtator',
    [
      'Zinc/B-Chemical and/O colds/O',
      'Zinc/O shortened/O colds/B-Disease ./O',
      'It/O tasted/O bad/O ./O',
    ],
  ],
  ['ontonotes', ['New/NNP Delhi/NNP ./.']],
  ['trees', ['Add/VB 1/2/CD ./.', 'Yes/UH']],
  ['rasa', ['fly/O to/O New/B-city York/I-city on/O Monday/B-day', 'hello/O']],
  ['opennlp', ['Ada/B-PER Byron/I-PER wrote/O ./O', 'It/O rained/O in/O Baku/B-LOC']],
  ['inline', ['AT&T/B-ORG left/O on/O May/B-DATE 3/I-DATE ./O']],
])('%s', (format, sentences) => {
  for (const input of [SAMPLES[format], SAMPLES[format].replaceAll('\n', '\r\n')])
    expect(expectRead(input, sentences).detected.format).toBe(format);
});

test('OntoNotes has entities too', () => {
  expectRead(SAMPLES.ontonotes, ['New/B-GPE Delhi/I-GPE ./O'], { layer: 'ner' });
});

test.each([
  ['<PER>Ada Byron</PER> left <LOC>Baku</LOC>\n', [TAGGED]],
  [
    '<?xml version="1.0"?>\n<corpus>\n <s><entity type="PER">Ada\n Byron</entity> left <entity type="LOC">Baku</entity></s>\n</corpus>',
    [TAGGED],
  ],
  ['Take <drug>zinc</drug> if 1 < 2.\n', ['Take/O zinc/B-drug if/O 1/O </O 2/O ./O']],
  [
    '<p>See <orgName>Bank of <placeName>Oman</placeName></orgName></p>',
    ['See/O Bank/B-orgName of/I-orgName Oman/I-orgName'],
  ],
])('inline XML %j', (input, sentences) => void expectRead(input, sentences));

test.each([
  [`${SAMPLES.opennlp}<START:PER> Ada left\n`, '4:1: <START> has no <END>'],
  ['( (S (NN a) (NN b)\n( (S (NN c) (NN d)))\n', '1:1: the tree is never closed'],
  [
    'We met <PER>Ada</PER>.\nThen <PER>Bo left.\n\nSo did <PER>Cy</PER>.\n',
    '2:1: <PER> is never closed',
  ],
  [
    SAMPLES.pubtator.replace('\t30\t35', '\t29\t34'),
    '4:1: the text has " cold" there, not "colds"',
  ],
])('a fault in %j costs only its sentence', (input, problem) => {
  const corpus = read(input);
  expect([problems(corpus), corpus.skipped]).toEqual([[problem], 1]);
  expect(corpus.sentences.length).toBeGreaterThan(0);
});

describe('WebAnno TSV', () => {
  const file = (...rows) =>
    `#FORMAT=WebAnno TSV 3.2\n#T_SP=x.type.pos.POS|PosValue\n#T_SP=webanno.custom.Term|kind\n#T_RL=webanno.custom.Link|BT_webanno.custom.Term\n\n\n#Text=ignored\n${rows.join('\n').replaceAll(' ', '\t')}\n`;
  const rows = [
    '1-1 0-3 Ada NNP PER[1] _',
    '1-2 4-9 Byron NNP PER[1] _',
    '1-3 10-12 a\\_ _ WORK\\_ART 1-1',
  ];

  test('a layer of spans comes before parts of speech, unless those are asked for', () => {
    expectRead(file(...rows), ['Ada/B-PER Byron/I-PER a_/B-WORK_ART']);
    expectRead(file(...rows), ['Ada/NNP Byron/NNP a_/_'], { layer: 'pos' });
    expect(() => read(file(...rows), { layer: 'x' })).toThrow(
      'the file has "POS.PosValue", "Term.kind"',
    );
  });

  test('neighbours stay apart, part of a token is cut off, and the longer of two stays', () => {
    const corpus = read(
      file(
        '1-1 0-1 A X P _',
        '1-2 2-3 B X P _',
        '1-3 4-9 exUSA X _ _',
        '1-3.1 6-9 USA _ L _',
        '1-4 10-11 C X O1[2]|L[3] _',
        '1-5 12-13 D X O1[2] _',
      ),
    );
    expect(shown(corpus)).toEqual(['A/B-P B/B-P ex/O USA/B-L C/B-O1 D/I-O1']);
    expect(problems(corpus)).toEqual(['12:1: "C" overlaps a span and is left out']);
  });

  test('is written with offsets in UTF-16 that run through the document', () => {
    const written = formatCorpus(['🙂/O', 'New/B-A_B York/I-A_B'].map(sentenceOf), 'webanno');
    expect(written).toContain(
      '\n\n\n#Text=🙂\n1-1\t0-2\t🙂\t_\t_\t\n\n#Text=New York\n2-1\t3-6\tNew\t*[1]\tA\\_B[1]\t\n',
    );
    expectRead(formatCorpus([sentenceOf('a/DT b/NN')], 'webanno'), ['a/DT b/NN']);
  });
});

describe('columns and pairs', () => {
  test.each([
    ['Ada|NNP|B-PER Byron|NNP|I-PER left|VBD|O Baku|NNP|B-LOC\n', [TAGGED]],
    ['Add/VB/O 1/2/CD/B-N //SYM/O\n', ['Add/O 1/2/B-N //O']],
    ['Dogs/NNS/dog barked/VBD/bark ././.\n', ['Dogs/NNS barked/VBD ./.']],
    ['a|DT cat|NN\n', ['a/DT cat/NN']],
    ['他/r  在/p  [中央/n  电台/n]nt  [//w\n', ['他/r 在/p 中央/n 电台/n [//w']],
    ['We/PRP\nleft/VBD\n\nGo/VB\non/RP\n', ['We/PRP left/VBD', 'Go/VB on/RP']],
    [
      '<doc n="1">\n<s>\nHi\tUH\thi\n<g/>\n!\tSENT\t!\nAll\tDT\tall\n</s>\n<s>\n<\tSYM\t<\n</s>\n</doc>\n',
      ['Hi/UH !/SENT All/DT', '</SYM'],
    ],
    ['雪\t名詞\t雪\n降っ\t動詞\t降る\nた\t助動詞\tた\n', ['雪/名詞 降っ/動詞 た/助動詞']],
    [
      'd1\t0\t3\tAda\tB-PER\nd1\t4\t9\tByron\tI-PER\nd1\t10\t14\tleft\tO\nd1\t15\t19\tBaku\tB-LOC\n',
      [TAGGED],
    ],
    [
      'Ada B-Given and last name\nByron I-Given and last name\nleft O\n',
      ['Ada/B-Given and last name Byron/I-Given and last name left/O'],
    ],
    ['de:Ada\tB-PER\nde:ging\tO\nde::\tO\n', ['Ada/B-PER ging/O :/O']],
    ['Mot,Étiquette\nLe,DET\nchat,NOUN\ndort,VERB\n', ['Le/DET chat/NOUN dort/VERB']],
    ['句\t词\t词性\n1\t他\tPN\n1\t走\tVV\n2\t好\tVA\n', ['他/PN 走/VV', '好/VA']],
    [row('1 Ada', 'SpaceAfter=No|Ent=B-PER') + row('2 !', 'Ent=O'), ['Ada/B-PER !/O']],
  ])('%j', (input, sentences) => void expectRead(input, sentences));

  test('another part of a token can be chosen', () => {
    const corpus = expectRead('Ada|NNP|B-PER left|VBD|O .|.|O\n', ['Ada/NNP left/VBD ./.'], {
      layer: 2,
    });
    expect(describeDetected(corpus.detected)).toBe(
      'word/TAG, parted by |, words in column 1, tags in column 2',
    );
  });
});
