import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { LineSource } from '../../../src/editor/documents/line-source';
import { ProseSource } from '../../../src/editor/documents/prose-source';
import { TaggedDocument } from '../../../src/editor/documents/tagged-document';
import { TextCache } from '../../../src/editor/documents/text-cache';
import { merged, rationLabels, stretchesFor } from '../../../src/editor/tags/viewport';
import { layerOf, tagSetOf, tinyModel } from '../../views/fixtures';

const OPTIONS = { only: new Set<string>(), doubtBelow: 0 };
const model = tinyModel();

function linesOf(text: string) {
  const lines = [...text.matchAll(/^.*$/gm)].map((match) => ({
    start: match.index,
    text: match[0],
  }));
  return {
    lineCount: lines.length,
    lineOf: (offset) => lines.findLastIndex(({ start }) => start <= offset),
    line: (index) => lines[index],
  };
}

function open(initial: string) {
  const state = { text: initial, read: 0 };
  const view = {
    get length() {
      return state.text.length;
    },
    slice(start, end) {
      state.read += end - start;
      return state.text.slice(start, end);
    },
  };
  const tagged = new TaggedDocument(
    new ProseSource(view, 'markdown'),
    new LineSource(linesOf(initial)),
  );
  const insert = (offset, text) => {
    state.text = state.text.slice(0, offset) + text + state.text.slice(offset);
    tagged.edited(offset);
  };
  return { state, tagged, insert };
}

test('after any edits, the marks are those of a freshly opened document', () => {
  const layers = [layerOf(model)];
  const piece = fc.constantFrom('the dog', ' barks. ', '\n', '\n\n', '`', '```\n', '# ', ' ');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), piece), { size: 'medium' }), (edits) => {
      const { state, tagged, insert } = open('a cat sleeps');
      for (const [at, text] of edits) {
        tagged.marksIn(0, state.text.length, layers, OPTIONS);
        insert(at % (state.text.length + 1), text);
      }
      const all = (document) => document.marksIn(0, state.text.length, layers, OPTIONS);
      expect(all(tagged)).toEqual(all(open(state.text).tagged));
    }),
    { numRuns: 30 },
  );
});

test('an edit decodes its own paragraph only', () => {
  const lattice = vi.fn((input) => model.lattice(input));
  const layers = [layerOf({ ...model, lattice })];
  const { tagged, insert } = open('the dog barks\n\na cat sleeps');
  tagged.marksIn(0, 40, layers, OPTIONS);
  lattice.mockClear();
  insert(4, 'big ');
  expect(tagged.marksIn(0, 40, layers, OPTIONS)).toHaveLength(7);
  expect(lattice.mock.calls).toEqual([[{ words: ['the', 'big', 'dog', 'barks'] }]]);
});

test('the top of a long document is tagged without reading the rest', () => {
  const { state, tagged } = open('the dog barks\n\n'.repeat(100_000));
  expect(tagged.marksIn(0, 150, [layerOf(model)], OPTIONS)).toHaveLength(30);
  expect(state.read).toBeLessThan(100_000);
});

test('finds the token at an offset, preferring the one that starts there', () => {
  const { tagged } = open('the dog, `code` barks');
  const at = (offset, reach = 0) => tagged.tokenNear(offset, layerOf(model), reach)?.start;
  expect([at(0), at(3), at(7), at(12), at(12, 4)]).toEqual([0, 0, 7, undefined, 16]);
});

test('a model of lines labels each line that is not blank', () => {
  const layer = { ...layerOf(model), tagSet: tagSetOf('DET NOUN VERB', 'none', 'line') };
  const marks = open('one line\n\nanother').tagged.marksIn(0, 17, [layer], OPTIONS);
  expect(marks.map(({ start, end, style }) => [start, end, style])).toEqual([
    [0, 8, 'lines'],
    [10, 17, 'lines'],
  ]);
});

test('the cache forgets what was used longest ago', () => {
  const cache = new TextCache(4);
  const computed = [];
  for (const key of ['aa', 'bb', 'aa', 'cc', 'aa', 'bb']) cache.get(key, () => computed.push(key));
  expect(computed).toEqual(['aa', 'bb', 'cc', 'bb']);
});

test('of a huge unwrapped line, only the start and the cursor are tagged', () => {
  const text = 'x'.repeat(1_000_000);
  const [start, cursor, ...rest] = merged(
    stretchesFor({ start: 0, end: text.length }, 500_000, linesOf(text)),
  );
  expect([start.start, rest]).toEqual([0, []]);
  expect(start.end).toBeLessThan(10_000);
  expect(cursor.start < 500_000 && cursor.end > 500_000).toBe(true);
});

test('scarce room goes to visible labels, early in their lines', () => {
  const labels = [0, 0, 1, 1, 1, 2, 2].map((line, offset) => ({ line, offset }));
  const [kept, rest] = rationLabels(labels, [{ start: 2, end: 6 }], 4);
  expect(kept.map(({ offset }) => offset)).toEqual([2, 3, 5, 6]);
  expect(rest.map(({ offset }) => offset)).toEqual([0, 1, 4]);
});
