// How well a model of a few sentences will tag the rest of their text: see docs/learning.md.
import { range, ratio, sum } from '../base/numbers';
import { Random } from '../base/random';
import type { Steps } from '../base/steps';
import type { Sentence } from '../corpus/sentence';
import { spansOf } from '../document/iob';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';
import { type Estimate, FEWEST } from '../models/report';
import { binOf, BINS, expectedHits } from './logistic';
import { Matches } from './matches';
import { copyKeyOf, countDifferent, countTokens, crossValidation } from './split';

export interface EstimateOptions {
  isOfSpans: boolean;
  /** Must not hold anything out. */
  train: (sentences: readonly Sentence[]) => Model;
  /** A sample of the text that is still to be tagged. */
  unseen?: readonly Sentence[];
  /** Types of span that the sentences leave unlabelled. */
  unjudged?: readonly string[];
}

const FOLDS = 5;
const RESAMPLINGS = 200;
/** The range is this many standard errors to each side: nine in ten of a normal distribution. */
const REACH = 1.645;
/** The standard error that no count of sentences shows: of other documents, and of the method. */
const DRIFT = 0.075;
/** A fold's model lacks a fifth of the sentences, which are worth this × score × (1 − score). */
const LAST_FIFTH = 0.1;

/** What a model claims of a sentence. Each claim has the bin of its probability. */
interface Claims {
  /** For each predicted span or tag: its bin of confidence, and whether it is right. */
  answers: { bin: number; holds: boolean }[];
  /** For each word: its bin of confidence, and whether a span begins there. */
  starts: { bin: number; holds: boolean }[];
}

export const isFinished = ({ tokens }: Sentence) =>
  tokens.every(({ tag, hidden }) => tag !== undefined || hidden);

/**
 * Cross-validation shows how often the model is right at each confidence. The review queue picks
 * doubtful sentences, so that is then applied to the confidences on the `unseen` text.
 */
export function* estimateScore(
  sentences: readonly Sentence[],
  { isOfSpans, train, unseen = [], unjudged = [] }: EstimateOptions,
): Steps<Estimate> {
  const finished = sentences.filter(isFinished);
  const items = isOfSpans
    ? sum(finished.map(({ tokens }) => spansOf(tokens.map(({ tag }) => tag)).length))
    : countTokens(finished);
  const evidence = { sentences: finished.length, items, isOfSpans };
  if (countDifferent(finished) < FEWEST.sentences || items < FEWEST.entities) return evidence;

  const begun = sentences.filter((sentence) => !isFinished(sentence));
  const [checked, unchecked]: [Claims[], Claims[]] = [[], []];
  const matches = new Matches();
  const hasUnseen = unseen.length >= FEWEST.sentences * FOLDS;
  const splits = crossValidation(finished, FOLDS, 1, copyKeyOf);
  for (const [fold, { training, heldOut }] of splits.entries()) {
    const model = train([...training, ...begun]);
    for (const sentence of heldOut) checked.push(claimsOf(model, sentence, unjudged, matches));
    for (let at = fold; hasUnseen && at < unseen.length; at += FOLDS) {
      yield;
      unchecked.push(claimsOf(model, unseen[at]!, unjudged));
    }
    yield;
  }
  const others = hasUnseen ? countsOf(unchecked) : undefined;
  const likely = scoreOf(countsOf(checked), others, isOfSpans);
  const random = new Random(1);
  const resampled = range(RESAMPLINGS).map(() => {
    const sample = checked.map(() => checked[random.below(checked.length)]!);
    return scoreOf(countsOf(sample), others, isOfSpans);
  });
  const variance = sum(resampled.map((score) => (score - likely) ** 2)) / RESAMPLINGS;
  // Resampling finds no doubt in a faultless score, so one more mistake is always allowed for.
  const reach = REACH * Math.sqrt(variance + DRIFT ** 2 * likely * (1 - likely) + 1 / items ** 2);
  const middle = likely + LAST_FIFTH * likely * (1 - likely);
  const [low, high] = [Math.max(0, middle - reach), Math.min(1, middle + reach)];
  const types = matches.scores().map(([type, scores]) => ({ type, ...scores }));
  return { ...evidence, score: { likely, low, high }, ...(isOfSpans && { types }) };
}

function claimsOf(
  model: Model,
  sentence: Sentence,
  unjudged: readonly string[],
  matches?: Matches,
): Claims {
  const { path, tags, marginals } = decode(model, inputOf(model, sentence), { marginals: true });
  const names = model.info.tags;
  const gold = sentence.tokens.map(({ tag }) => tag);
  const chance = (word: number, tag: number) => marginals![word * names.length + tag] ?? 0;
  const shown = range(tags.length).filter((word) => !sentence.tokens[word]!.hidden);
  if (model.info.scheme !== 'iob2') {
    const answers = shown.map((at) => ({
      bin: binOf(chance(at, path[at]!)),
      holds: tags[at] === gold[at],
    }));
    return { answers, starts: [] };
  }
  matches?.addSpans(
    spansOf(gold),
    spansOf(tags).filter(({ type }) => !unjudged.includes(type)),
  );
  const truths = new Map(spansOf(gold).map((span) => [span.start, span]));
  const answers = spansOf(tags).flatMap(({ start, end, type }) => {
    if (sentence.tokens[start]!.hidden || unjudged.includes(type)) return [];
    const inner = names.indexOf(`I${tags[start]!.slice(1)}`);
    const parts = range(end - start).map((at) => chance(start + at, path[start + at]!));
    const p = Math.min(...parts, inner < 0 ? 1 : 1 - chance(end, inner));
    return {
      bin: binOf(p),
      holds: truths.get(start)?.end === end && truths.get(start)?.type === type,
    };
  });
  const beginnings = range(names.length).filter(
    (tag) => names[tag]!.startsWith('B') && !unjudged.includes(names[tag]!.slice(2)),
  );
  const starts = shown.map((word) => ({
    bin: binOf(sum(beginnings.map((tag) => chance(word, tag)))),
    holds: truths.has(word),
  }));
  return { answers, starts };
}

type Counts = Record<keyof Claims, { made: Float64Array; held: Float64Array }>;

function countsOf(sentences: readonly Claims[]): Counts {
  const count = (kind: keyof Claims) => {
    const [made, held] = [new Float64Array(BINS), new Float64Array(BINS)];
    for (const claims of sentences) {
      for (const { bin, holds } of claims[kind]) {
        made[bin]!++;
        if (holds) held[bin]!++;
      }
    }
    return { made, held };
  };
  return { answers: count('answers'), starts: count('starts') };
}

/** F1 = 2 × right / (predicted + true), on the `others` if there are any. */
function scoreOf(checked: Counts, others: Counts | undefined, isOfSpans: boolean): number {
  const holding = (kind: keyof Claims): number => {
    const { made, held } = checked[kind];
    return others ? expectedHits(made, held, others[kind].made) : sum(held);
  };
  const [right, predicted] = [holding('answers'), sum((others ?? checked).answers.made)];
  return ratio(2 * right, predicted + (isOfSpans ? Math.max(right, holding('starts')) : predicted));
}
