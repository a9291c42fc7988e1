import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src/base/numbers';
import { evaluateModel } from '../../../src/learning/evaluate';
import { withoutTags } from '../../../src/learning/unsupervised';
import { trainModel } from '../../../src/learning/train';
import { decode } from '../../../src/models/decode';
import { readModel, writeModel } from '../../../src/models/file';
import { readWrittenHmm } from '../../../src/models/hmm/written';
import { DICTIONARY as dictionary, toyCorpus } from './fixtures';

const gold = toyCorpus(150);
const raw = gold.map(withoutTags);
const fresh = toyCorpus(40, 2);
const inputOf = (text: string) => ({ words: text.split(' ') });

describe.each(['em', 'bayesian', 'contrastive'] as const)('%s', (algorithm) => {
  const model = trainModel(raw, { algorithm }, { dictionary });

  test('resolves ambiguous words from a dictionary and raw text', () => {
    expect(evaluateModel(model, fresh).accuracy).toBeGreaterThan(0.98);
  });

  test('keeps to the dictionary against the context, unless a pin says otherwise', () => {
    const input = inputOf('Chased dog the');
    const { tags, marginals } = decode(model, input, { marginals: true });
    expect(tags).toEqual(['VERB', 'NOUN', 'DET']);
    expect(marginals![model.info.tags.indexOf('VERB')]).toBeCloseTo(1);
    expect(decode(model, input, { pins: ['DET'] }).tags[0]).toBe('DET');
  });

  test('guesses at unseen words', () => {
    expect(decode(model, inputOf('the potion kicked a zebra .')).tags.join(' ')).toBe(
      'DET NOUN VERB DET NOUN PUNCT',
    );
  });

  test('gives evidence that adds up to the emissions', () => {
    const input = inputOf('the saw');
    const evidence = model.evidence(input, 1, [0, 0]);
    expect(evidence.at(-1)!.label).toBe('the dictionary allows NOUN, VERB');
    model.info.tags.forEach((_, tag) => {
      expect(sum(evidence.map(({ scores }) => scores[tag]!))).toBeCloseTo(
        model.lattice(input).emissions[model.info.tags.length + tag]!,
        3,
      );
    });
  });

  test('is the same when trained again, and when saved and loaded', async () => {
    const bytes = await writeModel(model);
    expect(await writeModel(trainModel(raw, { algorithm }, { dictionary }))).toEqual(bytes);
    const input = inputOf('that fish saw a zebra .');
    expect(decode(await readModel(bytes, 'm'), input, { marginals: true })).toEqual(
      decode(model, input, { marginals: true }),
    );
  });

  test('ignores the tags of a fully tagged corpus, except to score the induced ones', () => {
    const options = { algorithm, states: 5, heldOut: 0.4 };
    const induced = trainModel(gold, options);
    expect(induced.info).toMatchObject({ induced: true, tags: ['S1', 'S2', 'S3', 'S4', 'S5'] });
    expect(induced.info.description).toMatch(/tags in that text were ignored/);
    expect(induced.info.report.heldOut!.manyToOne).toBeGreaterThan(0.8);
    const retagged = gold.map(({ tokens }) => ({
      tokens: tokens.map(({ text }) => ({ text, tag: 'X' })),
    }));
    expect(trainModel(retagged, options).parameters).toEqual(induced.parameters);
  });

  test.each([3, 30])('learns the tags of %i sentences that are mixed in', (count) => {
    const mixed = trainModel([...toyCorpus(count, 3), ...raw], { algorithm });
    expect(mixed.info.description).toMatch(/and from \d+ tagged tokens\.$/);
    expect(evaluateModel(mixed, fresh).accuracy).toBeGreaterThan(0.95);
  });

  test('copes with a text of one word', () => {
    const tiny = trainModel([{ tokens: [{ text: 'hello' }] }], { algorithm });
    expect(sum(decode(tiny, inputOf('hello there'), { marginals: true }).marginals!)).toBeCloseTo(
      2,
    );
  });
});

describe('em', () => {
  const starts = ['random', 'uniform', 'dictionary', 'clusters'] as const;
  test.each(starts)('never lowers the likelihood from a %s start', (start) => {
    const sentences = [...gold.slice(0, 2), ...raw];
    for (const context of [{}, { dictionary }]) {
      const { curve } = trainModel(sentences, { algorithm: 'em', start, epochs: 25 }, context).info
        .report;
      curve.slice(1).forEach(({ loss }, at) => expect(loss).toBeLessThan(curve[at]!.loss + 1e-6));
      expect(curve.at(-1)!.loss).toBeLessThan(curve[0]!.loss);
    }
  });

  test("one epoch from a hand-written HMM counts that HMM's marginals", () => {
    const file = 'media/samples/hmm/deal-talks-fail.hmm.json';
    const base = readWrittenHmm(readFileSync(file, 'utf8'), file);
    const tokens = ['deal', 'talks', 'fail'].map((text) => ({ text }));
    const { parameters } = trainModel([{ tokens }], { algorithm: 'em', epochs: 1 }, { base });
    const counts = [0.704663, 0.580311, 0.225907].flatMap((p) => [p, 1 - p]);
    expect([...parameters.arrays.wordAmounts!]).toEqual(counts.map((p) => expect.closeTo(p, 5)));
  });

  test('goes on from a trigram HMM, and from no other family', () => {
    const from = (algorithm: 'hmm' | 'crf') =>
      trainModel(raw, { algorithm: 'em' }, { base: trainModel(toyCorpus(5, 3), { algorithm }) });
    expect(evaluateModel(from('hmm'), fresh).accuracy).toBeGreaterThan(0.95);
    expect(() => from('crf')).toThrow(/can start from an HMM/);
  });
});

test.each([
  [{ algorithm: 'em', states: 3 }, { dictionary }, /"states" does not apply/],
  [{ algorithm: 'em', start: 'dictionary' }, {}, /"start" cannot be "dictionary"/],
  [{ algorithm: 'crf' }, { dictionary }, /"dictionary" does not apply to crf/],
  [{ algorithm: 'bayesian', order: 0 }, {}, /"order" must be 1 or 2/],
  [{ algorithm: 'contrastive', features: ['lower[-1]'] }, {}, /"features" may read only the word/],
] as const)('%j is refused by name', (options, context, message) => {
  expect(() => trainModel(raw, structuredClone(options) as never, context)).toThrow(message);
});
