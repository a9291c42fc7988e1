import { expect, it } from 'vitest';
import { checkLabels } from '../../src/learning/check';
import { tagged, toyEntities, toySentences } from '../support/toy-corpus';

it('puts a planted mistake first, with its place', () => {
  const planted = {
    file: 'a.txt',
    tokens: tagged('the/D dog/N walked/D')[0].tokens.map((token, at) => ({
      ...token,
      line: 7,
      column: 1 + 6 * at,
    })),
  };
  const progress: number[] = [];
  const findings = checkLabels([...tagged('no tags'), ...toySentences(200), planted], {
    onProgress: (fraction) => progress.push(fraction),
  });
  expect(findings[0]).toMatchObject({
    ...{ file: 'a.txt', line: 7, column: 13, sentence: 201, token: 2 },
    ...{ text: 'walked', tag: 'D', suggested: 'V' },
  });
  expect(findings.length).toBeLessThanOrEqual(10);
  expect(findings.map(({ p }) => p)).toEqual(findings.map(({ p }) => p).sort((a, b) => a - b));
  expect(progress).toEqual([...progress].sort((a, b) => a - b));
});

it('finds a misspelled tag in a small corpus, and nothing else', () => {
  const sound = Array(10).fill(['the/D dog/N barks/V', 'a/D cat/N sleeps/V']).flat();
  expect(checkLabels(tagged(...sound))).toEqual([]);
  expect(checkLabels(tagged(...sound, 'the/D cat/NN barks/V'))).toMatchObject([
    { tag: 'NN', suggested: 'N' },
  ]);
});

it('reports a span once, with all the tags that have to change', () => {
  const findings = checkLabels([
    ...toyEntities(200),
    ...tagged('Ana/B-PER saw/O in/O Lima/O Bay/O'),
  ]);
  expect(findings.filter(({ sentence }) => sentence === 200)).toMatchObject([
    {
      text: 'Lima',
      suggested: 'B-LOC',
      span: { start: 3, words: ['Lima', 'Bay'], tags: ['O', 'O'], suggested: ['B-LOC', 'I-LOC'] },
    },
  ]);
});

it('reports more under a higher threshold, but never an untagged token', () => {
  const sentences = [...toySentences(150), ...tagged('the/D fish bears/V')];
  const findings = checkLabels(sentences, { threshold: 1 });
  expect(findings.length).toBeGreaterThan(checkLabels(sentences).length);
  for (const { sentence, token, tag, p, pSuggested } of findings) {
    expect(sentences[sentence].tokens[token]).toHaveProperty('tag', tag);
    expect(p).toBeLessThan(pSuggested);
  }
});

it('says when there is too little to check', () => {
  expect(() => checkLabels(tagged('a/D', 'b'))).toThrow('at least 2 tagged sentences');
});
