import type { PlacedSentence } from '../document/sentence';
import { withSpansClosed } from '../models/closed-spans';
import { decode, inputOf, type Pins } from '../models/decode';
import type { Model } from '../models/model';
import type { TagSet } from './tag-set';

/** One tag set laid over the text, with the model that predicts it, if there is one yet. */
export interface Layer<Predictor = Model> {
  /** Names its pins. Stays the same when the model is retrained or reloaded; the object does not. */
  readonly id: string;
  readonly name: string;
  readonly tagSet: TagSet;
  readonly model?: Predictor;
}

export interface Tagging {
  /** Each word's tag; undefined where there is neither a model nor a pin. */
  tags: readonly (string | undefined)[];
  pins?: Pins;
  /** The marginal of each of `tags`. */
  confidence?: Float32Array;
}

export interface Analysis {
  /** The model as it decoded the sentence, with the confirmed spans closed. */
  model: Model;
  path: Int32Array;
  tags: string[];
  /** `marginals[token * tagCount + tag]` */
  marginals: Float32Array;
}

/** Decodes under the pins. Undefined without a model, or without the columns that it reads. */
export function analyse(sentence: PlacedSentence, { id, model }: Layer): Analysis | undefined {
  if (!model || (model.info.columns.length > 0 && !sentence.tokens[0]?.fields)) return undefined;
  const pins = sentence.pins?.get(id);
  const closed = withSpansClosed(model, pins);
  const { path, tags, marginals } = decode(closed, inputOf(model, sentence), {
    pins,
    marginals: true,
  });
  return { model: closed, path, tags, marginals: marginals! };
}

export function tagSentence(sentence: PlacedSentence, layer: Layer): Tagging {
  const pins = sentence.pins?.get(layer.id);
  const analysis = analyse(sentence, layer);
  // A pin may be a tag that the model has not been trained on yet.
  const tags = sentence.tokens.map((_, i) => pins?.[i] ?? analysis?.tags[i]);
  if (!analysis) return { tags, pins };
  const tagCount = analysis.model.info.tags.length;
  const confidence = Float32Array.from(
    analysis.path,
    (tag, i) => analysis.marginals[i * tagCount + tag]!,
  );
  return { tags, pins, confidence };
}
