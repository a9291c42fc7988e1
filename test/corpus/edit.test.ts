import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setTag, setTags } from '../../src/corpus/edit';
import { CORPUS_FORMATS, OUTPUT_FORMATS } from '../../src/corpus/formats';
import { toIob2 } from '../../src/corpus/schemes';
import { formatCorpus } from '../../src/corpus/write';
import { spanCorpus } from './arbitraries';
import { pairs, read, row, sentenceOf } from './helpers';

const FORMATS = CORPUS_FORMATS.filter(
  (format) =>
    OUTPUT_FORMATS.includes(format) &&
    !['brat', 'doccano', 'label-studio', 'props', 'spacy', 'webanno'].includes(format),
);

/** The text after one token of the last sentence has been given a tag. */
function edited(text, index, tag, options = {}) {
  const { sentences, detected } = read(text, { ...options, locate: true });
  const lines = text.split('\n');
  const edits = setTag(
    { detected, lineAt: (line) => lines[line - 1] },
    sentences.at(-1),
    index,
    tag,
  );
  if (!edits) return undefined;
  for (const { line, column, length, text: by } of edits.sort((a, b) => b.column - a.column)) {
    const old = lines[line - 1];
    lines[line - 1] = old.slice(0, column - 1) + by + old.slice(column - 1 + length);
  }
  return lines.join('\n');
}

test.each(FORMATS)('in %s each token knows where its word stands', (format) => {
  const text = formatCorpus([sentenceOf('🙂/O in/O Zoë/B-PER'), sentenceOf('Go/O')], format);
  const lines = text.split('\n');
  const words = read(text, { locate: true }).sentences.flatMap(({ tokens }) =>
    tokens.map(({ places: { word } }) => lines[word.line - 1].substr(word.column - 1, word.length)),
  );
  expect(words.join(' ').replaceAll('"', '')).toBe('🙂 in Zoë Go');
});

test.each(FORMATS)('in %s an edit sets the tag and keeps all else', (format) => {
  const tag = fc.constantFrom('O', 'B-A/B_C', 'I-PER');
  fc.assert(
    fc.property(spanCorpus(), fc.nat(), tag, (rest, at, chosen) => {
      const sentences = [sentenceOf('a/O b/B-PER'), ...rest];
      const { tokens } = sentences.at(-1);
      const index = at % tokens.length;
      const text = edited(formatCorpus(sentences, format), index, chosen, { format });
      const tags = toIob2(tokens.map((token) => token.tag).with(index, chosen), 'iob2');
      const retagged = { tokens: tokens.map((token, i) => ({ ...token, tag: tags[i] })) };
      expect(pairs(read(text, { format }).sentences)).toEqual(pairs(sentences.with(-1, retagged)));
    }),
  );
});

test.each([
  ['a/B-X b/E-X c/O', 2, 'I-X', 'a/B-X b/I-X c/E-X'],
  ['a/B-X b/L-X c/O', 0, 'O', 'a/O b/U-X c/O'],
  ['a/O b/I-X c/O', 0, 'B-X', 'a/I-X b/B-X c/O'],
  ['a/SC b/CC c/NA', 2, 'B-P', 'a/SC b/CC c/SP'],
  ['a/DT b/NN', 1, undefined, 'a/DT b/_'],
  ['word;tag\n"a"; "DT"', 0, ';', 'word;tag\n"a"; ";"'],
  ['{"tokens":[{"text":"a"}]}', 0, 'X', '{"tokens":[{"text":"a","tag":"X"}]}'],
  ['{"text":"a\\u00e9 b", "label": []}', 1, 'B-X', '{"text":"a\\u00e9 b", "label": [[3,4,"X"]]}'],
  ['{"text":"a b"}', 0, 'B-X', '{"text":"a b","spans":[{"start":0,"end":1,"label":"X"}]}'],
  ['<a>x\n<a>y\nz', 2, 'b', '<a>x\n<a>y\n<b>z'],
])('%j: token %i becomes %s', (text, index, tag, expected) => {
  expect(edited(text, index, tag)).toBe(expected);
});

test('an entity goes into MISC beside what is there', () => {
  const text = row('1 a', 'SpaceAfter=No');
  expect(edited(text, 0, 'B-X', { layer: 'ner' })).toBe(row('1 a', 'SpaceAfter=No|NE=B-X'));
});

test('numbered tags stay numbers', () => {
  const text = '{"tokens":["a"],"ner_tags":[0]}';
  expect(edited(text, 0, 'B-X', { labels: ['O', 'B-X'] })).toBe(text.replace('0', '1'));
  expect(edited(text, 0, 'B-X')).toBeUndefined();
});

test('a whole span is marked at once', () => {
  const text = 'New/O York/O Oslo/S-LOC';
  const { sentences, detected } = read(text, { locate: true });
  const tags = ['B-LOC', 'I-LOC', 'B-LOC'];
  expect(setTags({ detected, lineAt: () => text }, sentences[0], tags)).toEqual([
    { line: 1, column: 5, length: 1, text: 'B-LOC' },
    { line: 1, column: 12, length: 1, text: 'E-LOC' },
  ]);
});
