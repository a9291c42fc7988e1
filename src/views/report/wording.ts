import { amount, grouped } from '../../base/amount';
import type { LearningCurve } from '../../learning/learning-curve';
import type { TrainedOn } from '../../learning/trained-on';
import type { Algorithm, ModelInfo } from '../../models/model';
import { AMPLE_ENTITIES, type Evaluation } from '../../models/report';

export const FAMILY_NAMES: Record<Algorithm, string> = {
  crf: 'Conditional random field',
  hmm: 'Hidden Markov model',
  memm: 'Maximum-entropy Markov model',
  perceptron: 'Averaged perceptron',
  em: 'Hidden Markov model, learned by EM',
  bayesian: 'Bayesian hidden Markov model',
  contrastive: 'Log-linear model, learned by contrastive estimation',
};

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
export const sequenceOf = (unit: string): string => (unit === 'line' ? 'document' : 'sentence');

export function calibrationOf({
  algorithm,
  temperature,
  report,
  sources,
  options,
}: ModelInfo): string {
  if (options.smoothing === 'none') return 'not calibrated: they follow from plain counts';
  const fitted = `a temperature of ${temperature}, fitted on held-out data`;
  if (algorithm === 'perceptron') {
    return report.calibrated
      ? `calibrated: a perceptron has none of its own, so they come from ${fitted}`
      : 'not calibrated: a perceptron has none of its own, and no data was held out to fit a temperature';
  }
  if (report.calibrated) return `calibrated by ${fitted}`;
  return sources.length === 0
    ? "not calibrated: they follow from the model's tables"
    : 'not calibrated: no temperature was fitted on held-out data';
}

export function cautionOf({ entities }: Evaluation): string | undefined {
  if (!entities || entities.support >= AMPLE_ENTITIES) return undefined;
  return `These scores rest on ${amount(entities.support, 'entity')}. On other text, F1 may well differ by ten points or more.`;
}

/** The curve is scored on a quarter as many tokens as its last point learns; fewer are noise. */
const FEWEST_TOKENS = 2000;

/** Answers "will more data help?" from the last doubling of the data. */
export function verdictOf(curve: LearningCurve, unit: string): string {
  const [before, last] = [curve.at(-2), curve.at(-1)];
  if (!before || !last) return 'There is too little data to tell.';
  const points = 100 * (last.score - before.score);
  const change = `${points < 0 ? 'lost' : 'gained'} ${Math.abs(points).toFixed(1)} points`;
  const evidence = `Going from ${grouped(before.tokens)} to ${amount(last.tokens, unit)} ${change}.`;
  if (last.tokens < FEWEST_TOKENS && last.score < 1)
    return `Probably, though so small a corpus gives a noisy curve. ${evidence}`;
  return `${points >= 1 ? 'Yes.' : points >= 0.25 ? 'A little.' : 'Hardly.'} ${evidence}`;
}

/** How a model cuts raw text. */
export function cuttingOf({ cuts = [] }: Pick<ModelInfo, 'cuts'>): string {
  const learned = new Intl.ListFormat('en-GB').format(cuts);
  return cuts.length > 0 ? `into ${learned} as its corpus does` : 'by the rules for English';
}

/** Short sentences such as "Thanks" recur by chance, and up to this share they hardly sway a score. */
const HARMLESS_SHARE = 0.05;

export function warningOfTrainedOn(trainedOn: TrainedOn | undefined, who: string, unit = 'token') {
  if (!trainedOn || trainedOn.share <= HARMLESS_SHARE) return undefined;
  const { sentences, share } = trainedOn;
  const part = `${amount(sentences, sequenceOf(unit))} of this text (${Math.floor(100 * share)} % of its ${unit}s)`;
  return `${who} trained on ${share === 1 ? 'this text' : part}, so these scores flatter ${who.endsWith('were') ? 'them' : 'it'}.`;
}
