import { parse } from 'csv-parse/sync';
import { Parser } from 'htmlparser2';
import { describe, expect, test } from 'vitest';
import { formatCorpus } from '../../src/corpus/write';
import { pairs, problems, read, sentenceOf, shown } from './helpers';

const jsonLines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

describe('word/TAG', () => {
  test.each([
    ['Mix/VB 2/3/CD oil/NN //SYM', ['Mix/VB 2/3/CD oil/NN //SYM']],
    ['Down/RB 1\\/8/CD \\*/SYM \\/SYM', ['Down/RB 1/8/CD */SYM \\/SYM']],
    ['See/VB \\\\host\\dir/NN', ['See/VB \\\\host\\dir/NN']],
    ['Run_VB my_job_NN and/or_CC x__ __SYM', ['Run/VB my_job/NN and/or/CC x/_ _/SYM']],
    ['\tA/at cat/nn-tl\n\n\nran/vbd', ['A/at cat/nn-tl', 'ran/vbd']],
    ['The_DT U. S._NNP waits_VBZ . . ._:', ['The/DT U. S./NNP waits/VBZ . . ./:']],
    ['# my notes\n#/# 1/CD big/JJ cat/NN', ['#/# 1/CD big/JJ cat/NN']],
    ['hasOwnProperty/NN __proto__/__proto__', ['hasOwnProperty/NN __proto__/__proto__']],
  ])('%j', (text, sentences) => {
    const corpus = read(text);
    expect(shown(corpus)).toEqual(sentences);
    expect(corpus.problems).toEqual([]);
  });

  test('a Penn file has brackets, and sentences over several lines', () => {
    const text = `\n${'='.repeat(38)}\n\n[ The/DT board/NN ]\nmet/VBD in/IN \n\n[ May/NNP ]\n./. ''/''\n\n[ It/PRP ]\nleft/VBD\n${'='.repeat(38)}\nYes/UH\n`;
    expect(shown(read(text))).toEqual([
      "The/DT board/NN met/VBD in/IN May/NNP ./. ''/''",
      'It/PRP left/VBD',
      'Yes/UH',
    ]);
  });

  test('another separator can be named', () => {
    expect(shown(read('a|DT cat|NN\n', { separator: '|' }))).toEqual(['a/DT cat/NN']);
  });

  test('a bad token costs its sentence, or with strict the file', () => {
    const text = 'We/PRP go/VBP\nWe/PRP stay here/RB\n/NN a/DT b/\nGo/VB on/RP ./.\n';
    const corpus = read(text);
    expect(shown(corpus)).toEqual(['We/PRP go/VBP', 'Go/VB on/RP ./.']);
    expect(corpus.skipped).toBe(2);
    expect(problems(corpus)).toEqual([
      '2:8: "stay" has no tag; expected word/TAG',
      '3:1: "/NN" has no word; expected word/TAG',
      '3:10: "b/" has no tag; expected word/TAG',
    ]);
    expect(() => read(text, { strict: true })).toThrow('corpus:2:8: "stay" has no tag');
  });
});

describe('CoNLL columns', () => {
  test.each([
    ['#tbt\tO\nRiga\tB-LOC\n\n#\tO\n2\tO', ['#tbt/O Riga/B-LOC', '#/O 2/O']],
    ['# O\n5 O\n\n# a comment here\nRiga B-LOC\n', ['#/O 5/O', 'Riga/B-LOC']],
    ['# text = Go\n1\tGo\tO\t-\tab\n2\tRiga\tB-LOC\t-\tab\n', ['Go/O Riga/B-LOC']],
    ['Đà Nẵng\tB-LOC\nxa\tO\n \t\nVâng\tO\n', ['Đà Nẵng/B-LOC xa/O', 'Vâng/O']],
    ['Dogs    NNS\n  bark  VBP  \n', ['Dogs/NNS bark/VBP']],
    ['a\t\tDT\nlongword\tNN\nfell VBD\n.\t.\t\n', ['a/DT longword/NN fell/VBD ./.']],
    ['O\tvisit\nB-LOC\tRiga\n', ['visit/O Riga/B-LOC']],
    ['Dogs\tNNS\tdog\nbarked\tVBD\tbark\n', ['Dogs/NNS barked/VBD']],
    ['1 CD\n2 CD\n', ['1/CD 2/CD']],
  ])('%j', (text, sentences) => {
    const corpus = read(text);
    expect(shown(corpus)).toEqual(sentences);
    expect(corpus.problems).toEqual([]);
  });

  const chunks = '-DOCSTART- -X- O\n\nWe PRP B-NP\nran VBD B-VP\n';

  test('the last column is the default layer', () => {
    expect(shown(read(chunks))).toEqual(['We/B-NP ran/B-VP']);
    expect(shown(read(chunks, { layer: 2 }))).toEqual(['We/PRP ran/VBD']);
    expect(() => read(chunks, { layer: 4 })).toThrow('no column "4"');
  });

  test('fields are split only on request, and are written back', () => {
    expect(read(chunks).sentences[0].tokens[0].fields).toBeUndefined();
    const { sentences } = read(chunks, { fields: true });
    expect(sentences[0]).toMatchObject({ startsDocument: true });
    expect(formatCorpus(sentences, 'conll')).toContain('We\tPRP\tB-NP\nran\tVBD\tB-VP\n\n');
  });

  test('bad rows are reported', () => {
    const corpus = read('a\tO\nb\n\n\tO\n\nc\tO\tO\n\nd\tNN\n\ne\tB-X\nf\tO\ng\tO\nh\tO\n');
    expect(shown(corpus)).toEqual(['e/B-X f/O g/O h/O']);
    expect(problems(corpus)).toEqual([
      '2:1: "b" has no tag; write _ to leave it untagged',
      '4:1: the word is blank, and is left out',
      '6:1: expected 2 columns, but the line has 3',
      '8:1: the tag "NN" does not fit the file\'s span scheme, iob2',
    ]);
    expect(corpus.skipped).toBe(3);
  });
});

describe('spreadsheets', () => {
  const expected = ['Hi/O ,/O Eva/B-PER', 'Go/O'];
  test.each([
    'Sentence #,Word,POS,Tag\nSentence: 1,Hi,UH,O\n,",",",",O\n,Eva,NNP,B-PER\nSentence: 2,Go,VB,O\n',
    'word;tag\r\nHi;O\r\n,;O\r\nEva;B-PER\r\n;\r\nGo;O\r\n',
    'sep=;\nMy corpus;;\n;;\nlabel;token;sent_id\nO;Hi;a\n;;\nO;,;a\nB-PER;Eva;a\nO;Go;b\n',
    'sentence\tword\ttag\n1\tHi\tO\n1\t,\tO\n1\tEva\tB-PER\n2\tGo\tO\n',
    '1\tHi\tO\n1\t,\tO\n1\tEva\tB-PER\n2\tGo\tO\n',
    'id,token,ner\n1,Hi,O\n2,",",O\n3,Eva,B-PER\n1,Go,O\n',
    ',word,tag\n0,Hi,O\n1,",",O\n2,Eva,B-PER\n,,\n3,Go,O\n',
    'Hi,O\n",",O\nEva,B-PER\n\nGo,O\n',
    'word,tag,note\nHi,O,"two\nlines"\n",",O,\nEva,B-PER,\nword,tag,note\nGo,O,\n',
  ])('%j', (text) => {
    const corpus = read(text);
    expect(shown(corpus)).toEqual(expected);
    expect(corpus.problems).toEqual([]);
  });

  test('columns can be named', () => {
    const text = 'word,lemma,pos,tag\nRan,run,VBD,O\n';
    expect(shown(read(text, { layer: 'POS', wordColumn: 'lemma' }))).toEqual(['run/VBD']);
    expect(() => read(text, { layer: 'ner' })).toThrow('the columns are "word", "lemma"');
  });

  test('a stray quote costs only its sentence', () => {
    const corpus = read('sentence,word,tag\n1,",X\n1,a,X\n2,"b,X\n3,c,X\n4,"d",X\n');
    expect(shown(corpus)).toEqual(['"/X a/X', 'c/X', 'd/X']);
    expect(problems(corpus)).toEqual(['4:3: the quote is never closed']);
  });

  test.each(['csv', 'tsv'] as const)('%s holds no formula, and reads back', (format) => {
    const words = ['=1+1', '+1', '-2', '@SUM(A1)', "'=x", "'s", '"', 'a,b', 'a;=1', '＝1'];
    const sentence = { tokens: words.map((text) => ({ text, tag: '=TAG()' })) };
    const written = formatCorpus([sentence], format);
    const rows = parse(written, { delimiter: format === 'csv' ? ',' : '\t' });
    expect(rows).toHaveLength(words.length + 1);
    expect(rows.flat().filter((cell) => /^[=+\-@＝]/.test(cell))).toEqual([]);
    expect(pairs(read(written).sentences)).toEqual(pairs([sentence]));
  });
});

describe('span JSON', () => {
  const text = '𝒳𝒳 saw Ada in Baku';
  test.each([
    { text, label: [[7, 10, 'PER']] },
    { data: text, labels: [[6, 11, 'PER']] },
    { text, entities: [{ id: 1, label: 'PER', start_offset: 7, end_offset: 10 }] },
    { text, label: ['news'], spans: [{ start: 7, end: 10, label: 'PER' }], answer: 'accept' },
  ])('offsets count code points in %j', (record) => {
    expect(shown(read(jsonLines(record)))).toEqual(['𝒳𝒳/O saw/O Ada/B-PER in/O Baku/O']);
  });

  test('spans cut tokens and join sentences', () => {
    const cut = { text: 'to BakuRiga', label: [[3, 7, 'LOC']] };
    const joined = { text: 'See Wow! Great here. Go.', label: [[4, 14, 'WORK']] };
    expect(shown(read(jsonLines(cut, joined)))).toEqual([
      'to/O Baku/B-LOC Riga/O',
      'See/O Wow/B-WORK !/I-WORK Great/I-WORK here/O ./O',
      'Go/O ./O',
    ]);
  });

  test('bad records are reported, and rejected ones left out', () => {
    const overlapping = [
      [0, 1, 'A'],
      [0, 3, 'B'],
    ];
    const corpus = read(
      `${jsonLines(
        { text: 'a b', label: overlapping },
        { text: 'c', label: [[0, 9, 'A']] },
        { text: 'd', spans: [], answer: 'reject' },
        { text: 'e f', spans: [{ start: 0, end: 1, label: 'A', text: 'f' }] },
      )}{"text":\n`,
    );
    expect(shown(corpus)).toEqual(['a/B-B b/I-B']);
    expect(corpus.losses).toEqual({ nested: 1 });
    expect(problems(corpus)).toEqual([
      '2:1: the span from 0 to 9 ends after the text',
      '4:1: the span from 0 to 1 covers "e", not "f"',
      '5:1: this is not a valid JSON object',
    ]);
  });

  test('tokens that miss their text are reported', () => {
    const task = { text: ' ab', tokens: [{ text: 'ab', start: 0, end: 2 }], spans: [] };
    expect(problems(read(jsonLines(task)))).toEqual([
      '1:1: the token "ab" is not where its offsets say',
    ]);
  });

  test('a stray first line does not hide the format', () => {
    const record = { text: 'a', label: [['0', '1', 'X']] };
    const corpus = read(`// export\n${jsonLines(record, record)}`);
    expect([shown(corpus), corpus.problems.length]).toEqual([['a/B-X', 'a/B-X'], 1]);
  });

  test('is written as Prodigy and doccano expect it', () => {
    const sentences = [sentenceOf('🙂/O New/B-LOC York/I-LOC')];
    expect(JSON.parse(formatCorpus(sentences, 'doccano'))).toEqual({
      text: '🙂 New York',
      label: [[3, 11, 'LOC']],
    });
    const task = JSON.parse(formatCorpus(sentences, 'spans'));
    expect(task.spans).toEqual([{ start: 2, end: 10, token_start: 1, token_end: 2, label: 'LOC' }]);
    expect(task.tokens[1]).toEqual({ text: 'New', start: 2, end: 5, id: 1, ws: true });
  });
});

describe('token JSON', () => {
  const record = { tokens: ['Hi', 'Ada'], pos_tags: ['UH', 'NNP'], ner_tags: [0, 1] };

  test('numbered tags take their names from labels', () => {
    const text = jsonLines(record);
    expect(read(text).detected.notes.join()).toContain('numbers');
    expect(shown(read(text, { labels: ['O', 'B-PER'] }))).toEqual(['Hi/O Ada/B-PER']);
    expect(problems(read(text, { labels: ['O'] }))).toEqual([
      '1:1: no label is given for the tag 1',
    ]);
    expect(shown(read(text, { layer: 'pos_tags' }))).toEqual(['Hi/UH Ada/NNP']);
  });

  test('spaces around a tag are no part of it', () => {
    const text = jsonLines({ tokens: ['a', 'b'], tags: [' DT ', ' '] });
    expect(shown(read(text))).toEqual(['a/DT b/_']);
  });

  test('lists of different lengths are reported', () => {
    expect(problems(read(jsonLines({ tokens: ['a'], tags: [] })))).toEqual([
      '1:1: the line has 1 words but 0 tags',
    ]);
  });

  test.each([0, 2])('a JSON array is read too, indented by %i', (indent) => {
    const text = JSON.stringify([record, { tokens: ['"}'], ner_tags: [0] }], null, indent);
    expect(shown(read(text))).toEqual(['Hi/0 Ada/1', '"}/0']);
  });
});

describe('brat', () => {
  const annotations = 'T1\tPER 2 5\tAda\nR1\tIn Arg1:T1 Arg2:T2\nT2\tLOC 14 22\tNew York\n';
  const expected = ['🙂/O Ada/B-PER left/O', 'to/O New/B-LOC York/I-LOC'];

  test.each(['\n', '\r\n'])('is read with %j for line ends', (end) => {
    const corpus = read(annotations, { text: `🙂 Ada left${end}to New York${end}` });
    expect(shown(corpus)).toEqual(expected);
    expect(corpus.sentences[1].tokens[1]).toMatchObject({ line: 2, column: 4 });
  });

  test('an annotation that misses its text costs its sentence', () => {
    const corpus = read(annotations, { text: '🙂 Bob left\nto New York' });
    expect(shown(corpus)).toEqual([expected[1]]);
    expect(problems(corpus)).toEqual([
      '1:1: the text has "Bob" there, not "Ada"',
      '2:1: R1 names "T1", which is missing, and is left out',
    ]);
  });

  test('is written with its text', () => {
    const sentences = expected.map(sentenceOf);
    expect(formatCorpus(sentences, 'brat')).toBe(annotations.replace(/R1.*\n/, ''));
    expect(formatCorpus(sentences, 'text')).toBe('🙂 Ada left\nto New York\n');
  });

  test('needs its text', () => {
    expect(() => read(annotations)).toThrow('.txt');
  });
});

describe('tagged lines', () => {
  test('a document is a sequence, blank lines included', () => {
    const corpus = read('<head>FAQ\n<head>\n\n<answer>  <b>x\nlost\n\f\n<head>Two\n\n');
    expect(shown(corpus)).toEqual(['FAQ/head /head /_   <b>x/answer lost/_', 'Two/head']);
    expect(problems(corpus)).toEqual(['5:1: the line has no <tag>, and is kept untagged']);
  });

  test('prose becomes lines for a model of lines', () => {
    const [{ tokens }] = read('a/DT b/NN\r\n\r\n  c', { unit: 'line' }).sentences;
    expect(tokens.map(({ text, start }) => [text, start])).toEqual([
      ['a/DT b/NN', 0],
      ['', 11],
      ['  c', 13],
    ]);
  });
});

describe('output for people', () => {
  test('brackets keep the spacing of the text', () => {
    const sentence = sentenceOf('On/O Wall/B-LOC Street/I-LOC ,/O [/O');
    expect(formatCorpus([{ ...sentence, text: 'On Wall Street, [' }], 'brackets')).toBe(
      'On [LOC Wall Street], \\[\n',
    );
  });

  test('words, tags and file names stay text in HTML', () => {
    const word = '<script>alert(1)</script>&amp;';
    const tag = '"><img src=x onerror=alert(1)>';
    const html = formatCorpus([{ tokens: [{ text: word, tag }] }], 'html', {
      title: '</title><b>',
    });
    const elements = new Map();
    let text = '';
    new Parser({
      onopentag: (name, attributes) => elements.set(name, attributes),
      ontext: (piece) => (text += piece),
    }).end(html);
    expect([...elements.keys()].join(' ')).toBe('html head meta title style body h1 p mark');
    expect(elements.get('mark')['data-tag']).toBe(tag);
    expect(text).toContain(word);
  });

  test('code in Markdown is not written', () => {
    const { sentences } = read('Run `rm x` now.\n\n```\ncode\n```\n', { file: 'a.md' });
    expect(formatCorpus(sentences, 'slash')).toBe('Run/_ now/_ ./_\n');
  });
});
