// Whether a model gets an encoder's vectors.
import { grouped } from '../base/amount';
import { spreadOver } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { OUTSIDE } from '../document/iob';
import type { Encoder } from '../encoder/encoder';
import { TERM_LIST } from '../features/word-list';
import { solve } from '../models/decode';
import type { Model, ModelInfo } from '../models/model';
import { openModel } from '../models/open';
import type { TrainingOptions } from '../models/options';
import { NO_TAG, type Example, type Trained, type TrainingTask } from '../models/training';
import { recipeFor, trainWithVectors } from '../models/vectors/train';
import { headsFor } from './heads';
import { countTokens, hasTags } from './split';

/** More would take the encoder over a quarter of a minute to read, where features take a second. */
export const MOST_WORDS_UNASKED = 40_000;
/** Nested spans and relations gain much more from it. */
const MOST_WORDS_FOR_HEADS = 250_000;
/** Its vectors are all held while a model learns. */
const MOST_WORDS_ASKED = 1_000_000;
/** Of longer words, the vocabulary has two thirds or more whole in English, and a third in French. */
const LEAST_WHOLE_SHARE = 0.5;
const SAMPLED_SENTENCES = 300;
/** Held-out words whose tag is not O. With fewer, a comparison is mostly chance. */
const TELLING_WORDS = 200;

/** An encoder whose vectors a CRF is to read. If `isOptional`, only where they help. */
export interface VectorSource {
  encoder: Encoder;
  isOptional?: boolean;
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
  const isFit = () =>
    mayGainFromEncoder(sentences, task.options, task) && isInLanguageOf(encoder, sentences);
  if (isOptional && !isFit()) return undefined;
  if (countTokens(sentences) > MOST_WORDS_ASKED)
    throw new InputError(
      `A model on an encoder can learn from at most ${grouped(MOST_WORDS_ASKED)} words.`,
    );

  // Heads read every sentence again.
  if (headsFor(sentences).length > 0) encoder.makeRoomFor(countTokens(sentences), Infinity);
  // Its own chance, so that a model without vectors is the same whether they were tried or not.
  const random = new Random(task.options.seed ?? 1);
  const { pooled, linear } = trainWithVectors({ ...task, random }, encoder);
  const gained = {
    encoder: encoder.reference,
    temperature: recipeFor(task.tags).temperature,
  };
  const trialOf = ({ final, trial = final }: Trained): Model => {
    const arrays = { ...trial.arrays, vocabulary: new Int32Array() };
    return openModel({ ...info, ...gained }, { ...trial, arrays }, encoder);
  };
  const isKept =
    !isOptional ||
    headsFor(sentences).length > 0 ||
    task.heldOut.length === 0 ||
    vectorsHelp(trialOf(pooled), trialOf(linear), task.heldOut);
  return isKept ? { trained: pooled, info: gained } : undefined;
}

/** What can be said before the encoder is opened. Whoever tunes a CRF gets the one that they tuned. */
export function mayGainFromEncoder(
  sentences: readonly Sentence[],
  { algorithm = 'crf', unit = 'token', ...options }: TrainingOptions,
  { base, wordLists }: Partial<Pick<TrainingTask, 'base' | 'wordLists'>>,
): boolean {
  const isTuned = Object.entries<unknown>(options).some(
    ([name, value]) => value !== undefined && !['seed', 'heldOut', 'cutting'].includes(name),
  );
  const hasLists = [...(wordLists?.keys() ?? [])].some((name) => name !== TERM_LIST);
  const isPlainCrf = algorithm === 'crf' && unit === 'token' && !isTuned && !base && !hasLists;
  const most = headsFor(sentences).length > 0 ? MOST_WORDS_FOR_HEADS : MOST_WORDS_UNASKED;
  return isPlainCrf && countTokens(sentences.filter(hasTags)) <= most;
}

/** Judged by the encoder's vocabulary alone, which takes no time. */
function isInLanguageOf({ cutter }: Encoder, sentences: readonly Sentence[]): boolean {
  const words = spreadOver(sentences, SAMPLED_SENTENCES)
    .flatMap(({ tokens }) => tokens.map(({ text }) => text))
    .filter((word) => /^[\p{L}\p{M}]+$/u.test(word) && !/^[a-z]{1,3}$/i.test(word));
  const whole = words.filter(
    (word) => /^[a-z]+$/i.test(word) && cutter.piecesOf(word).length === 1,
  );
  return whole.length >= LEAST_WHOLE_SHARE * words.length;
}

/**
 * Vectors must make fewer mistakes on the held-out sentences. Where those are too few to tell, as
 * they are just when vectors help most, vectors stay unless they are clearly worse (a sign test).
 */
function vectorsHelp(withThem: Model, without: Model, heldOut: readonly Example[]): boolean {
  let [mended, spoiled, telling] = [0, 0, 0];
  for (const example of heldOut) {
    const [ours, theirs] = [solve(withThem, example).path, solve(without, example).path];
    example.tags.forEach((tag, at) => {
      if (tag === NO_TAG) return;
      if (withThem.info.tags[tag] !== OUTSIDE) telling++;
      if (ours[at] === tag && theirs[at] !== tag) mended++;
      if (ours[at] !== tag && theirs[at] === tag) spoiled++;
    });
  }
  if (telling >= TELLING_WORDS) return mended > spoiled;
  return spoiled - mended <= 3 * Math.sqrt(mended + spoiled);
}
