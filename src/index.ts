// The library. All that is exported here has to keep working in every later release.
import { InputError, type Problem } from './base/problem';
import type { ReadOptions } from './corpus/options';
import { readCorpusFiles } from './files/corpus-files';
import { loadModelFile, saveModelFile } from './files/models';
import { vectorsFor } from './files/vectors';
import { evaluateModel } from './learning/evaluate';
import { trainModel } from './learning/train';
import { checkTags } from './learning/usable';
import type { Model as EngineModel } from './models/model';
import { needsTags, type TrainingOptions } from './models/options';
import type { Evaluation } from './models/report';
import { tagSentence, tagText } from './models/tag';
import type { Multiword } from './text/segmentation';

export type { Evaluation, Problem, TrainingOptions };

export interface Token {
  text: string;
  /** Absent where the token is untagged. Entity tags are IOB2. */
  tag?: string;
  /** The cells of the token's row, for a model that reads extra columns. */
  fields?: readonly string[];
}

export interface Sentence {
  tokens: Token[];
}

export interface TaggedToken {
  text: string;
  tag: string;
  /** With `marginals`: the probability of `tag`, and of every tag. */
  p?: number;
  marginals?: Record<string, number>;
}

export interface TagOptions {
  marginals?: boolean;
}

export interface Model {
  readonly tags: readonly string[];
  /**
   * Cuts text into sentences and words as the model's corpus does, and tags them. Offsets count UTF-16
   * code units. Words that do not spell their token, as "de le" for "du", each have its offsets.
   */
  tag(
    text: string,
    options?: TagOptions,
  ): { tokens: (TaggedToken & { start: number; end: number; multiword?: Multiword })[] }[];
  /** Tags one sentence that is already cut into words. */
  tagWords(words: readonly string[], options?: TagOptions): TaggedToken[];
  /** Writes the model atomically, replacing any file at the path. */
  save(path: string): Promise<void>;
}

export interface Corpus {
  sentences: Sentence[];
  /** Each cost the sentence that it is in. */
  problems: Problem[];
}

export type CorpusOptions = Pick<
  ReadOptions,
  'format' | 'layer' | 'encoding' | 'strict' | 'fields'
>;

export interface ModelOptions {
  /** Where the model's encoder is, if it has moved: a folder, or a name on Hugging Face. */
  encoder?: string;
}

/** Loads a bundled model such as `en-upos` or `en-entities`, a model file or a hand-written HMM. */
export async function loadModel(
  nameOrPath = 'en-upos',
  options: ModelOptions = {},
): Promise<Model> {
  return expose(await loadModelFile(nameOrPath, { encoder: options.encoder, mayDownload: true }));
}

/** Reads files and folders in any of the corpus formats. */
export async function readCorpus(
  paths: string | readonly string[],
  options: CorpusOptions = {},
): Promise<Corpus> {
  const { sentences, problems } = await readCorpusFiles(
    typeof paths === 'string' ? [paths] : paths,
    options,
  );
  if (sentences.length === 0 && problems[0]) throw new InputError(problems[0]);
  return { sentences, problems };
}

export interface TrainingResources {
  /** A model to train onward from. */
  base?: Model;
  /** `none`, `en-minilm-1`, a folder, or a model on Hugging Face. Default: `en-minilm-1`, where it helps. */
  encoder?: string;
  /** The tags that each word may take, for the learners that need no tagged text. */
  dictionary?: ReadonlyMap<string, readonly string[]>;
}

/** Trains on the calling thread. */
export async function train(
  corpus: Pick<Corpus, 'sentences'> | readonly Sentence[],
  { base, encoder, dictionary, ...options }: TrainingOptions & TrainingResources = {},
): Promise<Model> {
  const [sentences, context] = [sentencesOf(corpus), { base: base && engineOf(base), dictionary }];
  if (needsTags(options.algorithm ?? 'crf') && !base) checkTags(sentences);
  const vectors = await vectorsFor(encoder, sentences, options, context);
  return expose(trainModel(sentences, options, { ...context, vectors, cutsText: true }));
}

export function evaluate(
  model: Model,
  corpus: Pick<Corpus, 'sentences'> | readonly Sentence[],
): Evaluation {
  return evaluateModel(engineOf(model), sentencesOf(corpus));
}

const engines = new WeakMap<Model, EngineModel>();

function expose(engine: EngineModel): Model {
  const optionsOf = ({ marginals }: TagOptions = {}) =>
    marginals ? { probabilities: 'all' as const } : {};
  const model: Model = {
    tags: Object.freeze([...engine.info.tags]),
    tag(text, options) {
      if (typeof text !== 'string')
        throw new TypeError('tag takes a string; tagWords takes an array of words.');
      return tagText(engine, text, optionsOf(options));
    },
    tagWords: (words, options) =>
      tagSentence(engine, { tokens: words.map((text) => ({ text, tag: '' })) }, optionsOf(options))
        .tokens,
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
