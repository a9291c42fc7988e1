import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  choiceOf,
  projectTextOf,
  recordsOf,
  syntaxFor,
} from '../../../src/annotation/anchoring/project-text';
import { ProseIndex, proseSentences, sentencesOf } from '../../../src/text/prose';
import { splitSentences } from '../../../src/text/tokens';

const pieces = [
  'Go',
  'to',
  'Zürich',
  '"now"',
  'a,b',
  '😀',
  '\\',
  '\n',
  '.',
  '漢字',
  '{',
  '}',
  ';',
  ' ',
  ' ',
];
const text = fc
  .array(fc.constantFrom(...pieces), { maxLength: 30 })
  .map((all) => `We go ${all.join('')}`);
const texts = fc.array(text, { minLength: 1, maxLength: 300, size: 'max' });
const ascii = (json) =>
  json.replace(/[^\0-\x7f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
const record = (text, id) => ({ id, meta: { text: 'not this' }, text, also: ['nor this'] });
const cell = (text) => `"${text.replaceAll('"', '""')}"`;

describe.each([
  ['a.jsonl', (all) => all.map((each, id) => `${JSON.stringify(record(each, id))}\n`).join('')],
  [
    'ascii.jsonl',
    (all) => all.map((each, id) => `${ascii(JSON.stringify(record(each, id)))}\r\n`).join(''),
  ],
  ['a.json', (all) => JSON.stringify(all.map(record), null, 2)],
  [
    'a.csv',
    (all) => `id,text,note\r\n${all.map((each, id) => `${id},${cell(each)},"x,y"\r\n`).join('')}`,
  ],
])('%s', (path, write) => {
  test('has the texts that were written, and each is cut as it would be alone', () => {
    fc.assert(
      fc.property(texts, (all) => {
        const file = projectTextOf(path, write(all));
        const records = recordsOf(file);
        expect(records.map(({ spelled }) => spelled.text)).toEqual(all);
        if (path.endsWith('csv'))
          expect(parse(file.text, { columns: true }).map((row) => row.text)).toEqual(all);
        const expected = records.flatMap(({ spelled }) =>
          splitSentences(spelled.text)
            .flat()
            .map(({ text, start }) => [text, spelled.toFile(start)]),
        );
        const streamed = proseSentences(file.text, file.syntax).flat();
        expect(streamed.map(({ text, start }) => [text, start])).toEqual(expected);
        const blocks = new ProseIndex(file.text, file.syntax).blocksIn(0, file.text.length);
        expect(blocks.flatMap((block) => sentencesOf(block, block.start).flat())).toEqual(streamed);
      }),
      { numRuns: 8 },
    );
  });

  test('loses no character of a text that is longer than a page', () => {
    const long = '漢😀"字'.repeat(3000);
    const file = projectTextOf(path, write([`We go ${long}`, 'The next one']));
    const spelled = proseSentences(file.text, file.syntax)
      .flat()
      .map(({ text }) => text);
    expect(spelled.join('')).toBe(`Wego${long}Thenextone`);
  });
});

test('a broken line of JSON costs only itself', () => {
  const file = projectTextOf(
    'a.jsonl',
    '{"text":"one two"}\n{"id":2,"text":"three\n{"text":"four five"}\n',
  );
  expect(proseSentences(file.text, file.syntax).map((tokens) => tokens[0].text)).toEqual([
    'one',
    'three',
    'four',
  ]);
});

const WRAPPED = `It was the last train of the day and nobody aboard seemed to mind that
Glasgow lay three hours behind schedule. The guard walked slowly past
Carriage Four without looking up. Outside, rain drummed against glass
and steel until morning.`;

test.each([
  ['q.txt', 'weather in oslo\nbook a table for two\nplay some jazz\nwhat time is it?\n', 'lines'],
  ['titles.txt', 'Rates Rise Again\nStorm Closes Ports\nA New Bridge for Leith\n', 'lines'],
  ['posts.txt', 'so tired 😩\nGreat game tonight!\nanyone in town\nlol ok\n', 'lines'],
  ['abstracts.txt', 'We tried a drug. It worked.\n'.repeat(30), 'lines'],
  ['notes.txt', 'The nurse came.\nShe left.\nHe slept.\n', 'prose'],
  ['wrapped.txt', WRAPPED, 'prose'],
  ['narrow.txt', 'The quick brown\nfox jumps over\nlazy dogs.\n', 'prose'],
  ['verse.txt', 'The tide comes in,\nThe gulls go out,\nAnd all the\nboats stay home\n', 'prose'],
  ['paragraphs.txt', 'One\n\nTwo\n\nThree\n', 'prose'],
  ['a.md', 'one\ntwo\nthree\n', 'prose'],
  ['a.jsonl', '{"id":"x","title":"A b","body":"It is long enough"}\n', 'field:body'],
  ['a.jsonl', '{"id":"x","frage":"Wo ist der Zug"}\n', 'field:frage'],
  ['a.jsonl', '{"tokens":["a"],"ner_tags":[0]}\n', undefined],
  ['package.json', '{\n  "description": "Tags some text"\n}\n', undefined],
  [
    'a.csv',
    'Export of May;;\n\nnr;Kommentar;stars\n1;Gut, aber laut;4\n2;Nie wieder hier;1\n',
    'field:Kommentar',
  ],
  ['a.tsv', '1\tgreat little phone\n2\tbroke in a week\n', 'field:column 2'],
  ['a.csv', 'text\nwhere is my order\nhello there\n', 'field:text'],
  ['a.csv', 'id,text,\n1,where is my order,\n2,hello there,\n', 'field:text'],
])('%s is read as it should be: %j', (path, content, expected) => {
  const syntax = syntaxFor(path, content, undefined);
  expect(syntax && choiceOf(syntax)).toBe(expected);
});

test('a choice overrules what is detected', () => {
  const table = 'title,text\nA b,C d e\n';
  expect(recordsOf(projectTextOf('a.csv', table, 'field:title'))[0].spelled.text).toBe('A b');
  expect(recordsOf(projectTextOf('a.txt', WRAPPED, 'lines'))).toHaveLength(4);
});

test('a notebook is its Markdown cells', () => {
  const cells = [
    { cell_type: 'markdown', source: ['# Title\n', 'One.'] },
    { cell_type: 'code', source: 'x = 1' },
    { cell_type: 'markdown', source: 'Two.' },
  ];
  expect(projectTextOf('a.ipynb', JSON.stringify({ cells })).text).toBe('# Title\nOne.\n\nTwo.');
});
