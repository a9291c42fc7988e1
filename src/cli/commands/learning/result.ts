// What `train` says of the model that it has made.
import { grouped } from '../../../base/amount';
import type { LoadedPlan } from '../../../files/training';
import { mayGainFromEncoder, MOST_WORDS_UNASKED } from '../../../learning/encoder-use';
import { BUNDLED_ENCODERS } from '../../../models/bundled';
import type { Model } from '../../../models/model';
import { learningCurveTable, ownScoresOf } from './scores';
import { printable } from './table';

export function resultOf({ info: { report, unit } }: Model): string {
  const scores =
    ownScoresOf(report, unit) ??
    'Nothing was held out, so the model has no score and is not calibrated.\n';
  const curve = report.learningCurve ? `\n${learningCurveTable(report.learningCurve)}` : '';
  return `\n${scores}${curve}`;
}

/** Which encoder a model reads; or why it has none, if that was open and it could have had one. */
export function noteOnEncoder(
  { encoder }: Model,
  loaded: LoadedPlan,
  wasOpen: boolean,
): string | undefined {
  const { corpus, options, context } = loaded;
  const choice = wasOpen && !context.base ? ' With --encoder none it would tag much faster.' : '';
  if (encoder) return `It reads the encoder ${printable(encoder.name)}.${choice}`;
  const isCrfOfWords = (options.algorithm ?? 'crf') === 'crf' && options.unit !== 'line';
  if (!wasOpen || context.base || !isCrfOfWords) return undefined;
  const offer = `--encoder ${BUNDLED_ENCODERS[0]} is slower, and on English often more accurate.`;
  if (!mayGainFromEncoder([], options, context))
    return `With options of your own, a model has no encoder unless you ask: ${offer}`;
  return mayGainFromEncoder(corpus.sentences, options, context)
    ? 'The English encoder does not help on this corpus, so the model has none. For another, see --encoder.'
    : `Above ${grouped(MOST_WORDS_UNASKED)} words, a model has no encoder unless you ask: ${offer}`;
}
