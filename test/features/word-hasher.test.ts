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
