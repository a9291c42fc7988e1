// What `train` says of the model that it has made.
import { amount, grouped } from '../../../base/amount';
import { formatProblem } from '../../../base/problem';
import type { Sentence } from '../../../corpus/sentence';
import type { LoadedPlan } from '../../../files/training';
import {
  isInLanguageOf,
  mayGainFromEncoder,
  MOST_WORDS_UNASKED,
} from '../../../learning/encoder-use';
import { unlearnedTags } from '../../../learning/unlearned';
import { BUNDLED_ENCODERS, MULTILINGUAL_ENCODER } from '../../../models/bundled';
import type { Model } from '../../../models/model';
import { printError } from '../../streams';
import { learningCurveTable, ownScoresOf } from './scores';
import { printable } from './table';

const MOST_UNLEARNED_SHOWN = 10;

export function warnOfUnlearned(model: Model, sentences: readonly Sentence[]): void {
  const unlearned = unlearnedTags(model, sentences);
  if (unlearned.length === 0) return;
  const which = unlearned.length > MOST_UNLEARNED_SHOWN ? '. The first are' : '';
  printError(`warning: the model did not learn ${amount(unlearned.length, 'given tag')}${which}:`);
  for (const { sentence, token, word, wanted, got } of unlearned.slice(0, MOST_UNLEARNED_SHOWN)) {
    const { file, tokens } = sentences[sentence]!;
    const { line, column = 1 } = tokens[token]!;
    const cause = `"${word}" is given as ${wanted}, and the model says ${got}`;
    const located = file && line && formatProblem({ file, line, column, cause });
    printError(printable(located || `sentence ${sentence + 1}: ${cause}`));
  }
}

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
  const tried = wasOpen ? context.vectors?.encoder : undefined;
  const advice =
    tried && !isInLanguageOf(tried, corpus.sentences)
      ? ` The text does not look English, so a multilingual encoder would likely do better: --encoder ${MULTILINGUAL_ENCODER} downloads one.`
      : '';
  if (encoder) return `It reads the encoder ${printable(encoder.name)}.${choice}${advice}`;
  const isCrfOfWords = (options.algorithm ?? 'crf') === 'crf' && options.unit !== 'line';
  if (!wasOpen || context.base || !isCrfOfWords) return undefined;
  const offer = `--encoder ${BUNDLED_ENCODERS[0]} is slower, and on English often more accurate.`;
  if (!mayGainFromEncoder([], options, context)) return `With tag parts, a model has no encoder.`;
  return mayGainFromEncoder(corpus.sentences, options, context)
    ? `The English encoder does not help on this corpus, so the model has none.${advice}`
    : `Above ${grouped(MOST_WORDS_UNASKED)} words, a model has no encoder unless you ask: ${offer}`;
}
