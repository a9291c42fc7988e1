import { expect } from 'vitest';
import { parseCorpus } from '../../src/corpus/read';

export const read = (input, options = {}) => parseCorpus(input, { file: 'corpus', ...options });

/** Each sentence as `word/TAG word/TAG`. */
export const shown = ({ sentences }) =>
  sentences.map(({ tokens }) => tokens.map(({ text, tag }) => `${text}/${tag ?? '_'}`).join(' '));

export const pairs = (sentences) =>
  sentences.map(({ tokens }) => tokens.map(({ text, tag }) => [text, tag]));

export const problems = (corpus) =>
  corpus.problems.map(({ line, column, cause }) => `${line}:${column}: ${cause}`);

export const sentenceOf = (text) => ({
  tokens: text.split(' ').map((piece) => {
    const at = piece.lastIndexOf('/');
    const tag = piece.slice(at + 1);
    return { text: piece.slice(0, at), tag: tag === '_' ? undefined : tag };
  }),
});

/** A CoNLL-U row from cells parted by spaces; the missing ones are `_`, and the last is `misc`. */
export function row(cells, misc = '_') {
  const given = cells.split(' ');
  return `${[...given, ...Array(9 - given.length).fill('_'), misc].join('\t')}\n`;
}

/** Reads without a problem, and gives these sentences. */
export function expectRead(input, sentences, options = {}) {
  const corpus = read(input, options);
  expect(problems(corpus)).toEqual([]);
  expect(shown(corpus)).toEqual(sentences);
  return corpus;
}
