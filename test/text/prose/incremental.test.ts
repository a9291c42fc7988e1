import { parser } from '@lezer/markdown';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_BLOCK_LENGTH, MAX_TOKEN_LENGTH } from '../../../src/text/limits';
import { ProseIndex, proseSentences, ProseStream, sentencesOf } from '../../../src/text/prose';
import { splitSentences } from '../../../src/text/tokens';

const PIECES = [
  ...[
    'The dog barks. ',
    'and so on ',
    'Dr.',
    'é',
    '😀',
    ' ',
    '    ',
    '\n',
    '\n',
    '\n\n',
    '\r\n',
    '\r',
  ],
  ...[
    '```',
    '`',
    '# ',
    '> ',
    '- ',
    '---\n',
    '|-|',
    '*',
    '[a](b)',
    '$',
    '$$',
    '&eacute;',
    'http://a.b',
  ],
  ...[
    '<!--',
    '-->',
    '<p>',
    '<a ',
    '<code>',
    '</code>',
    '<pre>',
    '</pre>',
    '//',
    '/*',
    '*/',
    '"',
    '"""',
  ],
  ...['\\', '%', '{', '}', '\\section{', '\\begin{align}', '\\end{align}', '\\ref{a}', "\\'e"],
];
const snippets = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((p) => p.join(''));
/** Several pages long, with paragraphs and lines that are longer than a page. */
const documents = fc
  .array(fc.tuple(snippets, fc.constantFrom(1, 1, 1, 30, 400)), { minLength: 4, maxLength: 12 })
  .map((runs) => runs.map(([snippet, times]) => snippet.repeat(times)).join(''));

/** A document that counts the characters that are read from it. */
function sourceOf(text) {
  return {
    text,
    read: 0,
    get length() {
      return this.text.length;
    },
    slice(start, end) {
      this.read += end - start;
      return this.text.slice(start, end);
    },
  };
}

const same = (found, expected) => expect(JSON.stringify(found)).toBe(JSON.stringify(expected));

describe.each(['text', 'markdown', 'html', 'latex', 'commit', 'javascript', 'python'])(
  '%s',
  (syntax) => {
    test('an edited index equals a new one', () => {
      const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 5, 3000), snippets, fc.nat());
      fc.assert(
        fc.property(documents, fc.array(edit, { minLength: 1, maxLength: 4 }), (text, edits) => {
          const source = sourceOf(text);
          const index = new ProseIndex(source, syntax);
          index.scanTowards(text.length);
          for (const [place, removed, inserted, view] of edits) {
            const at = place % (source.length + 1);
            source.text = source.text.slice(0, at) + inserted + source.text.slice(at + removed);
            index.edited(at);
            const all = new ProseIndex(source.text, syntax).blocksIn(0, source.length + 1);
            for (const start of [view % (source.length + 1), Math.max(at - 300, 0)]) {
              const visible = all.filter((block) => block.end > start && block.start < start + 600);
              same(index.blocksIn(start, start + 600), visible);
            }
          }
        }),
        { numRuns: 15 },
      );
    });

    test('a stream, an index and a whole string agree, with exact offsets', () => {
      fc.assert(
        fc.property(documents, fc.integer({ min: 1, max: 20_000 }), (text, chunkLength) => {
          const whole = proseSentences(text, syntax);
          const stream = new ProseStream(syntax);
          const streamed = [];
          for (let start = 0; start < text.length; start += chunkLength) {
            streamed.push(...stream.push(text.slice(start, start + chunkLength)));
          }
          same([...streamed, ...stream.end()], whole);

          const blocks = new ProseIndex(text, syntax).blocksIn(0, text.length);
          same(
            blocks.flatMap((block) => sentencesOf(block, block.start)),
            whole,
          );
          const isSound = ({ start, end, text }) =>
            text.length === end - start && text.length <= MAX_BLOCK_LENGTH;
          expect(blocks.every(isSound)).toBe(true);

          const misplaced = whole.flat().filter((token, index, tokens) => {
            const written = text.slice(token.start, token.end);
            const isExact = token.hidden || written === token.text || /[&\\`]/.test(written);
            const fits = token.text.length > 0 && token.text.length <= MAX_TOKEN_LENGTH;
            return (
              !isExact ||
              !fits ||
              token.text === '\ufffc' ||
              token.start < (tokens[index - 1]?.end ?? 0)
            );
          });
          expect(misplaced.slice(0, 1)).toEqual([]);
        }),
        { numRuns: 15 },
      );
    });
  },
);

test('plain text is cut as splitSentences cuts it, also in a line of many pages', () => {
  const line = 'Mr. Li left at 5 p.m. on Monday. "Why?" she asked. '.repeat(1000);
  same(proseSentences(line, 'text'), splitSentences(line));
  fc.assert(
    fc.property(snippets, snippets, (first, second) => {
      same(proseSentences(first + second, 'text'), splitSentences(first + second));
    }),
    { numRuns: 1000 },
  );
});

test('Markdown prose is what a full parser finds in paragraphs and headings', () => {
  const prefix = fc.constantFrom('', '', '', '> ', '- ', '1. ', '  ', '    ');
  const content = fc.constantFrom('word', 'word', '', '```', '# word', '***');
  const lines = fc.array(fc.tuple(prefix, prefix, content).map((parts) => parts.join('')));
  fc.assert(
    fc.property(lines, (parts) => {
      // The parsers differ on whether an empty list item interrupts a paragraph, and on deep quotes.
      const text = parts.filter((line) => !/[-.] +$| {4}>/.test(line)).join('\n');
      const tree = parser.parse(text);
      const expected = Array.from(text.matchAll(/word/g), ({ index }) => index).filter((index) =>
        /Paragraph|Heading/.test(tree.resolve(index, 1).name),
      );
      const found = proseSentences(text, 'markdown').flat();
      expect(found.filter((token) => token.text === 'word').map(({ start }) => start)).toEqual(
        expected,
      );
    }),
    { numRuns: 500 },
  );
});

describe('a long document', () => {
  const text = 'A line of prose.\n\n```\ncode\n\n```\n\n'.repeat(30_000);

  test('is read only near the top, and near an edit', () => {
    const source = sourceOf(text);
    const index = new ProseIndex(source, 'markdown');
    expect(index.blocksIn(0, 20).map((block) => block.text)).toEqual(['A line of prose.']);
    expect(source.read).toBeLessThan(2 * MAX_BLOCK_LENGTH);

    index.blocksIn(900_000, 901_000);
    source.read = 0;
    index.edited(900_500);
    index.blocksIn(900_000, 901_000);
    expect(source.read).toBeLessThan(5 * MAX_BLOCK_LENGTH);
  });

  test('can be scanned in slices', () => {
    const source = sourceOf(text);
    const index = new ProseIndex(source, 'markdown');
    let slices = 1;
    while (!index.scanTowards(text.length, 100_000)) slices++;
    expect(slices).toBeGreaterThan(8);
    source.read = 0;
    expect(index.blocksIn(text.length - 40, text.length)).toHaveLength(1);
    expect(source.read).toBeLessThan(4 * MAX_BLOCK_LENGTH);
  });

  test('gives the block that a cursor touches', () => {
    expect(new ProseIndex(text, 'markdown').blocksIn(16, 16)).toMatchObject([
      { start: 0, end: 16 },
    ]);
  });
});
