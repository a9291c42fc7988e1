import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { describeDetected } from '../../src/corpus/detect';
import { problems, read, shown } from './helpers';

describe('format', () => {
  test.each([
    'Bring cats and/or dogs.',
    'and/or',
    'I/O',
    'TCP/IP',
    'yes/no and/or',
    'he/she and/or his/her',
    'Hello world\nGood morning\n',
    'Hello John\nThanks Mary\n',
    'HELLO WORLD\nGOOD MORNING\n',
    'Chapter I\nChapter II\nChapter III\n',
    'Dogs bark .\nCats sleep .\n',
    'Dogs bark.\nCats sleep.\nBirds sing.\nFish swim.\nCows moo.\nBees buzz.\n',
    'I run\nyou run\nwe run\nthey walk\ndogs walk\ncats walk\n',
    'Plan B\n',
    'Visit NASA\n',
    'I see\nSo do I\n',
    'Hello, world\nGoodbye, moon\n',
    'Dear Sam,\nThanks,\nKim\n',
    '12/25 01/02/2024',
    'src/main.ts src/util.ts test/main.ts',
    'https://example.com/a\nhttps://example.com/b\n',
    'snake_case my_var',
    'MAX_SIZE MIN_SIZE',
    '______',
    '__init__',
    '\tIndented line of prose.\n\tAnd another one.\n',
    'Ann:\tAre you coming with us?\nBob:\tNot today, I think.\n',
    'Word\nis out\n',
    'The word, tag and all, was gone.\nIt was late, and cold, too.\n',
    '<p>One</p>\n<p>Two</p>\n',
    '[1] A note.\n',
    '{braces} in prose',
    '',
  ])('%j is prose', (text) => {
    expect(read(text).detected.format).toBe('text');
  });

  test.each([
    ['Yes/UH', 'slash'],
    ['aspirin/DRUG daily/FREQ', 'slash'],
    ['the/d dog/n barks/v', 'slash'],
    ['the/det dog/noun barks/verb', 'slash'],
    ['我/r 爱/v 北京/ns', 'slash'],
    ['Acme/SC Ltd./CC grew/NA', 'slash'],
    ['http://a.b/c_NN is_VBZ', 'underscore'],
    ['der ART\nHund NN\n', 'conll'],
    ['kutya\tfőnév\nugat\tige\n', 'conll'],
    ['a/b\tNN\nc/d\tNN\n', 'conll'],
    ['Acme,B_ORG\nInc,I_ORG\nand,O\n', 'csv'],
    ['word\ttag\na\tDT\n', 'tsv'],
    ['{"tokens":[{"text":"spans"}]}', 'json'],
    ['{"tokens":["a"],"ner_tags":["O"],"spans":[]}', 'hf'],
    ['{"text":"a"}', 'spans'],
    ['<head>From: me\n<question>Why?\n', 'lines'],
  ])('%j is %s', (text, format) => {
    expect(read(text).detected.format).toBe(format);
  });

  test('the user overrules detection, and an extension settles a doubt', () => {
    expect(shown(read('a/DT', { format: 'text' }))[0]).not.toBe('a/DT');
    expect(shown(read('big dog\n', { format: 'conll' }))).toEqual(['big/dog']);
    expect(shown(read('big dog\n', { file: 'a.conll' }))).toEqual(['big/dog']);
  });

  test('is put into words', () => {
    expect(describeDetected(read(Buffer.from('a O\nb I-X\n')).detected)).toBe(
      'CoNLL columns, parted by spaces, words in column 1, tags in column 2, IOB1 spans, utf-8',
    );
  });
});

describe('span scheme', () => {
  const tagsAs = (tags, options = {}) => {
    const text = tags.replace(/\S+/g, 'w/$&');
    const corpus = read(text, { format: 'slash', ...options });
    return [corpus.detected.scheme, shown(corpus).join('\n').replaceAll('w/', '')];
  };

  test.each([
    ['iob2', 'B-A I-A B-A O B-B'],
    ['iob1', 'I-A I-A B-A O I-B'],
    ['bioes', 'B-A E-A S-A O S-B'],
    ['bilou', 'B-A L-A U-A O U-B'],
    ['start-continue', 'SA CA BA NA SB'],
  ])('%s becomes IOB2', (scheme, tags) => {
    expect(tagsAs(tags)).toEqual([scheme, 'B-A I-A B-A O B-B']);
  });

  test.each(['SC CC', 'NN CC NA SC', 'NA CC NA SC', 'CD CC CD', 'B M E S', 'PER O O', 'N V O B-X'])(
    '%s are plain tags',
    (tags) => expect(tagsAs(tags)).toEqual(['none', tags]),
  );

  test('can be given', () => {
    expect(tagsAs('PER PER O', { scheme: 'io' })[1]).toBe('B-PER I-PER O');
    expect(tagsAs('S-A O', { scheme: 'none' })[1]).toBe('S-A O');
  });

  test('a span may have begun on an untagged token', () => {
    expect(tagsAs('_ I-A O B-A')[1]).toBe('_ I-A O B-A');
  });
});

describe('encoding and line ends', () => {
  const text = 'Zoë’s/NNP café/NN\n€/SYM\n';
  const expected = text.trim().split('\n');

  test.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['windows-1252', false],
  ])('%s, with a mark: %s', (encoding, addBOM) => {
    const corpus = read(iconv.encode(text, encoding, { addBOM }));
    expect([shown(corpus), corpus.detected.encoding]).toEqual([expected, encoding]);
  });

  test.each(['\r\n', '\r', '\r\r\n'])('%j ends a line', (end) => {
    expect(shown(read(`a DT${end}b NN${end}${end}c NN${end}`))).toEqual(['a/DT b/NN', 'c/NN']);
  });

  test('a code page can be named', () => {
    const bytes = iconv.encode('кот/NN', 'koi8-r');
    expect(shown(read(bytes, { encoding: 'KOI8-R' }))).toEqual(['кот/NN']);
    expect(() => read(bytes, { encoding: 'klingon' })).toThrow('Unknown encoding');
  });

  test('one bad byte in UTF-8 costs one sentence', () => {
    const corpus = read(Buffer.concat([Buffer.from(text), Buffer.from('b\xffd/JJ', 'latin1')]));
    expect(shown(corpus)).toEqual(expected);
    expect(problems(corpus)[0]).toMatch(/^3:1: .* not valid in the file's encoding/);
  });

  test('decomposed accents stay as written', () => {
    expect(shown(read('cafe\u0301/NN'))).toEqual(['cafe\u0301/NN']);
  });

  test.each([
    ['PK\x03\x04abc', 'zip'],
    ['\x1f\x8b\x08', 'gzip'],
    ['\x7fELF\x02\x01\x01\0\0\0\0\0', 'not a text file'],
  ])('%j is refused', (bytes, cause) => {
    expect(() => read(Buffer.from(bytes, 'latin1'))).toThrow(cause);
  });
});

describe('limits', () => {
  test('a long word or tag costs its sentence', () => {
    const corpus = read(`a/DT\n${'x'.repeat(100_001)}/NN\nb/${'T'.repeat(257)}\n`);
    expect(shown(corpus)).toEqual(['a/DT']);
    expect(problems(corpus).join()).toMatch(/2:1: the word .* limit.*3:1: the tag .* limit/);
  });

  test('a long sentence, line or file is refused', () => {
    expect(() => read('a/DT '.repeat(1_000_001))).toThrow('limit of 1000000 tokens');
    expect(() => read('x'.repeat(2 ** 25 + 1), { format: 'slash' })).toThrow('the line is longer');
    expect(() => read(new Uint8Array(2 ** 28 + 1))).toThrow('limit of 256 MB');
  });
});
