import { ratio } from '../base/numbers';
import type { Sentence } from '../corpus/sentence';
import { decode, inputOf } from '../models/decode';
import { writeModel } from '../models/file/write';
import type { Model } from '../models/model';
import { checkOptions, type TrainingOptions } from '../models/options';
import { headlineOf, type Evaluation } from '../models/report';
import type { VectorSource } from './encoder-use';
import { Tally } from './evaluate';
import { stepOf, type OnProgress } from './progress';
import { copyKeyOf, countTokens, crossValidation, holdOut, taggedOnly, type Split } from './split';
import { tagSetOf } from './tag-set';
import { trainModel, type TrainingContext } from './train';
import { overlapOfTest, type TrainedOn } from './trained-on';

export interface Candidate {
  name: string;
  options: TrainingOptions;
}

export interface CompareOptions {
  /** Sentences to score on. Without them or `folds`, a fifth of the corpus is set aside. */
  test?: readonly Sentence[];
  /** Cross-validate over this many folds. */
  folds?: number;
  seed?: number;
  unit?: TrainingOptions['unit'];
  /** Default: `familiesFor(unit)`. */
  candidates?: readonly Candidate[];
  /** An encoder that is offered to the CRF, as `trainModel` takes it. */
  vectors?: VectorSource;
  onProgress?: OnProgress;
}

/**
 * One family's result. Under cross-validation the scores pool all folds, and time and size are a
 * fold's mean.
 */
interface ComparedModel extends Candidate {
  /** The encoder that it reads. Its size is not in `bytes`. */
  encoder?: string;
  score: number;
  calibrationError: number;
  trainingSeconds: number;
  /** Best tags for ready-cut words, without marginals. */
  tokensPerSecond: number;
  bytes: number;
  evaluation: Evaluation;
}

export interface Comparison {
  method: 'split' | 'test' | 'cross-validation';
  folds: number;
  /** What `score` is, such as "accuracy" or "entity F1". */
  metric: string;
  trainingTokens: number;
  /** How much of a given test set was trained on. */
  trainedOn?: TrainedOn;
  /** The models, the best first. */
  models: ComparedModel[];
}

const TEST_SHARE = 0.2;
const TIMING_MILLISECONDS = 100;

export function familiesFor(unit: TrainingOptions['unit']): Candidate[] {
  const families = (['crf', 'perceptron', 'memm', 'hmm'] as const).map((algorithm) => ({
    name: algorithm,
    options: { algorithm },
  }));
  if (unit !== 'line') return families;
  return [
    ...families,
    { name: 'hmm, emits words', options: { algorithm: 'hmm', emits: 'words' } },
    { name: 'memm, order 0', options: { algorithm: 'memm', order: 0 } },
  ];
}

/** Trains each candidate as `trainModel` would, on the same sentences, and scores it on the same. */
export async function compareModels(
  sentences: readonly Sentence[],
  {
    test,
    folds,
    seed = 1,
    unit,
    candidates = familiesFor(unit),
    vectors,
    onProgress,
  }: CompareOptions = {},
): Promise<Comparison> {
  const tagged = taggedOnly(sentences, test ? 1 : 2, 'A comparison');
  let splits: Split<Sentence>[];
  if (test) splits = [{ training: tagged, heldOut: taggedOnly(test, 1, 'A test set') }];
  else
    splits = folds
      ? crossValidation(tagged, folds, seed, copyKeyOf)
      : [holdOut(tagged, TEST_SHARE, seed)];
  const { tags } = tagSetOf(tagged, [], []);
  const checked = candidates.map(({ name, options }) => ({
    name,
    options: checkOptions({ seed, ...(unit && { unit }), ...options }),
  }));

  const models: ComparedModel[] = [];
  for (const [index, candidate] of checked.entries()) {
    const progress = stepOf(onProgress, index, checked.length, `Training ${candidate.name}`);
    models.push(await measure(candidate, splits, { tags, vectors }, progress));
  }
  return {
    method: test ? 'test' : folds ? 'cross-validation' : 'split',
    folds: splits.length,
    metric: models[0] ? headlineOf(models[0].evaluation).name : 'accuracy',
    trainingTokens: Math.round(
      countTokens(splits.flatMap(({ training }) => training)) / splits.length,
    ),
    ...(test && { trainedOn: overlapOfTest(tagged, test) }),
    models: models.sort((a, b) => b.score - a.score),
  };
}

async function measure(
  candidate: Candidate,
  splits: readonly Split<Sentence>[],
  context: TrainingContext,
  onProgress: OnProgress,
): Promise<ComparedModel> {
  let tally: Tally | undefined;
  let encoder: string | undefined;
  let [milliseconds, tokensPerSecond, bytes] = [0, 0, 0];
  for (const [fold, { training, heldOut }] of splits.entries()) {
    const start = performance.now();
    const model = trainModel(training, candidate.options, {
      ...context,
      onProgress: stepOf(onProgress, fold, splits.length, ''),
    });
    milliseconds += performance.now() - start;
    encoder ??= model.encoder?.name;
    tally ??= new Tally(model.info);
    for (const sentence of heldOut) tally.add(model, sentence);
    tokensPerSecond += speedOf(model, heldOut);
    bytes += (await writeModel(model)).length;
  }
  const evaluation = tally!.evaluation();
  return {
    ...candidate,
    ...(encoder && { encoder }),
    score: headlineOf(evaluation).score,
    calibrationError: evaluation.calibration.error,
    trainingSeconds: milliseconds / 1000 / splits.length,
    tokensPerSecond: Math.round(tokensPerSecond / splits.length),
    bytes: Math.round(bytes / splits.length),
    evaluation,
  };
}

/** Goes round the sentences for a set time, so that a small test set is timed as well as a large. */
function speedOf(model: Model, sentences: readonly Sentence[]): number {
  const inputs = sentences.map((sentence) => inputOf(model, sentence));
  const start = performance.now();
  let [tokens, elapsed] = [0, 0];
  for (let index = 0; elapsed < TIMING_MILLISECONDS; index = (index + 1) % inputs.length) {
    // Decoding finds the vectors in the cache, and new text would not.
    model.encoder?.encode(inputs[index]!.words);
    tokens += decode(model, inputs[index]!).path.length;
    elapsed = performance.now() - start;
  }
  return ratio(tokens, elapsed / 1000);
}
