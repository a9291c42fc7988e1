import type { Sentence } from '../corpus/sentence';
import { OUTSIDE } from '../document/iob';
import { decode, inputOf } from '../models/decode';
import type { Model } from '../models/model';
import type { TrainingOptions } from '../models/options';
import { stepOf, type OnProgress } from './progress';
import { copyKeyOf, countTokens, crossValidation, taggedOnly } from './split';
import { tagSetOf, withIob2 } from './tag-set';
import { trainModel } from './train';

/** A tag that models which never saw its sentence find unlikely. */
export interface Finding {
  file?: string;
  line?: number;
  column?: number;
  text: string;
  tag: string;
  suggested: string;
  /** The marginals of `tag` and of `suggested`. */
  p: number;
  pSuggested: number;
  /** Indexes into the sentences that were given, and into that sentence's tokens. */
  sentence: number;
  token: number;
  /** Where tags are spans: the tokens from `start` that have to change together to stay legal. */
  span?: { start: number; words: string[]; tags: (string | undefined)[]; suggested: string[] };
}

export interface CheckOptions {
  /** Report every tag whose probability is below this, in place of the usual cut-off. */
  threshold?: number;
  folds?: number;
  /** Options for the CRFs that do the checking. */
  training?: Pick<TrainingOptions, 'seed' | 'unit' | 'columns' | 'features'>;
  onProgress?: OnProgress;
}

/**
 * If this share of tags were slips, spread evenly over the other tags, then a tag with
 * p < SLIP_RATE / (tags - 1) would more likely be a slip than right. That is the usual cut-off.
 */
const SLIP_RATE = 0.035;
/** Models of a small corpus are never that sure, so a short list takes in milder doubts. */
const SHORT_LIST = { length: 10, threshold: 0.05 };
/**
 * People overlook and mistype spans far more often than they make one up, while a model often
 * misses a rare name. So a span that the model would only remove counts as that much likelier.
 */
const SPANS = { cutOff: 0.1, benefitOfDoubt: 100 };
/** Few passes and much dropout keep a model from learning the mistakes of its own part. */
const SCEPTICAL = { epochs: 6, dropout: 0.4 };
const FEWEST_SENTENCES = 2;

/** Likely labelling mistakes, the most suspect first. */
export function checkLabels(
  sentences: readonly Sentence[],
  { threshold, folds, training: given, onProgress }: CheckOptions = {},
): Finding[] {
  const tagged = taggedOnly(sentences, FEWEST_SENTENCES, 'Checking labels');
  const { tags, scheme } = tagSetOf(tagged, [], []);
  const indexes = new Map(sentences.map((sentence, index) => [sentence, index]));
  const options = { ...SCEPTICAL, ...given };
  const splits = crossValidation(tagged, folds ?? foldsFor(tagged), options.seed ?? 1, copyKeyOf);
  const findings = splits.flatMap(({ training, heldOut }, fold) => {
    const message = `Checking part ${fold + 1} of ${splits.length}`;
    // The held-out part only fixes the temperature.
    const model = trainModel(training, options, {
      tags,
      dev: heldOut,
      onProgress: stepOf(onProgress, fold, splits.length, message),
    });
    return heldOut.flatMap((sentence) =>
      suspectsIn(model, scheme === 'iob2' ? withIob2(sentence) : sentence, indexes.get(sentence)!),
    );
  });
  const trustIn = ({ p, span, suggested }: Finding): number =>
    span && suggested === OUTSIDE ? p * SPANS.benefitOfDoubt : p;
  findings.sort((a, b) => trustIn(a) - trustIn(b) || a.sentence - b.sentence || a.token - b.token);
  if (threshold !== undefined) return findings.filter(({ p }) => p < threshold);
  const cutOff = scheme === 'iob2' ? SPANS.cutOff : SLIP_RATE / (tags.length - 1);
  return findings.filter(
    (finding, rank) =>
      trustIn(finding) < Math.max(cutOff, rank < SHORT_LIST.length ? SHORT_LIST.threshold : 0),
  );
}

/**
 * The number of folds. More give each model more to learn from, which matters most where it costs
 * least.
 */
function foldsFor(sentences: readonly Sentence[]): number {
  const tokens = countTokens(sentences);
  return tokens < 10_000 ? 10 : tokens < 300_000 ? 5 : 3;
}

/**
 * Every disagreement with the model. A span is judged once, where the two part ways: its later
 * tags follow from that one, and would make every long name look suspect.
 */
function suspectsIn(model: Model, sentence: Sentence, index: number): Finding[] {
  const { tags: tagSet, scheme } = model.info;
  const { tokens, file } = sentence;
  const { tags: suggested, marginals } = decode(model, inputOf(model, sentence), {
    decoding: 'posterior',
  });
  const marginalOf = (position: number, tag: string): number =>
    marginals![position * tagSet.length + tagSet.indexOf(tag)]!;
  const goesOn = (position: number): boolean =>
    scheme === 'iob2' &&
    [tokens[position]?.tag, suggested[position]].some((tag) => tag?.startsWith('I'));

  const findings: Finding[] = [];
  for (let start = 0, end = 1; start < tokens.length; start = end++) {
    while (goesOn(end)) end++;
    const stretch = tokens.slice(start, end);
    const offset = stretch.findIndex(({ tag }, at) => tag && tag !== suggested[start + at]);
    if (offset < 0) continue;
    const token = start + offset;
    const { text, tag = '', line, column } = tokens[token]!;
    const [p, pSuggested] = [marginalOf(token, tag), marginalOf(token, suggested[token]!)];
    if (p >= pSuggested) continue;
    const span = scheme === 'iob2' && {
      start,
      words: stretch.map((each) => each.text),
      tags: stretch.map((each) => each.tag),
      suggested: suggested.slice(start, end),
    };
    findings.push({
      ...{ file, line, column, text, tag, suggested: suggested[token]!, p, pSuggested },
      ...{ sentence: index, token },
      ...(span && { span }),
    });
  }
  return findings;
}
