import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { LineSource } from '../../../src/open-text/line-source';
import { Marking } from '../../../src/open-text/marking';
import { ProseSource } from '../../../src/open-text/prose-source';
import { TaggedDocument } from '../../../src/open-text/tagged-document';
import { TextCache } from '../../../src/open-text/text-cache';
import { followEdit, patched, withEdit } from '../../../src/open-text/follow-edit';
import { findInStages } from '../../../src/open-text/stages';
import {
  lineBeginnings,
  merged,
  rationLabels,
  stretchesFor,
} from '../../../src/open-text/viewport';
import { loadModelFile } from '../../../src/files/models';
import { decode } from '../../../src/models/decode';
import { withinDocument } from '../../../src/models/document-names';
import { tagSetOf, tinyModel } from '../../views/fixtures';
import { hostLayerOf as layerOf, localEngine, marksIn } from './local-engine';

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
  const { engine, posted } = localEngine();
  const tagged = new TaggedDocument(
    new ProseSource(view, 'markdown'),
    new LineSource(linesOf(initial)),
    engine,
  );
  const insert = (offset, text) => {
    state.text = state.text.slice(0, offset) + text + state.text.slice(offset);
    tagged.changed(offset);
  };
  return { state, tagged, insert, engine, posted };
}

test('after any edits, the marks are those of a freshly opened document', async () => {
  const layers = [layerOf(model)];
  const piece = fc.constantFrom('the dog', ' barks. ', '\n', '\n\n', '`', '```\n', '# ', ' ');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(), piece), { size: 'medium' }), async (edits) => {
      const { state, tagged, insert } = open('a cat sleeps');
      for (const [at, text] of edits) {
        await marksIn(tagged, [{ start: 0, end: state.text.length }], layers, OPTIONS);
        insert(at % (state.text.length + 1), text);
      }
      const all = (document) =>
        marksIn(document, [{ start: 0, end: state.text.length }], layers, OPTIONS);
      expect(await all(tagged)).toEqual(await all(open(state.text).tagged));
    }),
    { numRuns: 30 },
  );
});

test('an edit decodes its own sentence only', async () => {
  const layers = [layerOf(model)];
  const { tagged, insert, posted } = open('the dog barks. A cat barks\n\na cat sleeps');
  await marksIn(tagged, [{ start: 0, end: 50 }], layers, OPTIONS);
  posted.length = 0;
  insert(4, 'big ');
  expect(await marksIn(tagged, [{ start: 0, end: 50 }], layers, OPTIONS)).toHaveLength(11);
  expect(posted.map(({ input }) => input.sentences)).toEqual([
    [{ words: ['the', 'big', 'dog', 'barks', '.'] }],
  ]);
});

test('long typing in one paragraph does not push the others out of memory', () => {
  const first = 'a cat sleeps\n\n';
  const { tagged, insert } = open(first + 'the dog barks '.repeat(200));
  const tokensAt = (offset) => tagged.sentencesIn(offset, offset, layerOf(model))[0].tokens;
  const before = tokensAt(0);
  for (let key = 0; key < 100; key++) {
    insert(first.length + 1, 'h');
    tokensAt(first.length);
  }
  expect(tokensAt(0)).toBe(before);
});

test('the top of a long document is tagged without reading the rest', async () => {
  const { state, tagged } = open('the dog barks\n\n'.repeat(100_000));
  expect(await marksIn(tagged, [{ start: 0, end: 150 }], [layerOf(model)], OPTIONS)).toHaveLength(
    30,
  );
  expect(state.read).toBeLessThan(100_000);
});

test('marks are those of the text as it was, when it changes while they are found', async () => {
  const layers = [layerOf(model)];
  const { state, tagged, insert } = open('the dog barks\n\na cat sleeps');
  const stretches = [0, 15].map((start) => ({ start, end: start + 13 }));
  const expected = await marksIn(open(state.text).tagged, stretches, layers, OPTIONS);
  const marks = marksIn(tagged, stretches, layers, OPTIONS);
  insert(0, 'a ');
  expect(await marks).toEqual(expected);
});

test('a name’s tags come from its passage, whatever is in view and whoever asks', async () => {
  const entities = await loadModelFile('en-entities');
  const layer = layerOf(entities);
  const story = 'Chelsea beat Arsenal in the league. The club bought a striker.\n\nChelsea smiled.';
  const { tagged, engine, posted } = open(`${story}${'\n'.repeat(20_000)}Chelsea smiled.`);
  const sentences = tagged.sentencesIn(0, story.length);
  const inputs = sentences.map(({ tokens }) => ({ words: tokens.map(({ text }) => text) }));
  const oddsOf = (scorer) => decode(scorer, inputs[2], { marginals: true });
  const [together, alone] = [oddsOf(withinDocument(entities, inputs)), oddsOf(entities)];
  expect(together.marginals).not.toEqual(alone.marginals);

  const shown = await tagged.tagging(sentences[2], layer);
  expect(shown.tags).toEqual(together.tags);
  expect(shown.confidence[0]).toBeCloseTo(together.marginals[together.path[0]], 5);
  const hover = await engine.ask('report', [layer], {
    ...tagged.sent(sentences[2], layer),
    index: 0,
  });
  expect(hover.candidates.find(({ chosen }) => chosen).p).toBeCloseTo(shown.confidence[0], 5);

  await tagged.tagging(tagged.sentencesIn(20_000, 21_000)[0], layer);
  expect(JSON.parse(posted.at(-1).input.passage)).toEqual([inputs[2].words]);
});

test('what is seen is drawn, with its entities, before any other sentence is read', async () => {
  const models = await Promise.all(['en-upos-accurate', 'en-entities'].map(loadModelFile));
  const layers = models.map((each, i) => layerOf(each, `layer ${i}`));
  const text = 'She lives in London.\n\nThe old dog sleeps.';
  const { tagged, engine } = open(text);
  const ask = vi.spyOn(engine, 'ask');
  const all = [{ start: 0, end: text.length }];
  const marking = new Marking(tagged, all, layers);
  const drawn: string[] = [];
  await findInStages(marking, {
    layers,
    seen: [{ start: 0, end: 10 }],
    isBlank: true,
    signal: new AbortController().signal,
    drawPart: () =>
      drawn.push(
        marking
          .marks(OPTIONS)
          .flatMap(({ label }) => label ?? [])
          .join(),
      ),
  });
  expect(drawn[0].split(',').sort()).toEqual(['ADP', 'LOC', 'PRON', 'VERB']);
  const first = { sentences: [{ words: ['She', 'lives', 'in', 'London', '.'] }] };
  expect(ask.mock.calls.slice(0, 2).map(([, , input]) => input)).toEqual([first, first]);
  expect(ask.mock.lastCall[2].passage).toContain('sleeps');
  expect(marking.marks(OPTIONS)).toEqual(await marksIn(open(text).tagged, all, layers, OPTIONS));
});

test('of unwrapped lines, the beginnings are what is seen', () => {
  const text = `${'x'.repeat(1000)}\nshort`;
  expect(lineBeginnings({ start: 0, end: text.length }, linesOf(text), 80)).toEqual([
    { start: 0, end: 80 },
    { start: 1001, end: 1006 },
  ]);
});

test.each([
  ['nothing, if its ranges are the same', [4, 8], undefined],
  ['a range that has changed', [4, 6, 7, 8], [0, 3, 4, 6, 7, 8, 9, 12]],
  ['a range that has gone', [], [0, 3, 9, 12]],
])('recolouring a sentence sends %s', (_, fresh, expected) => {
  expect(patched([0, 3, 4, 8, 9, 12], { start: 3, end: 9 }, fresh)).toEqual(expected);
});

test('after any edits, recolouring their stretch leaves no range unknown or out of order', () => {
  const edit = fc.record({
    rangeOffset: fc.nat(30),
    rangeLength: fc.nat(6),
    text: fc.string({ maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const offsets = [0, 3, 4, 8, 8, 9, 12, 20, 21, 30];
      for (const each of edits) followEdit(offsets, each, true);
      const { start, end } = edits.reduce(withEdit, undefined);
      const kept = patched(offsets, { start: start - 1, end: end + 1 }, []) ?? offsets;
      expect(kept.every((at, i) => at >= (kept[i - 1] ?? 0))).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['typing before it', [4, 0, 'xy'], false, [6, 10]],
  ['typing inside it', [6, 0, 'xy'], false, [4, 10]],
  ['typing at the end of one that grows', [8, 0, 'x'], true, [4, 9]],
  ['typing at the end of another', [8, 0, 'x'], false, [NaN, 9]],
  ['typing after it', [9, 0, 'x'], true, [4, 8]],
  ['deleting its last letter', [7, 1, ''], false, [4, 7]],
  ['deleting up to it', [2, 2, ''], false, [2, 6]],
  ['deleting across its start', [3, 2, ''], false, [NaN, 6]],
  ['replacing its end', [7, 1, 'xy'], true, [NaN, 9]],
])('a drawn range follows %s', (_, [rangeOffset, rangeLength, text], growsAtEnd, expected) => {
  const offsets = [4, 8];
  followEdit(offsets, { rangeOffset, rangeLength, text }, growsAtEnd);
  expect(offsets).toEqual(expected);
});

test('finds the token at an offset, preferring the one that starts there', () => {
  const { tagged } = open('the dog, `code` barks');
  const at = (offset, reach = 0) => tagged.tokenNear(offset, layerOf(model), reach)?.start;
  expect([at(0), at(3), at(7), at(12), at(12, 4)]).toEqual([0, 0, 7, undefined, 16]);
});

test('a model of lines labels each line that is not blank', async () => {
  const layer = { ...layerOf(model), tagSet: tagSetOf('DET NOUN VERB', 'none', 'line') };
  const marks = await marksIn(
    open('one line\n\nanother').tagged,
    [{ start: 0, end: 17 }],
    [layer],
    OPTIONS,
  );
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
