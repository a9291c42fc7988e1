// The library in Node. All that is exported here has to keep working in every later release.
import { InputError, type Problem } from './base/problem';
import type { ProgressOptions } from './base/progress';
import type { ReadOptions } from './corpus/options';
import { readCorpusFiles } from './files/corpus-files';
import { loadModelFile, loadTypeModel, saveModelFile } from './files/models';
import { evaluateModel } from './learning/evaluate';
import { ALL_LAYERS } from './learning/treebank';
import { checkKeys, namedTypesOf } from './library/options';
import { taggerOf } from './library/tagger';
import { tagAll } from './library/threads/tag-all';
import { trainApart } from './library/threads/train';
import type { Sentence, Tagger, Types } from './library/types';
import type { Model as EngineModel } from './models/model';
import { OptionError, type TrainingOptions } from './models/options';
import type { Evaluation } from './models/report';

export type * from './library/types';
export type { Evaluation, Problem, TrainingOptions };

export interface Model extends Tagger {
  /** Writes the model atomically, replacing any file at the path. */
  save(path: string): Promise<void>;
}

export interface Corpus {
  sentences: Sentence[];
  /** The faults in the files. Each cost the sentence that it is in. */
  problems: Problem[];
}

const CORPUS_OPTIONS = ['format', 'layer', 'encoding', 'strict', 'fields'] as const;
export type CorpusOptions = Pick<ReadOptions, (typeof CORPUS_OPTIONS)[number]>;

export interface ModelOptions {
  /** Where the model's encoder is, if it has moved: a folder, or a name on Hugging Face. */
  encoder?: string;
}

/**
 * Loads a bundled model such as `en-upos` or `en-entities`, a model file or a hand-written HMM; or with
 * `{ types }` makes one that finds those from their names.
 */
export async function loadModel(
  source: string | { types: Types } = 'en-upos',
  options: ModelOptions = {},
): Promise<Model> {
  checkKeys('loadModel', options, ['encoder']);
  if (typeof source === 'string')
    return expose(await loadModelFile(source, { ...options, mayDownload: true }));
  checkKeys('loadModel', source, ['types']);
  return expose(await loadTypeModel(namedTypesOf(source.types)));
}

/** Reads files and folders in any of the corpus formats. */
export async function readCorpus(
  paths: string | readonly string[],
  options: CorpusOptions = {},
): Promise<Corpus> {
  checkKeys('readCorpus', options, CORPUS_OPTIONS);
  const layer = options.layer === ALL_LAYERS ? 'upos' : options.layer;
  const { sentences, problems } = await readCorpusFiles(
    typeof paths === 'string' ? [paths] : paths,
    { ...options, layer, marks: true },
  );
  if (sentences.length === 0 && problems[0]) throw new InputError(problems[0]);
  return { sentences, problems };
}

export interface TrainingResources extends ProgressOptions {
  /** A model to train onward from. */
  base?: Model;
  /** `none`, `en-minilm-1`, a folder, or a model on Hugging Face. Default: `en-minilm-1`, where it helps. */
  encoder?: string;
  /** The tags that each word may take, for the learners that need no tagged text. */
  dictionary?: ReadonlyMap<string, readonly string[]>;
  /** Learns a treebank's trees, lemmas and features too. */
  layer?: typeof ALL_LAYERS;
}

/** Trains in another thread. */
export async function train(
  corpus: Pick<Corpus, 'sentences'> | readonly Sentence[],
  {
    base,
    encoder,
    dictionary,
    layer,
    onProgress,
    signal,
    ...options
  }: TrainingOptions & TrainingResources = {},
): Promise<Model> {
  if (![undefined, ALL_LAYERS].includes(layer))
    throw new OptionError('layer', 'can only be "all": give any other to readCorpus');
  const from = base && engineOf(base);
  const data = from && { info: from.info, parameters: from.parameters };
  const training = { options, encoder, dictionary, base: data, learnsParser: !!layer };
  return expose(await trainApart(sentencesOf(corpus), training, { onProgress, signal }));
}

export function evaluate(
  model: Model,
  corpus: Pick<Corpus, 'sentences'> | readonly Sentence[],
): Evaluation {
  return evaluateModel(engineOf(model), sentencesOf(corpus));
}

const engines = new WeakMap<Model, EngineModel>();

function expose(engine: EngineModel): Model {
  const model: Model = {
    ...taggerOf(engine),
    tagAll: (texts, options) => tagAll(engine, texts, options),
    save: (path) => saveModelFile(path, engine),
  };
  engines.set(model, engine);
  return model;
}

function engineOf(model: Model): EngineModel {
  const engine = engines.get(model);
  if (!engine) throw new TypeError('Expected a model from loadModel or train. Was it awaited?');
  return engine;
}

function sentencesOf(corpus: Pick<Corpus, 'sentences'> | readonly Sentence[]): readonly Sentence[] {
  return 'sentences' in corpus ? corpus.sentences : corpus;
}
