// Tasks on the annotations. They have a worker of their own, so that tagging never waits for them.
import { type Terms, wordListOf } from '../../../annotation/label-file';
import { type PackedStore, unpacker } from '../../../annotation/packed-store';
import { Readings, type SurveyedDocument } from '../../../annotation/readings';
import { labelCountsOf, type Store } from '../../../annotation/store';
import { type Scope, survey } from '../../../annotation/survey';
import { estimateOnStore, type Means, trainOnStore } from '../../../annotation/training';
import { memoised } from '../../../base/memo';
import type { Encoder } from '../../../encoder/encoder';
import type { Layer } from '../../../views/tagged-sentence';
import type { ModelData } from '../protocol';

const MOST_STORES = 16;
const unpackerOf = memoised<string, (packed: PackedStore) => Store>(MOST_STORES, unpacker);
const readings = new Readings();

interface Lesson {
  store: PackedStore;
  terms?: Terms;
}

/** Onward from the layer's model, if it has one. An encoder that the store does not name is optional. */
function meansOf({ model }: Layer, { store, terms }: Lesson, encoder: Encoder | undefined): Means {
  const vectors = encoder && { encoder, isOptional: store.encoder === undefined };
  return { base: model, vectors, list: terms && wordListOf(terms) };
}

function retrain(
  [layer]: Layer[],
  lesson: Lesson & { name: string },
  encoder?: Encoder,
): ModelData {
  const store = unpackerOf(layer!.id)(lesson.store);
  const { info, parameters } = trainOnStore(store, lesson.name, meansOf(layer!, lesson, encoder));
  return { info, parameters };
}

function estimate([layer]: Layer[], lesson: Lesson & { unseen: string[][] }, encoder?: Encoder) {
  const sentences = lesson.unseen.map((words) => ({ tokens: words.map((text) => ({ text })) }));
  const store = unpackerOf(layer!.id)(lesson.store);
  return estimateOnStore(store, sentences, meansOf(layer!, lesson, encoder));
}

interface SurveyInput {
  documents: SurveyedDocument[];
  /** By layer id. */
  stores: [string, PackedStore][];
  scopes?: Scope[];
  /** How many of the layers, the first ones, are only there to cut text; and which cuts each document. */
  cutting?: { count: number; of: (number | undefined)[] };
  /** Layer ids. */
  ofEntities: string[];
  reviewed: string | undefined;
}

function surveyFiles(layers: Layer[], { cutting, ofEntities, reviewed, ...input }: SurveyInput) {
  const documents = input.documents.map((document, at) => {
    const cutter = layers[cutting?.of[at] ?? -1]?.model?.cutter;
    return cutter && document.file ? { ...document, file: { ...document.file, cutter } } : document;
  });
  const stores = new Map(input.stores.map(([id, packed]) => [id, unpackerOf(id)(packed)]));
  const surveyed = layers.slice(cutting?.count).map(({ id, model }) => {
    const store = id === reviewed ? stores.get(id) : undefined;
    const labelCounts = store?.layer === 'ner' && !store.model ? labelCountsOf(store) : undefined;
    return { id, model, isEntities: ofEntities.includes(id), labelCounts };
  });
  const entries = new Map([...stores].map(([id, store]) => [id, store.entries]));
  return survey({ documents, entries, scopes: input.scopes }, surveyed, reviewed, readings);
}

export const LEARNING_TASKS = { retrain, estimate, surveyFiles };
