// What `train` says of the model that it has made.
import { grouped } from '../../../base/amount';
import { finish } from '../../../base/steps';
import type { Sentence } from '../../../corpus/sentence';
import type { LoadedPlan } from '../../../files/training';
import { mayGainFromEncoder, MOST_WORDS_UNASKED } from '../../../learning/encoder-use';
import { estimateScore } from '../../../learning/estimate';
import { countTokens, hasTags } from '../../../learning/split';
import { trainModel } from '../../../learning/train';
import { BUNDLED_ENCODERS } from '../../../models/bundled';
import type { Model } from '../../../models/model';
import { needsTags, type TrainingOptions } from '../../../models/options';
import { describeEstimate } from '../../../views/estimate';
import { learningCurveTable, summaryOf } from './scores';
import { printable } from './table';

/** An F1 on fewer entities can be ten points off. */
const FEWEST_HELD_OUT_ENTITIES = 100;

export function resultOf(model: Model, loaded: LoadedPlan): string {
  const { report, unit } = model.info;
  const scores =
    crossValidated(model, loaded) ??
    (report.heldOut
      ? `On held-out data:\n${summaryOf(report.heldOut, unit)}`
      : 'Nothing was held out, so the model has no score and is not calibrated.\n');
  const curve = report.learningCurve ? `\n${learningCurveTable(report.learningCurve)}` : '';
  return `\n${scores}${curve}`;
}

/** For a small corpus of entities, unless the user has said what to hold out. */
function crossValidated(
  { info }: Model,
  { corpus, options, context }: LoadedPlan,
): string | undefined {
  const sentences = corpus.sentences.filter(hasTags);
  const isChosen = context.dev !== undefined || options.heldOut !== undefined || options.patience;
  const isEnough = (info.report.heldOut?.entities?.support ?? 0) >= FEWEST_HELD_OUT_ENTITIES;
  const isSmall = countTokens(sentences) <= MOST_WORDS_UNASKED;
  if (info.scheme !== 'iob2' || !needsTags(info.algorithm) || isChosen || isEnough || !isSmall)
    return;
  const train = (part: readonly Sentence[]) =>
    trainModel(part, { ...options, heldOut: 0 }, { ...context, tags: info.tags });
  const estimate = finish(estimateScore(sentences, { isOfSpans: true, train }));
  const { summary, method } = describeEstimate(estimate);
  return `${summary}. ${method}\n`;
}

/** Which encoder a model reads; or why it has none, if that was open and it could have had one. */
export function noteOnEncoder(
  { encoder }: Model,
  sentences: readonly Sentence[],
  options: TrainingOptions,
  wasOpen: boolean,
): string | undefined {
  if (encoder) return `It reads the encoder ${printable(encoder.name)}.${wasOpen ? ' With --encoder none it would tag much faster.' : ''}`;
  if (!wasOpen || !mayGainFromEncoder([], options)) return undefined;
  return mayGainFromEncoder(sentences, options)
    ? 'The English encoder does not help on this corpus, so the model has none. For another, see --encoder.'
    : `Above ${grouped(MOST_WORDS_UNASKED)} words, a model has no encoder unless you ask: --encoder ${BUNDLED_ENCODERS[0]} is slower, and on English often more accurate.`;
}
