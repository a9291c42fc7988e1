import { range, sum } from '../base/numbers';
import type { Sentence } from '../corpus/sentence';
import type { TrainingOptions } from '../models/options';
import { headlineOf, type Report } from '../models/report';
import { evaluateModel } from './evaluate';
import { assignFolds, countTokens, hasTags, holdOut, taggedOnly } from './split';
import { tagSetOf } from './tag-set';
import { trainModel, type TrainingContext } from './train';

export type LearningCurve = NonNullable<Report['learningCurve']>;

/** Each point has twice the data of the last, so all cost about two trainings. */
const SIXTEENTHS = [1, 2, 4, 8, 16];
const TEST_SHARE = 0.2;

/**
 * The scores of models trained on ever more of the sentences, each part within the next, all on
 * `context.dev` or else on one held-out fifth. Takes the arguments of `trainModel`.
 */
export function learningCurve(
  sentences: readonly Sentence[],
  options: TrainingOptions = {},
  { dev, onProgress, ...context }: TrainingContext = {},
): LearningCurve {
  const { seed = 1 } = options;
  const tagged = taggedOnly(sentences, dev ? 0 : 2, 'A learning curve');
  const heldOut = dev
    ? taggedOnly(dev, 1, 'Scoring a learning curve')
    : holdOut(tagged, TEST_SHARE, seed).heldOut;
  const setAside = new Set(heldOut);
  const training = sentences.filter((sentence) => !setAside.has(sentence));
  const tags = tagSetOf(tagged, [], context.tags ?? []).tags;
  const folds = assignFolds(training.length, SIXTEENTHS.at(-1)!, seed);

  const curve: LearningCurve = [];
  for (const step of range(SIXTEENTHS.length)) {
    const share = SIXTEENTHS[step]!;
    const part = training.filter((_, index) => folds[index]! < share);
    if (part.length === curve.at(-1)?.sentences || (tagged.length > 0 && !part.some(hasTags)))
      continue;
    const done = sum(SIXTEENTHS.slice(0, step));
    const message = `Learning curve: ${step + 1} of ${SIXTEENTHS.length}`;
    const model = trainModel(part, options.patience ? options : { ...options, heldOut: 0 }, {
      ...context,
      tags,
      onProgress: (fraction) => onProgress?.((done + share * fraction) / sum(SIXTEENTHS), message),
    });
    const { score } = headlineOf(evaluateModel(model, heldOut));
    curve.push({ sentences: part.length, tokens: countTokens(part), score });
  }
  return curve;
}
