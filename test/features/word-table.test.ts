import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WordTable } from '../../src/features/word-table';
import { Arena } from '../../src/kernels/arena';

const arena = new Arena();
const table = new WordTable(arena, ['a']);
const idsAt = (address, count) => [...arena.i32.subarray(address >> 2, (address >> 2) + count)];
const inOrderOfArrival = (words) => words.map((word) => 1 + [...new Set(words)].indexOf(word));

const word = fc.oneof(
  fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 3 }),
  fc.string({
    unit: fc.constantFrom('a', '\0', 'á', 'ÿ', 'š', 'ѐ', '龍', '😀', '\ud800', '\udc00', '\ufffd'),
    maxLength: 14,
    size: 'max',
  }),
);

it('numbers words alike only when they are the same, also after it has grown', () => {
  const words = fc.array(word, { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(words, words, (first, second) => {
      table.clear(31);
      const ids = idsAt(table.internWords(first), first.length);
      table.grow(200);
      ids.push(...idsAt(table.internWords(second), second.length));
      expect(ids).toEqual(inOrderOfArrival([...first, ...second]));
      expect(ids.map((id) => table.words[id])).toEqual([...first, ...second]);
    }),
  );
});

it('tells words apart by any one of their letters', () => {
  const words = [11, 12, 13, 256, 268].flatMap((length) =>
    Array.from({ length: 14 }, (_, at) => `${'a'.repeat(at)}b`.padEnd(300, 'a').slice(0, length)),
  );
  table.clear(100);
  expect(idsAt(table.internWords(words), words.length)).toEqual(inOrderOfArrival(words));
});

it('finds tokens in their text', () => {
  const gap = fc.constantFrom('', ' ', '\n', '\u00a0', ' '.repeat(20_000));
  fc.assert(
    fc.property(fc.array(fc.tuple(gap, word), { minLength: 2, maxLength: 30 }), (pairs) => {
      let text = '';
      const ends = Int32Array.from(pairs, (pair) => (text += pair.join('')).length);
      const starts = ends.map((end, at) => end - pairs[at][1].length);
      const words = pairs.slice(1).map(([, each]) => each);
      table.clear(60);
      const ids = table.internRun({ text, starts, ends, first: 1, length: words.length });
      expect(idsAt(ids, words.length)).toEqual(inOrderOfArrival(words));
    }),
  );
});
