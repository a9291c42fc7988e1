// Tasks on the annotations. They have a worker of their own, so that tagging never waits for them.
import type { Store } from '../../../annotation/store-format';
import { survey, type SurveyedDocument } from '../../../annotation/survey';
import { trainOnStore } from '../../../annotation/training';
import type { Layer } from '../../../views/tagged-sentence';
import type { ModelData } from '../protocol';

/** Onward from the layer's model, if it has one. */
function retrain([layer]: Layer[], { store, name }: { store: Store; name: string }): ModelData {
  const { info, parameters } = trainOnStore(store, name, { base: layer!.model });
  return { info, parameters };
}

interface SurveyInput {
  documents: SurveyedDocument[];
  /** Layer ids. */
  ofEntities: string[];
  reviewed: string | undefined;
}

function surveyFiles(layers: Layer[], { documents, ofEntities, reviewed }: SurveyInput) {
  const surveyed = layers.map(({ id, model }) => ({
    id,
    model,
    isEntities: ofEntities.includes(id),
  }));
  return survey(documents, surveyed, reviewed);
}

export const LEARNING_TASKS = { retrain, surveyFiles };
