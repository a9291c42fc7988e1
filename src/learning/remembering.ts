// What a model keeps of its sentences beside the weights: terms, corrections and their hashes.
import { OUTSIDE } from '../document/iob';
import type { Encoder } from '../encoder/encoder';
import { hashSentences } from '../features/vocabulary';
import { TERM_LIST, type WordLists } from '../features/word-list';
import type { Model, ModelInfo } from '../models/model';
import { openModel } from '../models/open';
import type { Parameters } from '../models/parameters';
import { storeTerms } from '../models/terms';
import { type Example, NO_TAG } from '../models/training';
import { withCorrectionsLearned } from './corrections';

/** In fewer words than this, spans that cover most of the text may be names and not chunks. */
const FEWEST_TO_TELL_CHUNKS = 100;

interface Context {
  base?: Model;
  encoder?: Encoder;
  keepsTerms?: boolean;
  wordLists?: WordLists;
}

/** Spans that fill most of a text are phrases, whose words say little of their type. */
function areChunks(examples: readonly Example[], { tags }: ModelInfo): boolean {
  const all = examples.flatMap((example) => example.tags);
  const inside = all.filter((tag) => tag !== NO_TAG && tags[tag] !== OUTSIDE);
  return all.length >= FEWEST_TO_TELL_CHUNKS && 2 * inside.length > all.length;
}

/** Opens a model that has just learned from the examples. */
export function openRemembering(
  info: ModelInfo,
  learned: Parameters,
  examples: readonly Example[],
  { base, encoder, keepsTerms, wordLists }: Context,
): Model {
  const { terms, listed, sentences } = base?.parameters.arrays ?? {};
  const isOnward = base && info.algorithm === 'crf';
  const hasTerms = isOnward ? (terms ?? !areChunks(examples, info)) : keepsTerms;
  const { arrays, ...rest } =
    hasTerms && info.scheme === 'iob2'
      ? storeTerms(learned, examples, info.tags, terms, wordLists?.get(TERM_LIST))
      : learned;
  const all = {
    ...(listed && { listed }),
    ...arrays,
    sentences: hashSentences(examples, sentences),
  };
  const model = openModel(info, { ...rest, arrays: all }, encoder);
  return isOnward ? openModel(info, withCorrectionsLearned(model, base, examples), encoder) : model;
}

/**
 * A model without its terms and corrections. A base's terms and corrections are carried over as
 * they are, so new weights must not learn to lean on them.
 */
export function weightsOnly(model: Model): Model {
  const { terms, corrections, ...arrays } = model.parameters.arrays;
  if (!terms && !corrections) return model;
  return openModel(model.info, { ...model.parameters, arrays }, model.encoder);
}
