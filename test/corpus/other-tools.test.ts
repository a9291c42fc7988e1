import { describe, expect, test } from 'vitest';
import { formatCorpus } from '../../src/corpus/write';
import { linesOf, meaningOf, readDocs, stored, withHeading, written } from './documents';
import { expectRead, problems, read, row, sentenceOf, shown } from './helpers';

const text = 'Mia Sand saw Riga';
const TAGGED = 'Mia/B-PER Sand/I-PER saw/O Riga/B-LOC';
const spans = (itemOf) => [itemOf(0, 8, 'PER', 'Mia Sand'), itemOf(13, 17, 'LOC', 'Riga')];
const usual = spans((start, end, label) => ({ start, end, label }));
const pieces = (...all) => all.map(([entity, word, start, end]) => ({ entity, word, start, end }));

test.each(
  Object.entries({
    'a masked text that is longer': {
      out: '[PERSON_NAME] saw [CITY_NAME]',
      in: text,
      mask: spans((start, end, label, value) => ({ value, start, end, label })),
    },
    'a masked text and spans that quote nothing': {
      masked_text: '[PERSON_NAME] saw [CITY]',
      unmasked_text: text,
      spans: usual,
    },
    start_position: {
      full_text: text,
      spans: spans((a, b, type) => ({ entity_type: type, start_position: a, end_position: b })),
    },
    char_start: { text, found: spans((a, b, type) => ({ char_start: a, char_end: b, type })) },
    Comprehend: {
      Text: text,
      Entities: spans((BeginOffset, EndOffset, Type, Text) => ({
        BeginOffset,
        EndOffset,
        Type,
        Text,
      })),
    },
    'a range of its own': {
      text,
      mentions: spans((begin, end, type) => ({ span: { begin, end }, type })),
    },
    GLiNER: {
      tokenized_text: text.split(' '),
      ner: [
        [0, 1, 'PER'],
        [3, 3, 'LOC'],
      ],
    },
    Argilla: {
      fields: { title: 'Hi', body: text },
      suggestions: { names: { value: [{ start: 0, end: 3, label: 'X' }] } },
      responses: {
        mood: [{ value: 'calm' }],
        names: [{ value: usual }, { value: [], status: 'discarded' }],
      },
    },
    PubAnnotation: {
      text,
      denotations: spans((begin, end, obj) => ({ id: obj, span: { begin, end }, obj })),
    },
    'the pieces of a pipeline': {
      text,
      ner: pieces(
        ['B-PER', 'Mia', 0, 3],
        ['I-PER', 'Sand', 4, 8],
        ['B-LOC', 'Ri', 13, 15],
        ['B-LOC', '##ga', 15, 17],
      ),
    },
    'the pieces of a tokenizer': {
      tokens: ['[CLS]', 'Mia', 'Sand', 'saw', 'Ri', '##ga', '[SEP]'],
      labels: ['O', 'B-PER', 'I-PER', 'O', 'B-LOC', 'X', 'O'],
    },
  }),
)('JSON with %s', (_, record) => {
  expectRead(linesOf(record, record), [TAGGED, TAGGED]);
  expectRead(JSON.stringify([record], null, 1), [TAGGED], { records: true });
});

test("GLiNER's spans end at their last token, also where none shows it", () => {
  expectRead(linesOf({ tokenized_text: text.split(' '), ner: [[0, 1, 'PER']] }), [
    'Mia/B-PER Sand/I-PER saw/O Riga/O',
  ]);
});

test('a record of Argilla without an answer is untagged', () => {
  const record = { fields: { text: 'Hi Mia' }, responses: {}, suggestions: { ner: { value: [] } } };
  expectRead(linesOf(record), ['Hi/_ Mia/_']);
});

test.each([
  JSON.stringify({
    documents: [
      {
        id: '5',
        passages: [
          {
            offset: 0,
            text: 'Zinc & salt',
            annotations: [
              {
                id: 'a',
                infons: { type: 'Drug' },
                text: 'Zinc',
                locations: [{ offset: 0, length: 4 }],
              },
            ],
          },
          {
            offset: 13,
            sentences: [
              {
                offset: 13,
                text: 'For colds',
                annotations: [
                  { id: 'b', infons: { type: 'Ill' }, locations: [{ offset: 17, length: 5 }] },
                ],
              },
            ],
          },
        ],
        relations: [{ infons: { type: 'cures' }, nodes: [{ refid: 'a' }, { refid: 'b' }] }],
      },
    ],
  }),
  `<?xml version="1.0"?>\n<collection><source>x</source><document><id>5</id>
  <passage><offset>0</offset><text>Zinc &amp; salt</text>
    <annotation id="a"><infon key="type">Drug</infon><location offset="0" length="4"/><text>Zinc</text></annotation></passage>
  <passage><offset>13</offset><sentence><offset>13</offset><text>For colds</text>
    <annotation id="b"><infon key="type">Ill</infon><location offset="17" length="5"/></annotation></sentence></passage>
  <relation><infon key="type">cures</infon><node refid="a"/><node refid="b"/></relation></document></collection>`,
])('BioC, as %#', (input) => {
  const [doc] = readDocs(input);
  expect([doc.text, doc.fields.get('id'), meaningOf(doc).at(-1)]).toEqual([
    'Zinc & salt\n\nFor colds',
    '"5"',
    'cures from(Drug "Zinc") to(Ill "colds")',
  ]);
});

test("Prodigy's answers about one span each are joined, and leave other words open", () => {
  const answer = (span, answer) => ({
    text,
    _input_hash: 1,
    spans: [span],
    _view_id: 'ner',
    answer,
  });
  const wrong = { start: 9, end: 12, label: 'PER' };
  const other = { text: 'Fine', spans: [], _view_id: 'ner_manual', answer: 'accept' };
  const input = linesOf(
    answer(usual[1], 'accept'),
    other,
    answer(wrong, 'reject'),
    answer(usual[0], 'accept'),
    answer(usual[0], 'accept'),
  );
  expect(expectRead(input, ['Fine/O', TAGGED.replace('saw/O', 'saw/_')]).losses).toEqual({});
  expect(written(readDocs(input).map(stored), 'spans')).toBe(input);
});

describe('Label Studio', () => {
  const result = (value, to_name = 'text', type = 'labels') => ({
    from_name: 'ner',
    to_name,
    type,
    value,
  });
  const taskOf = (data, ...all) => JSON.stringify([{ data, annotations: [{ result: all }] }]);

  test("JSON-MIN's rows for one task are its annotations, of which the last is read", () => {
    const label = (name) => [{ start: 0, end: 2, labels: [name] }];
    const rows = [
      { text: 'Bo', id: 1, label: label('X'), annotator: 1, annotation_id: 1 },
      { text: 'Bo', id: 1, label: label('PER'), annotator: 2, annotation_id: 2 },
      { text: 'Bo', id: 2, annotator: 1, annotation_id: 3 },
    ];
    expectRead(JSON.stringify(rows), ['Bo/B-PER', 'Bo/O']);
    expect(meaningOf(readDocs(JSON.stringify(rows))[0])).toEqual([
      'PER "Bo"',
      'annotation 1: X "Bo"',
    ]);
  });

  test.each([
    ['a', 'b'],
    ['first', 'second'],
  ])('spans in a second text cost nothing: %s', (...names) => {
    const input = taskOf(
      { a: 'Hi Bo', b: 'To Riga now' },
      result({ start: 3, end: 5, text: 'Bo', labels: ['PER'] }, names[0]),
      result({ start: 3, end: 7, text: 'Riga', labels: ['LOC'] }, names[1]),
    );
    expectRead(input, ['Hi/O Bo/B-PER']);
    expectRead(input, ['To/O Riga/B-LOC now/O'], { textField: 'b' });
  });

  test('a dialogue is one text, and goes back as turns', () => {
    const talk = [
      { author: 'A', text: '🙂 Where?\nTell.' },
      { author: 'B', text: 'In Riga.' },
    ];
    const value = {
      start: '1',
      end: '1',
      startOffset: 3,
      endOffset: 7,
      text: 'Riga',
      paragraphlabels: ['LOC'],
    };
    const input = taskOf({ talk }, result(value, 'turns', 'paragraphlabels'));
    const [doc] = readDocs(input);
    expect(meaningOf(doc)).toEqual(['LOC "Riga"']);
    expect(JSON.parse(written([stored(doc)], 'label-studio'))).toEqual(JSON.parse(input));
    const [task] = JSON.parse(written([withHeading(doc)], 'label-studio'));
    expect([task.data.talk[1], task.annotations[0].result[0].value]).toEqual([talk[1], value]);
  });

  test.each(['/data/local-files/?d=a.txt', 's3://bucket/notes/a.txt', 'https://example.org/a.txt'])(
    'the address %s is no text',
    (address) => {
      const corpus = read(taskOf({ text: address }, result({ start: 0, end: 4, labels: ['PER'] })));
      expect([corpus.sentences, problems(corpus)]).toEqual([
        [],
        [expect.stringContaining('the address of a file')],
      ]);
    },
  );
});

describe('Rasa in YAML', () => {
  test.each([
    'nlu:\n  - examples:\n      - metadata:\n          tags:\n            - old\n        text: >\n          fly to\n          [Riga](city)\n    intent: go\n',
    "version: '3.1'\nnlu: # all\n- regex: zip\n  examples: |\n    - \\d{5}\n- intent: go\n  examples: |\n    # a remark\n    - fly to [Riga](city)\nresponses:\n  hi:\n  - text: Hello\n",
  ])('%j', (input) => expectRead(input, ['fly/O to/O Riga/B-city']));

  test('a fault is named by its line', () => {
    const start = 'nlu:\n- intent: go\n  examples: |\n    - hi\n';
    expect(problems(read(`${start}    fly\n`))).toEqual(['5:1: expected "- " before the example']);
    expect(() => read(`${start}  a: b: c\n`)).toThrow('corpus:5:1: this is not valid YAML');
  });
});

describe('columns', () => {
  test.each(['#', '|', '+'])(
    'of tags stacked with %s, the first is read and the others are counted',
    (mark) => {
      const input =
        'Bank\tB-ORG?O\nof\tI-ORG\nOman\tI-ORG?B-LOC\nand\tO?O\nBo\tO?B-PER\n'.replaceAll(
          '?',
          mark,
        );
      expect(expectRead(input, ['Bank/B-ORG of/I-ORG Oman/I-ORG and/O Bo/B-PER']).losses).toEqual({
        nested: 1,
      });
    },
  );

  test('positions after characters are taken off, but not the digits of codes', () => {
    expectRead('去0 O\n北0 B-LOC\n京1 I-LOC\n30 O\n', ['去/O 北/B-LOC 京/I-LOC 3/O']);
    expectRead('A1\tB-ROAD\nB2\tO\nM6\tO\n', ['A1/B-ROAD B2/O M6/O']);
  });

  test('multiword tokens and empty nodes are no words', () => {
    const input = '1-2\tdu\t_\n1\tde\tADP\n2\tle\tDET\n2.1\tva\tVERB\n3\tvin\tNOUN\n4\t1-2\tNUM\n';
    expectRead(input, ['de/ADP le/DET vin/NOUN 1-2/NUM']);
  });

  test.each([
    '127.0.0.1\tlocalhost\n::1\tloop\n10.0.0.2\tdb\n',
    'private: true\ndebug: false\n\nopen: true\nfast: true\nslow: false\nname: x\n',
    'echo\t7/tcp\necho\t7/udp\ndiscard\t9/tcp\n',
    'left\t1.2.3\npad\t2.0.1\nright\tv1.9\n',
  ])('settings are no corpus: %j', (input) => {
    expect(() => read(input)).toThrow(/not (?:words|tags)/);
  });

  test('WebAnno TSV without its header is refused', () => {
    expect(() => read('#Text=Hi Bo\n1-1\t0-2\tHi\t_\n1-2\t3-5\tBo\tPER\n')).toThrow(
      'without its header',
    );
  });
});

describe('CoNLL-U', () => {
  const sparse = `${row('1 Bo', 'NER=B-PER')}${row('2 left', 'SpaceAfter=No')}\n${row('1 Go')}\n`;

  test('where only entities have the attribute, other words are outside, and stay without it', () => {
    const { sentences } = expectRead(sparse, ['Bo/B-PER left/O', 'Go/O']);
    expect(formatCorpus(sentences, 'conllu')).toBe(sparse);
    expectRead(`# marginalia.version = 1\n${sparse}`, ['Bo/B-PER left/_', 'Go/_']);
    expectRead(formatCorpus([sentenceOf('Bo/B-PER left/_')], 'conllu'), ['Bo/B-PER left/_']);
  });

  test('a tag has no spaces, and joined files share no sent_id', () => {
    const file = formatCorpus([{ tokens: [{ text: 'Go', tag: 'main verb' }] }], 'conllu');
    const both = ['a', 'b'].flatMap((name) => read(file, { file: name }).sentences);
    expect(shown({ sentences: both })[0]).toBe('Go/main_verb');
    expect(formatCorpus(both, 'conllu').match(/(?<=sent_id = ).*/g)).toEqual(['1', '1-2']);
  });

  test('a format of spans has a multiword token as the text spells it', () => {
    const { sentences } = read(
      `${row('1-2 vom')}${row('1 von _ ADP')}${row('2 dem _ DET')}${row('3 Haus _ NOUN')}`,
    );
    expect(JSON.parse(formatCorpus(sentences, 'doccano'))).toEqual({
      text: 'vom Haus',
      label: [
        [0, 3, 'ADP+DET'],
        [4, 8, 'NOUN'],
      ],
    });
  });
});

test.each([
  (deep) => `{"text":"Hi","label":[],"meta":${deep}}`,
  (deep) => `{"text":"Hi","label":[]}\n{"text":"Hi","label":${deep}}`,
  (deep) => `[\n${deep.replaceAll('[', '[\n')}]`,
  (deep) => deep,
])('JSON that is nested too deeply is refused: %#', (around) => {
  const input = around('['.repeat(20_000) + ']'.repeat(20_000));
  for (const records of [false, true])
    expect(() => read(input, { records })).toThrow('limit of 200 levels');
});
