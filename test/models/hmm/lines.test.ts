import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseCorpus } from '../../../src/corpus/read';
import { trainModel } from '../../../src/learning/train';
import { readModel, writeModel } from '../../../src/models/file';
import type { TrainingOptions } from '../../../src/models/options';
import { tagText } from '../../../src/models/tag';

const sample = (name: string) => readFileSync(`media/samples/lines/${name}`, 'utf8');
const { sentences } = parseCorpus(sample('faqs.txt'), { file: 'faqs.txt' });
const TEA = 'hhhqaaaqaaaaaqaaaaattt';

describe.each<[TrainingOptions, number]>([
  [{ algorithm: 'memm', order: 0 }, 0.85],
  [{ algorithm: 'hmm', emits: 'words' }, 0.7],
  [{ algorithm: 'hmm', emits: 'features' }, 0.85],
  [{ algorithm: 'memm' }, 1],
  [{ algorithm: 'perceptron' }, 0.9],
  [{ algorithm: 'crf', features: ['lines', 'word', 'lower[-1]'] }, 1],
])('%j', (options, least) => {
  const model = trainModel(sentences, { ...options, unit: 'line' });

  test('tags the lines of a new FAQ, also once saved and loaded', async () => {
    const tagged = tagText(model, sample('tea-faq.txt'), { probabilities: 'all' });
    const right = tagged[0]!.tokens.filter(({ tag }, line) => tag[0] === TEA[line]);
    expect(right.length / TEA.length).toBeGreaterThanOrEqual(least);
    const loaded = await readModel(await writeModel(model), 'faq.marginalia');
    expect(tagText(loaded, sample('tea-faq.txt'), { probabilities: 'all' })).toEqual(tagged);
    expect(model.info.report.heldOut!.segments!.support).toBe(10);
  });

  test('holds none of the training lines', async () => {
    const stored = Buffer.from(await writeModel(model))
      .toString()
      .toLowerCase();
    const lines = sentences.flatMap(({ tokens }) => tokens.map(({ text }) => text.trim()));
    expect(lines.filter((line) => line.length > 8 && stored.includes(line.toLowerCase()))).toEqual(
      [],
    );
  });
});

test("a line's emission is the product of its words' smoothed shares", () => {
  const tokens = [
    { text: 'Why why', tag: 'q' },
    { text: 'so', tag: 'r' },
  ];
  const model = trainModel([{ tokens }], { algorithm: 'hmm', unit: 'line', emits: 'words' });
  const { emissions } = model.lattice({ words: ['so why unseen'] });
  expect(Math.exp(emissions[0]!)).toBeCloseTo((10 / 3 / 12) * ((2 + 20 / 3) / 12), 9);
  expect(model.evidence({ words: ['so why'] }, 0, [0]).map(({ label }) => label)).toEqual([
    'emits so',
    'emits why',
  ]);
});

test('"emits" is refused for words', () => {
  expect(() => trainModel(sentences, { algorithm: 'hmm', emits: 'words' })).toThrow(/"emits"/);
});
