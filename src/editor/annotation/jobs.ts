// Models cross between threads as their numbers, which is quicker than writing a model file.
import type { Store } from '../../annotation/store-format';
import { survey, type Survey, type SurveyedDocument } from '../../annotation/survey';
import { trainOnStore } from '../../annotation/training';
import type { Model } from '../../models/model';
import { openModel } from '../../models/open';
import { describeTagSet } from '../../views/tag-set';
import { analyse, type PlacedSentence } from '../../views/tagged-sentence';
import { replaceFile } from './replace-job';

type ModelData = Pick<Model, 'info' | 'parameters'>;

const open = (data: ModelData | undefined) => data && openModel(data.info, data.parameters);

function retrain(input: { store: Store; name: string; base?: ModelData }): ModelData {
  const { info, parameters } = trainOnStore(input.store, input.name, open(input.base));
  return { info, parameters };
}

interface SurveyInput {
  documents: SurveyedDocument[];
  layers: { id: string; isEntities: boolean; model?: ModelData }[];
  reviewed: string | undefined;
}

function surveyFiles({ documents, layers, reviewed }: SurveyInput): Survey {
  const surveyed = layers.map(({ id, isEntities, model: data }) => {
    const model = open(data);
    const layer = model && { id, name: id, model, tagSet: describeTagSet(model.info) };
    const entitiesIn = (sentence: PlacedSentence) => {
      const [pins, tags] = [sentence.pins?.get(id), layer && analyse(sentence, layer)?.tags];
      return sentence.tokens.map((_, i) => pins?.[i] ?? tags?.[i]);
    };
    return { id, model, entitiesIn: isEntities ? entitiesIn : undefined };
  });
  return survey(documents, surveyed, reviewed);
}

export const ANNOTATION_JOBS = { replaceFile, retrain, surveyFiles };
