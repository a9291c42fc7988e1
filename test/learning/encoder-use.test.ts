import { beforeAll, expect, it, vi } from 'vitest';
import { range, sum } from '../../src/base/numbers';
import { buildWordList } from '../../src/features/word-list';
import { findEncoder, loadBundledEncoder } from '../../src/files/encoders';
import { reviewQueue } from '../../src/learning/review';
import { trainModel } from '../../src/learning/train';
import { decode } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { isNewTo } from '../../src/models/model';
import { clinical, NOTES } from '../support/clinic';
import { tagged } from '../support/toy-corpus';

let encoder, offered;
beforeAll(async () => {
  encoder = await loadBundledEncoder();
  offered = { vectors: { encoder, isOptional: true } };
});
const input = { words: 'Doctors blame malaria , and morphine is no cure .'.split(' ') };

it('finds kinds of things that eight sentences have shown, in words and contexts they lack', () => {
  const found = (model) => decode(model, input).tags.filter((tag) => tag !== 'O');
  expect(found(trainModel(clinical(...NOTES)))).toEqual([]);
  expect(found(trainModel(clinical(...NOTES), {}, offered))).toEqual(['B-DISEASE', 'B-DRUG']);
});

it('gives the same model again, which tags the same from its file', async () => {
  const [model, again] = range(2).map(() =>
    trainModel(clinical(...NOTES, ...NOTES, ...NOTES), {}, offered),
  );
  const bytes = await writeModel(model);
  expect(Buffer.compare(bytes, await writeModel(again))).toBe(0);
  const stored = await readModel(bytes, 'file', undefined, findEncoder);
  expect(stored.lattice(input).emissions).toEqual(model.lattice(input).emissions);
});

it('explains a score by parts that add up to it', () => {
  const model = trainModel(clinical(...NOTES), {}, offered);
  const { emissions, tagCount } = model.lattice(input);
  const evidence = model.evidence(input, 2, []);
  expect(evidence.map(({ label }) => label)).toContain('context[-1]=blame');
  for (const tag of range(tagCount))
    expect(sum(evidence.map(({ scores }) => scores[tag]))).toBeCloseTo(
      emissions[2 * tagCount + tag],
      3,
    );
});

it.each([
  ['chosen features', { features: ['word'] }],
  ['chosen options', { l2: 1 }],
])('keeps the encoder with %s', (_, options) => {
  expect(trainModel(clinical(...NOTES), options, offered).info.encoder.name).toBe('en-minilm-1');
});

it.each([
  [
    'a large corpus in another language',
    range(3100).flatMap(() => tagged('Gestern/A regnete/V es/P stundenlang/A')),
    { heldOut: 0 },
  ],
  ['a large corpus', range(5000).flatMap(() => clinical(NOTES[0])), { heldOut: 0 }],
  ['another family', clinical(...NOTES), { algorithm: 'hmm' }],
])('does not run the encoder unasked on %s', (_, sentences, options) => {
  const reading = vi.spyOn(encoder, 'vectorsOf');
  expect(trainModel(sentences, options, offered).info.encoder).toBeUndefined();
  expect(reading).not.toHaveBeenCalled();
  reading.mockRestore();
});

it('gives the model of features alone where held-out sentences show no gain, unless asked', async () => {
  const easy = tagged(
    ...range(400).map(
      (n) => `the/D ${n % 2 ? 'horse' : 'river'}/N moved/V very/A slowly/A today/A`,
    ),
  );
  const [tried, plain] = [trainModel(easy, {}, offered), trainModel(easy)];
  expect(Buffer.compare(await writeModel(tried), await writeModel(plain))).toBe(0);
  expect(trainModel(easy, {}, { vectors: { encoder } }).info.encoder.name).toBe('en-minilm-1');
});

it.each([
  'hammer river letter garden window doctor engine forest',
  'hammer wrench river lake doctor nurse letter card',
])('makes full use of a list of every other word of "%s", beside an encoder', (words) => {
  const names = words.split(' ');
  const isListed = (at) => at % 2 === 0;
  const listed = [...names.filter((_, at) => isListed(at)), 'button', 'castle'];
  const wordLists = new Map([['own', buildWordList(listed.map((name) => [name, 'listed']))]]);
  const sentences = tagged(
    ...names.map((name, at) => `the/O ${name}/${isListed(at) ? 'B-X' : 'O'}`),
  );
  const model = trainModel(sentences, {}, { ...offered, wordLists });
  expect(model.encoder).toBe(encoder);
  const tags = ['button', 'castle', 'pencil', 'valley'].map(
    (word) => decode(model, { words: ['the', word] }).tags[1],
  );
  expect(tags).toEqual(['B-X', 'B-X', 'O', 'O']);
});

it('has the queue look for a label that has no example by its name', () => {
  const done = clinical(...NOTES.slice(0, 7));
  const model = trainModel(done, {}, { ...offered, tags: ['B-animal'] });
  const open = tagged(
    'They painted the office yesterday .',
    'A rabbit bit him .',
    'She has measles and mumps .',
  );
  const labelCounts = new Map([
    ['DISEASE', 5],
    ['animal', 0],
  ]);
  expect(reviewQueue([...open, ...done], { model, labelCounts })[0]).toMatchObject({
    sentence: 1,
    sought: 'animal',
    doubts: [{ token: 1 }],
  });
});

it('calls a word new only if the encoder lacks it too', () => {
  const newTo = (model) => ['asthma', 'malaria', 'zorbify'].filter((word) => isNewTo(model, word));
  expect(newTo(trainModel(clinical(...NOTES)))).toEqual(['malaria', 'zorbify']);
  expect(newTo(trainModel(clinical(...NOTES), {}, offered))).toEqual(['zorbify']);
});
