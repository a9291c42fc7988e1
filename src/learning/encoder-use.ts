// Whether a model gets an encoder's vectors.
import { grouped } from '../base/amount';
import { spreadOver } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { isSpanTagSet, OUTSIDE, spansOf } from '../document/iob';
import type { Encoder } from '../encoder/encoder';
import { sentenceKeyOf } from '../features/vocabulary';
import { solve } from '../models/decode';
import type { Model, ModelInfo } from '../models/model';
import { openModel } from '../models/open';
import type { TrainingOptions } from '../models/options';
import type { Part } from '../models/parameters';
import { NO_TAG, type Example, type Trained, type TrainingTask } from '../models/training';
import { recipeFor, trainWithVectors } from '../models/vectors/train';
import { zeroShotPart } from '../models/zero-shot/types';
import { headsFor } from './heads';
import { Matches } from './matches';
import { countTokens, crossValidation, hasTags } from './split';

/** A larger corpus gets no encoder by default: reading it would take over a quarter of a minute. */
export const MOST_WORDS_UNASKED = 40_000;
/** The limit for nested spans and relations, which gain much more from the encoder. */
const MOST_WORDS_FOR_HEADS = 250_000;
/**
 * The limits in another language, where the encoder is half as fast and helps only a small corpus
 * with few tags.
 */
const FOREIGN = { words: 12_000, tags: 60, folds: 3 };
/** The limit where the user asks for an encoder, since all vectors are held while a model learns. */
const MOST_WORDS_ASKED = 1_000_000;
/**
 * Text is English if this share of its longer words are whole in the vocabulary. English has two
 * thirds, and French one.
 */
const LEAST_WHOLE_SHARE = 0.5;
const SAMPLED_SENTENCES = 300;
/** Held-out words whose tag is not O. With fewer, a comparison is mostly chance. */
const TELLING_WORDS = 200;
/** The scores from the labels' names have half their weight at `half` spans, and count no more from `most` on. */
const PRIOR = { weight: 1.2, half: 200, most: 2000, bias: 2.3, floor: 8 };

/** An encoder whose vectors a CRF is to read. If `isOptional`, only where they help. */
export interface VectorSource {
  encoder: Encoder;
  isOptional?: boolean;
  /** The model `en-types`, by which the names of labels are a prior; and what the user has said each label means. */
  types?: Model;
  meanings?: ReadonlyMap<string, string>;
}

/** Gives nothing where the model is better off without. `info` is what the model's own gains. */
export function learnWithVectors(
  task: TrainingTask,
  info: ModelInfo,
  sentences: readonly Sentence[],
  source: VectorSource | undefined,
): { trained: Trained; info: Pick<ModelInfo, 'encoder' | 'temperature'> } | undefined {
  if (!source) return undefined;
  const { encoder, isOptional } = source;
  if (isOptional && !mayGainFromEncoder(sentences, task.options, task)) return undefined;
  const isForeign = !isInLanguageOf(encoder, sentences);
  if (
    isOptional &&
    isForeign &&
    (countTokens(sentences) > FOREIGN.words || task.tags.length > FOREIGN.tags)
  )
    return undefined;
  if (countTokens(sentences) > MOST_WORDS_ASKED)
    throw new InputError(
      `A model on an encoder can learn from at most ${grouped(MOST_WORDS_ASKED)} words.`,
    );

  // Heads read every sentence again.
  if (headsFor(sentences).length > 0) encoder.makeRoomFor(countTokens(sentences), Infinity);
  const prior = isForeign ? undefined : priorFor(task, source);
  // Its own chance, so that a model without vectors is the same whether they were tried or not.
  const train = (more: Partial<TrainingTask> = {}) =>
    trainWithVectors(
      { ...task, ...more, prior, random: new Random(task.options.seed ?? 1) },
      encoder,
    );
  const gained = { encoder: encoder.reference, temperature: recipeFor(task.tags).temperature };
  const trialOf = ({ final, trial = final }: Trained): Model => {
    const arrays = { ...trial.arrays, vocabulary: new Int32Array() };
    return openModel({ ...info, ...gained }, { ...trial, arrays }, encoder);
  };
  const contest = new Contest(task.tags);
  const judge = ({ pooled, linear }: ReturnType<typeof train>, heldOut: readonly Example[]) =>
    contest.add(trialOf(pooled), trialOf(linear), heldOut);
  const trained = train();
  const result = { trained: trained.pooled, info: gained };
  if (!isOptional || (headsFor(sentences).length > 0 && !isForeign)) return result;
  judge(trained, task.heldOut);
  if (contest.telling < TELLING_WORDS && !isForeign)
    return contest.areClearlyWorse ? undefined : result;
  const folds =
    contest.telling < TELLING_WORDS
      ? crossValidation(task.training, FOREIGN.folds, 1, ({ words }) => sentenceKeyOf(words))
      : [];
  for (const { training, heldOut } of folds)
    judge(train({ training, heldOut: [], onProgress: () => undefined }), heldOut);
  return contest.areBetter ? result : undefined;
}

/** The scores from the labels' names, whose weight falls as the corpus has more spans. */
function priorFor(
  { tags, training, heldOut }: TrainingTask,
  { encoder, types, meanings }: VectorSource,
): Part | undefined {
  const spans = [...training, ...heldOut]
    .flatMap((example) => example.tags)
    .filter((tag) => tags[tag]?.startsWith('B-')).length;
  if (types?.encoder?.checksum !== encoder.checksum || !isSpanTagSet(tags) || spans >= PRIOR.most)
    return undefined;
  const labels = tags.flatMap((tag) => (tag.startsWith('B-') ? tag.slice(2) : []));
  const named = labels.map((label) => ({ label, meaning: meanings?.get(label) }));
  return zeroShotPart(types, named, {
    ...PRIOR,
    weight: (PRIOR.weight * PRIOR.half) / (PRIOR.half + spans),
  });
}

/** Whether a corpus and its options allow an encoder by default. This needs no encoder to be open. */
export function mayGainFromEncoder(
  sentences: readonly Sentence[],
  { algorithm = 'crf', unit = 'token', tagParts }: TrainingOptions,
  { base }: Partial<Pick<TrainingTask, 'base'>>,
): boolean {
  const isPlainCrf = algorithm === 'crf' && unit === 'token' && !tagParts && !base;
  const most = headsFor(sentences).length > 0 ? MOST_WORDS_FOR_HEADS : MOST_WORDS_UNASKED;
  return isPlainCrf && countTokens(sentences.filter(hasTags)) <= most;
}

/** Judged by the encoder's vocabulary alone, which takes no time. */
export function isInLanguageOf({ cutter }: Encoder, sentences: readonly Sentence[]): boolean {
  const words = spreadOver(sentences, SAMPLED_SENTENCES)
    .flatMap(({ tokens }) => tokens.map(({ text }) => text))
    .filter((word) => /^[\p{L}\p{M}]+$/u.test(word) && !/^[a-z]{1,3}$/i.test(word));
  const whole = words.filter(
    (word) => /^[a-z]+$/i.test(word) && cutter.piecesOf(word).length === 1,
  );
  return whole.length >= LEAST_WHOLE_SHARE * words.length;
}

/** A model with vectors beside one without, on sentences that neither has seen. */
class Contest {
  /** The words whose tag is not O. */
  telling = 0;
  private mended = 0;
  private spoiled = 0;
  private readonly spans = [new Matches(), new Matches()] as const;

  constructor(private readonly tags: readonly string[]) {}

  add(withThem: Model, without: Model, heldOut: readonly Example[]): void {
    for (const example of heldOut) {
      const paths = [withThem, without].map((model) => solve(model, example).path);
      const spansIn = (path: ArrayLike<number>) =>
        spansOf(example.tags.map((tag, at) => (tag === NO_TAG ? undefined : this.tags[path[at]!])));
      paths.forEach((path, side) =>
        this.spans[side]!.addSpans(spansIn(example.tags), spansIn(path)),
      );
      example.tags.forEach((tag, at) => {
        const [ours, theirs] = paths.map((path) => path[at] === tag);
        if (tag !== NO_TAG && this.tags[tag] !== OUTSIDE) this.telling++;
        if (ours && !theirs) this.mended++;
        if (theirs && !ours) this.spoiled++;
      });
    }
  }

  /** Whether vectors give a higher entity F1, or for word tags more right words. */
  get areBetter(): boolean {
    const [ours, theirs] = this.spans.map((each) => each.overall().f1);
    return isSpanTagSet(this.tags) ? ours! > theirs! : this.mended > this.spoiled;
  }

  /**
   * Whether vectors lose by a sign test. A mere loss says little, since held-out sentences are
   * fewest where vectors help most.
   */
  get areClearlyWorse(): boolean {
    return this.spoiled - this.mended > 3 * Math.sqrt(this.mended + this.spoiled);
  }
}
