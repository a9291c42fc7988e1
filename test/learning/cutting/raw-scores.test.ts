import { expect, test } from 'vitest';
import { scoreRaw } from '../../../src/learning/cutting/raw-scores';
import cases from './udeval.json';

/** Reads "ab a/N b/V, c c/N | d d/N": sentences of tokens, each with its words. */
function written(side: string) {
  let end = 0;
  return side.split(' | ').map((sentence) =>
    sentence.split(', ').map((token) => {
      const [text, ...words] = token.split(' ');
      const tagged = words
        .map((word) => word.split('/'))
        .map(([form, tag]) => ({ text: form, tag }));
      return { text, start: end, end: (end += text.length), words: tagged };
    }),
  );
}

const asFound = (side: string) =>
  written(side).map((tokens) =>
    tokens.flatMap(({ text, start, end, words }) =>
      words.map((word, at) => {
        const multiword = at === 0 && words.length > 1 ? { text, count: words.length } : undefined;
        return { ...word, start, end, multiword };
      }),
    ),
  );

const score = (gold: string, found: string, hasSpans = false) =>
  scoreRaw([{ text: '', sentences: written(gold) }], () => asFound(found), hasSpans);

test('gives the scores of the official CoNLL 2018 script', () => {
  for (const [gold, found, expected] of cases) {
    const { tokens, words, sentences, tags } = score(gold, found);
    expect(
      [tokens, words, sentences, tags].map(({ f1 }) => f1),
      `${gold} ~ ${found}`,
    ).toEqual(expected.split(' ').map((f1) => expect.closeTo(Number(f1), 5)));
  }
});

test('an entity is right if it covers the same text, however that is cut', () => {
  const gold = 'ab ab/B-X, c c/I-X, d d/O, e e/B-Y';
  const { entities } = score(gold, 'abc abc/B-X, de de/B-Y', true);
  expect(entities).toEqual({ precision: 0.5, recall: 0.5, f1: 0.5, support: 2 });
});

test('a word that the corpus leaves untagged is not judged', () => {
  expect(score('a a/N, b b, c c/V', 'a a/N, b b/V, c c/N').tags).toMatchObject({
    f1: 0.5,
    support: 2,
  });
});
