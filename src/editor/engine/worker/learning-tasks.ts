// Tasks on the annotations. They have a worker of their own, so that tagging never waits for them.
import type { Store } from '../../../annotation/store-format';
import { survey, type SurveyedDocument } from '../../../annotation/survey';
import { estimateOnStore, type Means, trainOnStore } from '../../../annotation/training';
import type { Encoder } from '../../../encoder/encoder';
import type { Layer } from '../../../views/tagged-sentence';
import type { ModelData } from '../protocol';

/** Onward from the layer's model, if it has one. An encoder that the store does not name is optional. */
function meansOf({ model }: Layer, store: Store, encoder: Encoder | undefined): Means {
  return { base: model, vectors: encoder && { encoder, isOptional: store.encoder === undefined } };
}

function retrain(
  [layer]: Layer[],
  { store, name }: { store: Store; name: string },
  encoder?: Encoder,
): ModelData {
  const { info, parameters } = trainOnStore(store, name, meansOf(layer!, store, encoder));
  return { info, parameters };
}

function estimate(
  [layer]: Layer[],
  { store, unseen }: { store: Store; unseen: string[][] },
  encoder?: Encoder,
) {
  const sentences = unseen.map((words) => ({ tokens: words.map((text) => ({ text })) }));
  return estimateOnStore(store, sentences, meansOf(layer!, store, encoder));
}

interface SurveyInput {
  documents: SurveyedDocument[];
  /** Layer ids. */
  ofEntities: string[];
  reviewed: string | undefined;
  /** Of the reviewed layer, if its spans are the user's own. */
  labelCounts?: Map<string, number>;
}

function surveyFiles(
  layers: Layer[],
  { documents, ofEntities, reviewed, labelCounts }: SurveyInput,
) {
  const surveyed = layers.map(({ id, model }) => ({
    id,
    model,
    isEntities: ofEntities.includes(id),
    labelCounts: id === reviewed ? labelCounts : undefined,
  }));
  return survey(documents, surveyed, reviewed);
}

export const LEARNING_TASKS = { retrain, estimate, surveyFiles };
