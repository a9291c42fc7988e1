import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../src/base/numbers';
import { spellingOf } from '../../src/features/attributes';
import { hashText } from '../../src/features/hash';
import { parseTemplates } from '../../src/features/templates';
import { WordHasher } from '../../src/features/word-hasher';
import { buildWordList } from '../../src/features/word-list';
import { Arena } from '../../src/kernels/arena';

test('each hash is that of the value which the attribute reads', () => {
  const affixes = ['prefix', 'suffix', 'ending'].flatMap((name) =>
    range(8).map((n) => name + (n + 1)),
  );
  const others =
    'word lower shape case class length digits hasDigit hasHyphen list:a list:a.2 list:a.4';
  const attributes = parseTemplates({
    templates: [...affixes, ...others.split(' ')],
    wordLists: new Map([
      [
        'a',
        buildWordList([
          ['ab', 'x\té'],
          ['a-b', '\ty'],
        ]),
      ],
    ]),
    columns: [],
  }).map(({ atoms }) => atoms[0].source);
  const arena = new Arena();
  const [hasher, values] = [new WordHasher(arena, attributes), arena.allocate(1 << 16)];
  const word = fc.oneof(
    fc.stringMatching(/^[A-Za-z][a-z]{0,15}$/),
    fc.constantFrom('Ab', 'a-b', 'a b', ''),
    fc.string({ unit: 'binary' }),
    fc.string({ unit: 'binary-ascii' }),
    fc.string({ unit: fc.constantFrom('a', 'Z', '7', '-'), maxLength: 20, size: 'max' }),
  );
  fc.assert(
    fc.property(fc.array(word), (words) => {
      hasher.hash(words, values);
      words.forEach((each, at) => {
        const read = attributes.map((attribute) => attribute.read(spellingOf(each)));
        const row = arena.i32.subarray((values >> 2) + at * hasher.width).slice(0, read.length);
        expect([...row]).toEqual(read.map((value) => (value === undefined ? 0 : hashText(value))));
      });
    }),
  );
});

test.each([0, 1, 2, 5000])('finds each of %i listed words, and no other', (count) => {
  const list = buildWordList(range(count).map((n) => [`w${'x'.repeat(n % 7)}${n}`, `${n % 90}`]));
  const [{ atoms }] = parseTemplates({
    templates: ['list:a'],
    wordLists: new Map([['a', list]]),
    columns: [],
  });
  const arena = new Arena();
  const hasher = new WordHasher(arena, [atoms[0].source]);
  const [words, rows] = [
    range(6000).map((n) => `W${'x'.repeat(n % 7)}${n}`),
    arena.allocate(48_000),
  ];
  hasher.hash(words, rows);
  expect(words.map((_, n) => arena.i32[(rows >> 2) + 2 * n])).toEqual(
    words.map((_, n) => hashText(n < count ? `${n % 90}` : '')),
  );
});
