import { finish } from '../base/steps';
import type { Sentence } from '../corpus/sentence';
import type { Model } from '../models/model';
import { needsTags, type TrainingOptions } from '../models/options';
import { MOST_WORDS_UNASKED } from './encoder-use';
import { type Estimate, estimateScore, isFinished } from './estimate';
import { countTokens, hasTags } from './split';
import { trainModel, type TrainingContext } from './train';

/** An F1 on fewer entities can be ten points off. */
const FEWEST_HELD_OUT_ENTITIES = 100;

/** The arguments of `trainModel` for more models like one that it has made from them. */
export function contextLike({ encoder }: Model, context: TrainingContext): TrainingContext {
  return { ...context, vectors: encoder && !context.base ? { encoder } : undefined };
}

/**
 * A range for a model of spans whose held-out score says too little. Nothing if the user has said
 * what to hold out, or if most sentences are only partly tagged.
 */
export function estimateIfSmall(
  model: Model,
  corpus: readonly Sentence[],
  options: TrainingOptions,
  context: TrainingContext,
): Estimate | undefined {
  const { scheme, algorithm, report, tags } = model.info;
  const sentences = corpus.filter(hasTags);
  const isChosen = (context.dev ?? options.heldOut ?? options.patience) !== undefined;
  const isEnough = (report.heldOut?.entities?.support ?? 0) >= FEWEST_HELD_OUT_ENTITIES;
  if (scheme !== 'iob2' || !needsTags(algorithm) || isChosen || isEnough) return undefined;
  const isPartial = 2 * sentences.filter(isFinished).length < sentences.length;
  if (isPartial || countTokens(sentences) > MOST_WORDS_UNASKED) return undefined;
  const alike = { ...contextLike(model, context), tags };
  const train = (part: readonly Sentence[]) => trainModel(part, { ...options, heldOut: 0 }, alike);
  return finish(estimateScore(sentences, { isOfSpans: true, train }));
}
