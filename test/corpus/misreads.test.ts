// A file is read as it was meant, or refused with what was seen and which option helps.
import { describe, expect, test } from 'vitest';
import { describeDetected } from '../../src/corpus/detect';
import { setTag } from '../../src/corpus/edit';
import { isSurelyCorpus } from '../../src/corpus/evidence';
import { formatOfText } from '../../src/corpus/read';
import { formatCorpus } from '../../src/corpus/write';
import { checkLosses, checkTags } from '../../src/learning/usable';
import { problems, read, sentenceOf, shown } from './helpers';

const lines = (count, make) => Array.from({ length: count }, (_, at) => `${make(at)}\n`).join('');

describe('refusals', () => {
  test.each([
    [
      'a.json',
      '{"name": "x", "version": 2}',
      /:1:1: JSON with "name", "version" has no known shape.*--text-field/,
    ],
    [
      'a.jsonl',
      '{"text": "Ada left", "entities": {"PER": ["Ada"]}}\n',
      /"entities" seems to hold annotations.*--layer/,
    ],
    [
      'a.jsonl',
      '{"text": "Ada left", "marks": [{"begin": 0, "end": 3, "what": "PER"}]}\n',
      /"marks" seems to hold/,
    ],
    [
      'a.jsonl',
      '{"tokens": ["Ada", "left"], "roles": ["agent", "verb"]}\n',
      /"roles" seems to hold.*--layer/,
    ],
    [
      'a.jsonl',
      '{"tokens": [{"text": "Ada", "role": "agent"}]}\n',
      /"role" seems to hold.*--layer/,
    ],
    [
      'a.txt',
      'DATA = [\n  ("Ada left", {"entities": [(0, 3, "PER")]}),\n]\n',
      /as Python prints it.*json\.dump/,
    ],
    ['a.txt', '[PER Ada] left [LOC Baku].\n', /entities in brackets/],
    ['a.txt', 'Dogs#NNS bark#VBP\n', /after "#".*--separator/],
    ['a.xml', '<s><w pos="NN">Dogs</w> <w pos="VB">bark</w></s>\n', /markup .* <w>.*--from/],
    [
      'a.xml',
      '<doc>\n<sentence text="Ada left">\n<entity offset="0-3" type="PER"/>\n</sentence>\n</doc>\n',
      /<entity>/,
    ],
    [
      'a.tsv',
      '0\tO\n4\tO\n9\tB-X\n15\tO\n',
      /column 1 \("0", "4", "9"\) seems to hold numbers.*--word-column/,
    ],
    ['a.conll', 'Dogs\tdog\nbarked\tbark\nloudly\tloud\n', /column 2 .* lemmas.*--layer/],
    ['a.conll', 'Dogs\t0\nbarked\t5\nat\t12\nus\t15\n', /column 2 .* offsets.*--layer/],
    ['a.txt', lines(60, (at) => `key${at}\t${at}value`), /values that hardly recur.*--layer/],
    [
      'a.csv',
      'text,label\nI liked it a lot,good\nIt was far too long,bad\n',
      /whole texts.*--text-field/,
    ],
    [
      'a.csv',
      'name,age,city\nAda,36,London\nBo,41,Lund\n',
      /table \("name", "age", "city"\).*--word-column/,
    ],
  ])('%s: %j', (file, input, message) => {
    expect(() => read(input, { file })).toThrow(message);
    expect(read(input, { file, format: 'text' }).sentences.length).toBeGreaterThan(0);
  });

  test('the option that is named helps', () => {
    expect(shown(read('{"tokens": ["Ada"], "roles": ["agent"]}', { layer: 'roles' }))).toEqual([
      'Ada/agent',
    ]);
    expect(
      shown(read('{"tokens": [{"text": "Ada", "role": "agent"}]}', { layer: 'role' })),
    ).toEqual(['Ada/agent']);
    expect(shown(read('{"name": "Ada left"}', { textField: 'name' }))).toEqual(['Ada/_ left/_']);
    expect(shown(read('Dogs\tdog\nbarked\tbark\nloudly\tloud\n', { layer: 2 }))[0]).toContain(
      'Dogs/dog',
    );
  });

  test('among known records, an unknown one costs itself', () => {
    const corpus = read('{"text":"a","label":[[0,1,"X"]]}\n{"text":"b","label":{"X":1}}\n[1]\n');
    expect([shown(corpus), corpus.skipped]).toEqual([['a/B-X'], 2]);
  });

  test('training stops when most was lost, or one tag is left', () => {
    expect(() => checkLosses(read('a/DT\nb/NN c\nd/NN e\n', { format: 'slash' }))).toThrow(
      /2 sentences left out, 1 read.*corpus:2:6/,
    );
    expect(() => checkTags([sentenceOf('a/O b/O c/_')])).toThrow('Every token has the tag "O"');
  });
});

describe('prose', () => {
  test.each([
    'I like the new CD',
    'Take the U-Bahn',
    'Houston, TX',
    'We need vitamin B-12\n',
    'Thanks ,',
    'See <b>this</b> and <em>that</em>.\n',
    '<someone@example.org> wrote:\n',
    '(This (as we said) is all.)\n',
    '["Hello," she said.]\n',
    'a/b/c d/e/f g/h/i\n',
  ])('%j is prose', (input) => expect(read(input).detected.format).toBe('text'));

  const isSure = (input) =>
    isSurelyCorpus(input, { file: 'a.txt', format: formatOfText(input, { file: 'a.txt' }) });

  test('a list of names and values is not surely a corpus', () => {
    expect(isSure(lines(80, (at) => `package${at}\t${at % 9 ? 'install' : 'hold'}`))).toBe(false);
    expect(isSure(lines(80, (at) => `server${at} ${at % 2 ? 'TRUSTED' : 'DENIED'}`))).toBe(false);
  });

  test('familiar tags, or sentences with stops, are', () => {
    expect(isSure('Dogs/NNS bark/VBP\n')).toBe(true);
    expect(isSure('der\tART\nHund\tSUB\nbellt\tVFIN\n.\t$.\n')).toBe(true);
  });
});

describe('tags as people spell them', () => {
  test.each([
    'B_PER I_PER O B_LOC',
    'PER-B PER-I O LOC-B',
    'PER_B PER_E O LOC_S',
    'b-PER i-PER o b-LOC',
    'B-PER I-PER 0 B-LOC',
    'B:PER I:PER 0 B:LOC',
  ])('%s', (written) => {
    const tags = written.split(' ');
    const rows = ['Ada', 'Byron', 'left', 'Baku'].map((word, at) => `${word} ${tags[at]}`);
    const { sentences, detected } = read(rows.join('\n'), { locate: true });
    expect(shown({ sentences })).toEqual(['Ada/B-PER Byron/I-PER left/O Baku/B-LOC']);
    const file = { detected, lineAt: (line) => rows[line - 1] };
    expect(setTag(file, sentences[0], 3, 'O').map(({ text }) => text)).toEqual([tags[2]]);
    expect(setTag(file, sentences[0], 3, 'B-ORG')[0].text).toBe(tags[3].replace('LOC', 'ORG'));
  });

  test.each(['n b i o v n', 'np-tl in-hl s-x nn', '1 2 0 0'])('%s stay as they are', (tags) => {
    const input = tags.replace(/\S+/g, 'w/$&');
    expect(shown(read(input, { format: 'slash' }))).toEqual([input]);
  });

  test('bare types and numbers get a note that names the option', () => {
    expect(describeDetected(read('Ada\tPER\nleft\tO\nus\tO\n').detected)).toContain('--scheme io');
    expect(describeDetected(read('Ada\t1\nleft\t0\n').detected)).toContain('--labels');
    expect(read('Dogs\tNNS\nbark\tVBP\n').detected.notes).toEqual([]);
    expect(shown(read('Ada\tPER\nleft\t0\n', { scheme: 'io' }))).toEqual(['Ada/B-PER left/O']);
  });
});

describe('offsets', () => {
  const text = '🙂🙂 Hello\r\nall\r\nmeet Byron today';

  test.each([
    [20, 'code points'],
    [22, 'UTF-16'],
    [18, 'code points with CRLF as one'],
  ])('a span at %i counts %s', (start, name) => {
    const spans = [
      { start: start === 22 ? 5 : 3, end: start === 22 ? 10 : 8, label: 'A' },
      { start, end: start + 5, label: 'P' },
    ];
    const corpus = read(JSON.stringify({ text, spans }));
    expect(shown(corpus).join(' ')).toMatch(/Hello\/B-A .*Byron\/B-P today\/O/);
    expect(describeDetected(corpus.detected)).toMatch(new RegExp(`offsets in ${name}$`));
  });

  test("where the words do not tell, the tool's own counting holds, and the user can overrule it", () => {
    const doccano = JSON.stringify({ text: '🙂他去杭州了', label: [[4, 6, 'LOC']] });
    const entity = (options) =>
      read(doccano, options)
        .sentences[0].tokens.filter(({ tag }) => tag !== 'O')
        .map((token) => token.text)
        .join('');
    expect([entity({}), entity({ offsets: 'code-points' })]).toEqual(['杭州', '州了']);
    expect(describeDetected(read(doccano).detected)).toContain('--offsets');
  });

  test('each tool gets its own', () => {
    const written = (format) => JSON.parse(formatCorpus([sentenceOf('🙂/O Baku/B-LOC')], format));
    expect(written('doccano').label).toEqual([[3, 7, 'LOC']]);
    expect(written('spacy')).toEqual([['🙂 Baku', { entities: [[2, 6, 'LOC']] }]]);
    expect(written('label-studio')[0].annotations[0].result[0].value).toMatchObject({
      start: 2,
      end: 6,
    });
  });
});

describe('a file without blank lines', () => {
  const rows = [
    'He O',
    'said O',
    '" O',
    'Go O',
    '! O',
    '" O',
    'St B-LOC',
    '. I-LOC',
    'Ives I-LOC',
    'won O',
    '. O',
    'Yes O',
  ];
  const expected = [
    'He/O said/O "/O Go/O !/O "/O',
    'St/B-LOC ./I-LOC Ives/I-LOC won/O ./O',
    'Yes/O',
  ];

  test.each([' ', '\t', ';', '/'])('is cut at its stops, with %j between word and tag', (mark) => {
    expect(shown(read(rows.join('\n').replaceAll(' ', mark)))).toEqual(expected);
  });

  test.each(['lost', 'a\tb\tc', '\tO', '\u3000\tO'])('loses only the row %j', (bad) => {
    const corpus = read(
      rows
        .map((each) => each.replace(' ', '\t'))
        .toSpliced(1, 0, bad)
        .join('\n'),
    );
    expect([shown(corpus), corpus.skipped]).toEqual([expected, 0]);
    expect(problems(corpus).map((problem) => problem.slice(0, 2))).toEqual(
      bad.startsWith('\u3000') ? [] : ['2:'],
    );
  });

  test('is cut also where it has no stops, but not inside a span', () => {
    const { sentences } = read(lines(3000, (at) => `w\t${['B-X', 'I-X', 'I-X'][at % 3]}`));
    expect(sentences).toHaveLength(6);
    expect(sentences.every(({ tokens }) => tokens.length % 3 === 0)).toBe(true);
  });
});
