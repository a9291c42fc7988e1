import { amongSentences } from '../../suggest/passages';
import type { Steps } from '../../base/steps';
import type { Model } from '../../models/model';
import type { Layer } from '../../views/tagged-sentence';
import type { PassageText } from '../sent';

/**
 * So many passages are kept for each model: enough for a few editors, and a document that is read
 * in the background.
 */
const MOST_PASSAGES = 8;

/** The least recently used first. */
const scored = new WeakMap<Model, Map<PassageText, Model>>();

/** The layer as it tags the sentences of a passage. */
export function* inPassage(layer: Layer, passage: PassageText | undefined): Steps<Layer> {
  const { model } = layer;
  if (!model?.info.agreement || passage === undefined) return layer;
  let known = scored.get(model);
  if (!known) scored.set(model, (known = new Map<PassageText, Model>()));
  const within =
    known.get(passage) ?? (yield* amongSentences(model, JSON.parse(passage) as string[][]));
  known.delete(passage);
  known.set(passage, within);
  if (known.size > MOST_PASSAGES) known.delete(known.keys().next().value!);
  return { ...layer, model: within };
}
