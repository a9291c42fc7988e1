// Tasks on the annotations. They have a worker of their own, so that tagging never waits for them.
import type { Steps } from '../../base/steps';
import type { Encoder } from '../../encoder/encoder';
import { EntryReceiver, type EntryUpdate } from '../../suggest/entry-sync';
import { DocumentCache, type SurveyedDocument } from '../../suggest/document-cache';
import { type Scope, type Survey, survey } from '../../suggest/survey';
import {
  estimateFor,
  learn,
  type TrainingSet,
  type Resources,
  modelFromNames,
  unlearnedOf,
} from '../../suggest/training';
import type { Layer } from '../../views/tagged-sentence';
import type { ModelData } from '../protocol';

const [readings, receiver] = [new DocumentCache(), new EntryReceiver()];

/** Onward from the layer's model, if it has one. A second layer has the model `en-types`. An encoder that the store does not name is optional. */
const meansOf = (
  [layer, types]: Layer[],
  trainingSet: TrainingSet,
  encoder: Encoder | undefined,
): Resources => ({
  base: layer!.model,
  vectors: encoder && {
    encoder,
    isOptional: trainingSet.encoder === undefined,
    types: types?.model,
    meanings: trainingSet.descriptions,
  },
});

function retrain(
  layers: Layer[],
  trainingSet: TrainingSet,
  encoder?: Encoder,
): ModelData | undefined {
  const model = trainingSet.hasTooFewExamples
    ? modelFromNames(trainingSet, layers[1]!.model!)
    : learn(trainingSet, meansOf(layers, trainingSet, encoder));
  return model && { info: model.info, parameters: model.parameters };
}

function estimate(
  layers: Layer[],
  trainingSet: TrainingSet & { unseen: string[][] },
  encoder?: Encoder,
) {
  const sentences = trainingSet.unseen.map((words) => ({
    tokens: words.map((text) => ({ text })),
  }));
  return estimateFor(trainingSet, sentences, meansOf(layers, trainingSet, encoder));
}

const unlearned = ([layer]: Layer[], trainingSet: TrainingSet) =>
  unlearnedOf(trainingSet, layer!.model!);

interface SurveyInput {
  documents: SurveyedDocument[];
  entries: EntryUpdate;
  /** Where the queue is to look for examples of the scarce labels. */
  labelCounts?: ReadonlyMap<string, number>;
  scopes?: Scope[];
  /** How many of the layers, the first ones, are only there to cut text; and which cuts each document. */
  cutting?: { count: number; of: (number | undefined)[] };
  /** Layer ids. */
  ofEntities: string[];
  reviewed: string | undefined;
}

/** Surveys the project's files; undefined if this worker lacks some of the entries. */
function* surveyFiles(
  layers: Layer[],
  { cutting, ofEntities, reviewed, ...input }: SurveyInput,
): Steps<Survey | undefined> {
  const documents = input.documents.map((document, at) => {
    const cutter = layers[cutting?.of[at] ?? -1]?.model?.cutter;
    return cutter && document.file ? { ...document, file: { ...document.file, cutter } } : document;
  });
  const surveyed = layers.slice(cutting?.count).map(({ id, model }) => {
    const labelCounts = id === reviewed ? input.labelCounts : undefined;
    return { id, model, isEntities: ofEntities.includes(id), labelCounts };
  });
  const entries = receiver.take(input.entries);
  return (
    entries &&
    (yield* survey({ documents, entries, scopes: input.scopes }, surveyed, reviewed, readings))
  );
}

export const LEARNING_TASKS = { retrain, estimate, unlearned, surveyFiles };
