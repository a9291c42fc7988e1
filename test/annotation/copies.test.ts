import { expect, test } from 'vitest';
import { findCopies } from '../../src/annotation/anchoring/copies';
import { range } from '../../src/base/numbers';

test('many sentences that begin alike are each found, however the text is wrapped', () => {
  const sentences = range(30).map(
    (n) => `The committee’s report on item ${n}${n % 2 ? ' was read' : ''} .`,
  );
  const text = [...sentences, sentences[7]].join('\n').replaceAll(' item ', '\n   item ');
  const entries = sentences.map((each) => ({
    words: each.split(' ').map((form) => ({ form, spaceAfter: true })),
  }));
  const found = findCopies(entries, text).map((copies) =>
    copies.map((places) => places.map(({ start, end }) => text.slice(start, end)).join(' ')),
  );
  expect(found).toEqual(sentences.map((each, n) => (n === 7 ? [each, each] : [each])));
});
