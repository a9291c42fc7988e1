import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { argMax } from '../base/numbers';
import { InputError, type Problem } from '../base/problem';
import { CONLLU_LAYERS } from '../corpus/conllu-block';
import { type CorpusFiles, readCorpusFiles, streamCorpusFiles } from '../files/corpus-files';
import { loadModelFile, isSourceOf } from '../files/models';
import { loadPlan, readTrainingFile } from '../files/training';
import { vectorsFor } from '../files/vectors';
import { compareModels } from '../learning/compare';
import { evaluateModel } from '../learning/evaluate';
import { learningCurve } from '../learning/learning-curve';
import { mismatchOf, overlapOf } from '../learning/tag-overlap';
import { contextLike } from '../learning/small-corpus';
import { hasTags } from '../learning/split';
import { trainedOnOf } from '../learning/trained-on';
import type { TrainingPlan } from '../learning/training-file';
import type { Model, ModelInfo } from '../models/model';
import { type Example, placeKey, type Quote } from '../views/report/messages';
import { addExamples, quoteOf } from '../views/report/mistakes';
import { capitalised, warningOfTrainedOn } from '../views/report/wording';
import type { ReportProgress } from './job';
import { peekAtCorpus, saveModel } from './train';

const MOST_CONFUSIONS = 1000;

function requireTags({ sentences, problems }: CorpusFiles, files: readonly string[]): void {
  if (sentences.some(hasTags)) return;
  throw new InputError(problems[0] ?? `${files.join(', ')}: no token has a tag to score against.`);
}

/** Reads CoNLL-U in the layer that holds the model's kind of tags. */
async function readFor(info: ModelInfo, files: string[]): Promise<CorpusFiles> {
  const read = (layer?: string) =>
    readCorpusFiles(files, { unit: info.unit, fields: info.columns.length > 0, layer });
  if (info.induced || (await peekAtCorpus(files)).format !== 'conllu') return read();
  if (info.layer) return read(info.layer);
  const readings = await Promise.all(CONLLU_LAYERS.map(read));
  const overlaps = readings.map(({ sentences }) => overlapOf(sentences, info.tags));
  return readings[argMax(overlaps)]!;
}

function warningsOf(corpus: CorpusFiles, model: Model, modelPath: string): string[] {
  const { info } = model;
  const warnings: string[] = [];
  const mismatch = !info.induced && mismatchOf(corpus.sentences, info.tags);
  if (mismatch) {
    warnings.push(
      `The tags hardly overlap, so the scores mean little. The corpus has ${mismatch.theirs}; the model has ${mismatch.known}.`,
    );
  }
  const trainedOn = trainedOnOf(model, corpus.sentences, isSourceOf(info, modelPath));
  const flattery = warningOfTrainedOn(trainedOn, 'the model was', info.unit);
  if (flattery) warnings.push(capitalised(flattery));
  return warnings;
}

async function evaluateOn(input: { model: string; files: string[] }, report: ReportProgress) {
  report({ message: 'Reading the corpus' });
  const model = await loadModelFile(input.model);
  const corpus = await readFor(model.info, input.files);
  requireTags(corpus, input.files);
  const { sentences, problems, skipped } = corpus;
  const evaluation = evaluateModel(model, sentences, {
    onProgress: (done, message) => report({ message, fraction: 0.8 * done }),
  });
  evaluation.confusions.splice(MOST_CONFUSIONS);
  addExamples(model, sentences, evaluation.confusions);
  return { evaluation, warnings: warningsOf(corpus, model, input.model), problems, skipped };
}

async function compareOn(
  { folds, ...plan }: Pick<TrainingPlan, 'dev' | 'layer'> & { files: string[]; folds?: number },
  report: ReportProgress,
) {
  report({ message: 'Reading the corpus' });
  const { corpus, dev, options } = await loadPlan({ ...plan, options: {} });
  requireTags(corpus, plan.files);
  if (dev) requireTags(dev, plan.dev ?? []);
  const comparison = await compareModels(corpus.sentences, {
    test: dev?.sentences,
    folds,
    unit: options.unit,
    vectors: await vectorsFor(undefined, corpus.sentences, options, {}),
    onProgress: (fraction, message) => report({ fraction, message }),
  });
  const problems: Problem[] = [...corpus.problems, ...(dev?.problems ?? [])];
  return { comparison, problems, skipped: corpus.skipped + (dev?.skipped ?? 0) };
}

/** How a model was trained: by the training file that names it, or else as the model records. */
async function planOfModel(path: string, trainingFiles: string[]): Promise<TrainingPlan> {
  for (const file of trainingFiles) {
    // Another model's training file may be broken, which does not matter here.
    const plan = await readTrainingFile(file).catch(() => undefined);
    if (plan && resolve(plan.out) === resolve(path)) return plan;
  }
  const { sources, layer, options } = (await loadModelFile(path)).info;
  const files = sources.map(({ name }) => resolve(dirname(path), name));
  const missing = files.findIndex((file) => !existsSync(file));
  if (missing < 0) return { files, layer, options };
  throw new InputError(
    `A learning curve trains the model again, and its corpus ${sources[missing]!.name} was not found. Put it back, or write a training file for this model.`,
  );
}

async function measureCurve(
  input: { model: string; trainingFiles: string[] },
  report: ReportProgress,
) {
  report({ message: 'Reading the corpus' });
  const plan = await planOfModel(input.model, input.trainingFiles);
  const { corpus, options, context } = await loadPlan(plan);
  return learningCurve(corpus.sentences, options, {
    ...contextLike(await loadModelFile(input.model), context),
    onProgress: (fraction, message) => report({ fraction, message }),
  });
}

/** The sentences of the examples that are still at their places. Paths start from `folder`. */
async function quoteExamples(input: { folder: string; examples: Example[] }) {
  const words = new Map(input.examples.map((example) => [placeKey(example), example.word]));
  const quotes: Record<string, Quote> = {};
  for (const file of new Set(input.examples.flatMap(({ file }) => file ?? []))) {
    const path = resolve(input.folder, file);
    if (!existsSync(path)) continue;
    for await (const { sentences, detected } of streamCorpusFiles([path])) {
      const ofLines = detected.format === 'lines';
      for (const sentence of sentences) {
        sentence.tokens.forEach(({ text, line, column }, at) => {
          const key = placeKey({ file, line, column });
          // A model of lines does not hold their text, so the place has to do.
          if (ofLines ? words.has(key) : words.get(key) === text)
            quotes[key] = quoteOf(sentence, at, ofLines ? 0 : undefined);
        });
      }
    }
  }
  return quotes;
}

export const REPORT_JOBS = {
  peekAtCorpus,
  saveModel,
  evaluateOn,
  compareOn,
  measureCurve,
  quoteExamples,
};
