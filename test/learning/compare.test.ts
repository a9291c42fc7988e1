import { describe, expect, it } from 'vitest';
import { vectorsFor } from '../../src/files/vectors';
import { compareModels } from '../../src/learning/compare';
import { evaluateModel } from '../../src/learning/evaluate';
import { learningCurve } from '../../src/learning/learning-curve';
import { countTokens } from '../../src/learning/split';
import { trainModel } from '../../src/learning/train';
import { readModel, writeModel } from '../../src/models/file';
import { withReport } from '../../src/models/model';
import { tagged, toyEntities, toySentences } from '../support/toy-corpus';

const hmm = [{ name: 'hmm', options: { algorithm: 'hmm' as const } }];

describe('a comparison', () => {
  it('scores each family as training and evaluating it would', async () => {
    const [training, test] = [toySentences(80), toySentences(60, 2)];
    const { models, method } = await compareModels(training, { test });
    expect(method).toBe('test');
    expect(models.map(({ name }) => name).sort()).toEqual(['crf', 'hmm', 'memm', 'perceptron']);
    for (const [rank, { options, score, bytes, tokensPerSecond }] of models.entries()) {
      const model = trainModel(training, options);
      expect(score).toBe(evaluateModel(model, test).accuracy);
      expect(score).toBeLessThanOrEqual(models[rank - 1]?.score ?? 1);
      expect(bytes).toBe((await writeModel(model)).length);
      expect(tokensPerSecond).toBeGreaterThan(0);
    }
  });

  it('scores the CRF on the encoder where training would give it one', async () => {
    const [training, test] = [toySentences(15), toySentences(30, 2)];
    const vectors = await vectorsFor(undefined, training, {}, {});
    const { models } = await compareModels(training, { test, vectors });
    const model = trainModel(training, {}, { vectors });
    expect(models.filter(({ encoder }) => encoder)).toMatchObject([
      { name: 'crf', encoder: 'en-minilm-1', evaluation: evaluateModel(model, test) },
    ]);
  });

  it('counts the test sentences that it trained on', async () => {
    const [training, test] = [tagged('a/D b/N', 'c/N'), tagged('A/D b/V', 'd/N e/N')];
    const { trainedOn } = await compareModels(training, { test, candidates: hmm });
    expect(trainedOn).toEqual({ sentences: 1, share: 0.5 });
  });

  it('cross-validates on every token once, with entity F1 for spans', async () => {
    const sentences = toyEntities(60);
    const comparison = await compareModels(sentences, { folds: 3, candidates: hmm });
    expect(comparison).toMatchObject({ metric: 'entity F1', folds: 3 });
    expect(comparison.models[0].evaluation.tokens).toBe(countTokens(sentences));
    expect(structuredClone(comparison)).toEqual(comparison);
  });

  it.each([undefined, 4])('never scores on what it trained on (folds: %s)', async (folds) => {
    const sentences = tagged(
      ...Array.from({ length: 40 }, (_, index) => `w${index}/T${index % 3}`),
    );
    const { models } = await compareModels(sentences, { folds, candidates: hmm });
    expect(models[0].evaluation.known.tokens).toBe(0);
  });
});

describe('a learning curve', () => {
  it('doubles the data up to all of it, and rises', () => {
    const [training, dev] = [toySentences(64), toySentences(200, 2)];
    const curve = learningCurve(training, {}, { dev });
    expect(curve.map(({ sentences }) => sentences)).toEqual([4, 8, 16, 32, 64]);
    expect(curve[4].score).toBe(evaluateModel(trainModel(training, { heldOut: 0 }), dev).accuracy);
    expect(curve[4].score).toBeGreaterThan(curve[0].score);
  });

  it('has no point twice for a tiny corpus, and is saved with the model', async () => {
    const sentences = toySentences(4);
    const curve = learningCurve(sentences);
    expect(curve.map((point) => point.sentences)).toEqual([1, 2, 3]);
    const bytes = await writeModel(withReport(trainModel(sentences), { learningCurve: curve }));
    expect((await readModel(bytes, 'm')).info.report.learningCurve).toEqual(curve);
  });
});
