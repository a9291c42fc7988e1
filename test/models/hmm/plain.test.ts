// The HMM of plain counts, against counts worked by hand.
import { expect, test } from 'vitest';
import { trainModel } from '../../../src/learning/train';
import { decode, logProbabilities } from '../../../src/models/decode';
import { readModel, writeModel } from '../../../src/models/file';
import { VERSION_AT } from '../../../src/models/file/layout';
import { trellisViewOf } from '../../../src/views/inspector/trellis-view';
import { analyse } from '../../../src/views/tagged-sentence';
import { tagged, toySentences } from '../../support/toy-corpus';
import { layerOf, placed } from '../../views/fixtures';

const PLAIN = { algorithm: 'hmm', smoothing: 'none' } as const;

// Starts: D 3, N 1.  After D (4): N 4.  After N (6): V 3, N 1, STOP 2.  After V (3): D 1, STOP 2.
// D (4): the 3, a 1.  N (6): dog 2, fish 3, swim 1.  V (3): fish 1, swim 1, sees 1.
const model = trainModel(
  tagged(
    'the/D dog/N sees/V a/D fish/N',
    'the/D fish/N swim/V',
    'the/D dog/N fish/V',
    'fish/N swim/N',
  ),
  PLAIN,
);
const inputOf = (text: string) => ({ words: text.split(' ') });

function trellisOf(text: string, measure: string, pins?: (string | undefined)[]) {
  const layer = layerOf(model);
  const sentence = { ...placed(text), pins: pins && new Map([[layer.id, pins]]) };
  const view = trellisViewOf(sentence, layer, analyse(sentence, layer), { cursor: 0, measure });
  const nodeAt = (column: number, tag: string) =>
    view.columns[column].nodes.find(({ label }) => label === tag);
  const countsAt = (column: number, tag: string) =>
    nodeAt(column, tag).counted.map(
      ({ outcome, given, count, total, standIn }) =>
        `${outcome}|${given} ${count}/${total}${standIn ? ` ${standIn.cause}` : ''}`,
    );
  return { view, nodeAt, countsAt };
}

test('a sentence’s probability is the sum of products of counts', () => {
  const start = (3 / 4) * (3 / 4) * (4 / 4) * (3 / 6);
  const asVerb = start * (3 / 6) * (1 / 3) * (2 / 3);
  const asNoun = start * (1 / 6) * (1 / 6) * (2 / 6);
  const input = inputOf('the fish swim');
  const { path, tags } = decode(model, input);
  expect(tags).toEqual(['D', 'N', 'V']);
  const logs = logProbabilities(model, input, path);
  expect(Math.exp(logs.words)).toBeCloseTo(asVerb + asNoun, 7);
  expect(Math.exp(logs.tags)).toBeCloseTo(12 / 13, 6);
});

test('each cell has the counts of its terms, and of the pairs that were never seen', () => {
  const { countsAt } = trellisOf('fish fish swim', 'viterbi');
  expect(countsAt(0, '*')).toEqual([]);
  expect(countsAt(1, 'N')).toEqual(['N|* 1/4', 'fish|N 3/6']);
  expect(countsAt(3, 'V')).toEqual(['V|N 3/6', 'V|V 0/3', 'swim|V 1/3']);
  expect(countsAt(4, 'STOP')).toEqual(['STOP|V 2/3', 'STOP|N 2/6']);
  expect(trellisOf('fish fish swim', 'marginal').countsAt(3, 'V')).toEqual(countsAt(3, 'V'));
  const backward = trellisOf('the fish swim', 'backward');
  expect(backward.countsAt(2, 'N')).toEqual(['V|N 3/6', 'N|N 1/6', 'swim|V 1/3', 'swim|N 1/6']);
  expect(backward.countsAt(3, 'V')).toEqual(['STOP|V 2/3']);
  expect(backward.countsAt(4, 'STOP')).toEqual([]);
});

test('an unseen word is left to the transitions, and a capital makes another word', () => {
  const input = inputOf('The dog');
  const { path, tags } = decode(model, input);
  expect(tags).toEqual(['D', 'N']);
  const starts = (3 / 4) * (4 / 4) + (1 / 4) * (1 / 6);
  expect(Math.exp(logProbabilities(model, input, path).words)).toBeCloseTo(starts / 9, 6);
  expect(trellisOf('The dog', 'forward').countsAt(1, 'D')).toEqual(['D|* 3/4', 'The|D 0/4 unseen']);
});

test('an unseen pair is ruled out, unless no path is left', () => {
  expect(trellisOf('the fish', 'forward').view.counts).toEqual({ leaveNoPath: false });
  expect(trellisOf('the fish', 'forward').nodeAt(2, 'V')).toBeUndefined();
  const { view, countsAt } = trellisOf('the sees', 'forward');
  expect(view.counts).toEqual({ leaveNoPath: true });
  expect(countsAt(2, 'V')).toEqual(['V|D 0/4 noPath', 'sees|V 1/3']);
  const input = inputOf('the sees');
  expect(logProbabilities(model, input, decode(model, input).path).words).toBe(-Infinity);
});

test('a pin on a tag that the word never had is told apart from an unseen word', () => {
  const { countsAt } = trellisOf('the sees', 'forward', [undefined, 'N']);
  expect(countsAt(2, 'N')).toEqual(['N|D 4/4', 'sees|N 0/6 pinned']);
});

test('an untagged word is in no count', () => {
  const [sentence] = tagged('a/D b/N c/N d/D');
  delete sentence.tokens[1].tag;
  const { counts, info } = trainModel([sentence], PLAIN);
  const [d, n] = ['D', 'N'].map((tag) => info.tags.indexOf(tag));
  expect(counts.transition(d, n)).toEqual({ count: 0, total: 1 });
  expect(counts.transition(n, d)).toEqual({ count: 1, total: 1 });
  expect(counts.emission(n, 'c')).toEqual({ count: 1, total: 1 });
});

test('held-out sentences give a score but no temperature, and are counted in the end', async () => {
  const sentences = toySentences(60);
  const bytes = await writeModel(trainModel(sentences, PLAIN));
  const { info, counts } = await readModel(bytes);
  expect(info).toMatchObject({ temperature: 1, report: { calibrated: false } });
  expect(info.report.heldOut.sentences).toBeGreaterThan(0);
  const first = sentences.filter(({ tokens }) => tokens[0].tag === info.tags[0]);
  expect(counts.transition(-1, 0)).toEqual({ count: first.length, total: 60 });

  const versionOf = (file: Uint8Array) => new DataView(file.buffer).getUint32(VERSION_AT, true);
  const usual = trainModel(sentences, { algorithm: 'hmm' });
  expect([versionOf(bytes), versionOf(await writeModel(usual))]).toEqual([2, 1]);
  expect(usual.counts).toBeUndefined();
});

test.each([
  [{ order: 2 }, '"order" must be 1'],
  [{ rareWords: 'classes' }, '"rareWords" does not apply'],
  [{ unit: 'line' }, 'for lines'],
] as const)('%j is refused', (options, message) => {
  expect(() => trainModel(toySentences(5), { ...PLAIN, ...options })).toThrow(message);
});
