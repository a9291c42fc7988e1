import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CorpusReader } from '../../src/corpus/read';
import { inContext } from '../../src/search/concordance';
import { parseQuery } from '../../src/search/pattern';
import { Search } from '../../src/search/search';
import { sortedBy } from '../../src/views/concordance';
import { read, sentenceOf } from '../corpus/helpers';

const source = (attribute, written) => {
  const tags = written.split(' ');
  return { attribute, tags, layerOf: () => [{ tags }] };
};
const WORDS = 'Ada was not seen by her old dog ?';
const SOURCES = [
  source('upos', 'PROPN AUX PART VERB ADP PRON ADJ NOUN PUNCT'),
  source('xpos', 'NNP VBD RB VBN IN PRP$ JJ NN .'),
  source('ner', 'B-PER O O O O O O O O'),
  source('feats', '_ _ _ Tense=Past|Voice=Pass _ _ _ _ _'),
];

async function found(pattern, text = WORDS, sources = SOURCES) {
  const words = text.split(' ');
  const [matches] = await new Search(parseQuery(pattern)).matchesIn(
    [{ tokens: words.map((each) => ({ text: each })) }],
    sources,
  );
  return matches.map(({ start, end }) => words.slice(start, end).join(' '));
}

test.each([
  ['[tag="AUX"] [tag="RB"]* [tag="VBN"]', ['was not seen']],
  ['[word="is|was"]', ['was']],
  ['"ada"', []],
  ['"ada"%c [lc="WAS"];', ['Ada was']],
  ['[word=="?"]', ['?']],
  ['[tag="PRP$"] []{1,2}', ['her old dog']],
  ['[tag="N.*"]', ['dog']],
  ['[xpos="N.*"]', ['Ada', 'dog']],
  ['[tag="PER"]', ['Ada']],
  ['[feats="Voice=Pass"]', ['seen']],
  ['[word=".*e.*" & !(tag="VERB" | word="x")]', ['her']],
  ['[word="..." & tag!="AUX|PART|PROPN"]{2}', ['her old', 'old dog']],
  ['("by" | "her" "old") []', ['by her', 'her old dog']],
  ['[tag="ADJ"]*', ['old']],
])('%s', async (pattern, matches) => expect(await found(pattern)).toEqual(matches));

test.each([
  ['', 1, 'expected a token'],
  ['[tag=NOUN]', 6, 'in quotes'],
  ['[colour="x"]', 2, 'expected one of word'],
  ['[tag="A"', 9, 'expected ]'],
  ['"("', 4, 'not a regular expression'],
  ['"a"{3,2}', 9, 'no number of repeats'],
  ['"a" within <s/>', 5, 'expected a token'],
])('%j is refused at character %i', (pattern, at, cause) => {
  expect(() => parseQuery(pattern)).toThrow(
    new RegExp(`character ${at} .*${cause.replace(']', '\\]')}`),
  );
});

test('matches are the longest from each token that a regular expression over letters allows, unless inside another', async () => {
  const { part } = fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(['"a"', 'a'], ['"b"', 'b'], ['[]', '.']),
      fc
        .tuple(tie('part'), tie('part'), fc.constantFrom('', '|'))
        .map(([x, y, mark]) => [0, 1].map((at) => `(${x[at]}${mark}${y[at]})`)),
      fc
        .tuple(tie('part'), fc.constantFrom('?', '*', '+', '{2}', '{1,3}', '{2,}'))
        .map(([x, mark]) => x.map((each) => `(${each})${mark}`)),
    ),
  }));
  const letters = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength: 1, maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(part, letters, async ([pattern, regex], text) => {
      const expected = [];
      for (let start = 0, reached = 0; start < text.length; start++) {
        let end = text.length;
        while (end > start && !new RegExp(`^(?:${regex})$`).test(text.slice(start, end))) end--;
        if (end > start && end > reached) expected.push([...text.slice(start, end)].join(' '));
        if (end > start) reached = Math.max(reached, end);
      }
      expect(await found(pattern, [...text].join(' '))).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});

test('only the layers that are needed are tagged, and a tag that none has is named', async () => {
  const never = { ...SOURCES[1], layerOf: () => expect.unreachable() };
  const search = new Search(parseQuery('[tag="AUX"] [tag="VRB"]?'));
  await search.matchesIn([sentenceOf('a/_ b/_')], [SOURCES[0], never]);
  expect(search.doubts.join()).toMatch(/"VRB".* The tags are: ADJ ADP AUX/);
});

test('the context keeps the spacing, and is cut after eight words', () => {
  const [sentence] = read('One, two three four five six seven eight nine (ten) end.').sentences;
  expect(inContext(sentence, { start: 11, end: 12 })).toEqual({
    before: '… three four five six seven eight nine (',
    match: 'ten',
    after: ') end.',
  });
});

test('lines are sorted by the word before the match', () => {
  const lines = ['a zoo ', 'the ant '].map((before) => ({ before }));
  expect(sortedBy(lines, 'before')).toEqual([1, 0]);
});

test('prose has the same lines and columns however it arrives', () => {
  const text = 'Dogs bark.\r\n\r\n  Cats sleep.\r\n\r\n'.repeat(6000);
  const reader = new CorpusReader({ file: 'a.txt', locate: true });
  const tokens = [];
  for (let at = 0; at < text.length; at += 997)
    for (const each of reader.push(text.slice(at, at + 997), at + 997 >= text.length)?.sentences ??
      [])
      tokens.push(each.tokens[0]);
  expect(tokens).toHaveLength(12_000);
  expect(
    tokens.every(({ line, column }, at) => line === 1 + 2 * at && column === (at % 2 ? 3 : 1)),
  ).toBe(true);
});

test('a contraction is shown as it is written', () => {
  const tokens = [
    { text: 'sort' },
    { text: 'de', multiword: { text: 'du', count: 2 } },
    { text: 'le' },
    { text: 'bois' },
  ];
  expect(inContext({ tokens }, { start: 2, end: 4 })).toEqual({
    before: 'sort ',
    match: 'du bois',
    after: '',
  });
});
