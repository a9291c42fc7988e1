import { finish } from '../base/steps';
import type { Sentence } from '../corpus/sentence';
import { type Model, withReport } from '../models/model';
import { needsTags, type TrainingOptions } from '../models/options';
import { AMPLE_ENTITIES } from '../models/report';
import { MOST_WORDS_UNASKED } from './encoder-use';
import { estimateScore, isFinished } from './estimate';
import { countTokens, hasTags } from './split';
import { trainModel, type TrainingContext } from './train';

/** The arguments of `trainModel` for more models like one that it has made from them. */
export function contextLike({ encoder }: Model, context: TrainingContext): TrainingContext {
  return {
    ...context,
    vectors:
      encoder && !context.base ? { ...context.vectors, encoder, isOptional: false } : undefined,
  };
}

/**
 * Adds a range to the report of a model of spans whose held-out score says too little. Not if the
 * user has said what to hold out, or if most sentences are only partly tagged.
 */
export function withEstimateIfSmall(
  model: Model,
  corpus: readonly Sentence[],
  options: TrainingOptions,
  context: TrainingContext,
): Model {
  const { scheme, algorithm, report, tags } = model.info;
  const sentences = corpus.filter(hasTags);
  const isChosen = (context.dev ?? options.heldOut ?? options.patience) !== undefined;
  const isEnough = (report.heldOut?.entities?.support ?? 0) >= AMPLE_ENTITIES;
  if (scheme !== 'iob2' || !needsTags(algorithm) || isChosen || isEnough || model.heads)
    return model;
  const isPartial = 2 * sentences.filter(isFinished).length < sentences.length;
  if (isPartial || countTokens(sentences) > MOST_WORDS_UNASKED) return model;
  const alike = { ...contextLike(model, context), tags };
  const train = (part: readonly Sentence[]) => trainModel(part, { ...options, heldOut: 0 }, alike);
  const estimate = finish(estimateScore(sentences, { isOfSpans: true, train }));
  return withReport(model, { estimate });
}
