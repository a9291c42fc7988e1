// Tasks on the annotations. They have a worker of their own, so that tagging never waits for them.
import type { Steps } from '../../../base/steps';
import type { Encoder } from '../../../encoder/encoder';
import { EntryReceiver, type EntryUpdate } from '../../../suggest/mirror';
import { Readings, type SurveyedDocument } from '../../../suggest/readings';
import { type Scope, type Survey, survey } from '../../../suggest/survey';
import {
  estimateFor,
  learn,
  type Lesson,
  type Means,
  modelFromNames,
  unlearnedOf,
} from '../../../suggest/training';
import type { Layer } from '../../../views/tagged-sentence';
import type { ModelData } from '../protocol';

const [readings, receiver] = [new Readings(), new EntryReceiver()];

/** Onward from the layer's model, if it has one. A second layer has the model `en-types`. An encoder that the store does not name is optional. */
const meansOf = ([layer, types]: Layer[], lesson: Lesson, encoder: Encoder | undefined): Means => ({
  base: layer!.model,
  vectors: encoder && {
    encoder,
    isOptional: lesson.encoder === undefined,
    types: types?.model,
    meanings: lesson.descriptions,
  },
});

function retrain(layers: Layer[], lesson: Lesson, encoder?: Encoder): ModelData | undefined {
  const model = lesson.isUntaught
    ? modelFromNames(lesson, layers[1]!.model!)
    : learn(lesson, meansOf(layers, lesson, encoder));
  return model && { info: model.info, parameters: model.parameters };
}

function estimate(layers: Layer[], lesson: Lesson & { unseen: string[][] }, encoder?: Encoder) {
  const sentences = lesson.unseen.map((words) => ({ tokens: words.map((text) => ({ text })) }));
  return estimateFor(lesson, sentences, meansOf(layers, lesson, encoder));
}

const unlearned = ([layer]: Layer[], lesson: Lesson) => unlearnedOf(lesson, layer!.model!);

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

/** Undefined if this worker lacks some of the entries. */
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
