import { readFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, UsageError } from '../base/problem';
import { Decoder } from '../corpus/encoding';
import { CORPUS_FORMATS, type ReadOptions } from '../corpus/options';
import { buildWordList, type WordList } from '../features/word-list';
import { trainModel, type TrainingContext } from '../learning/train';
import {
  parseTrainingFile,
  TRAINING_FILE_EXTENSION,
  type TrainingPlan,
} from '../learning/training-file';
import { MODEL_EXTENSION } from '../models/bundled';
import type { Model } from '../models/model';
import type { TrainingOptions } from '../models/options';
import { readCorpusFiles, type CorpusFiles } from './corpus-files';
import { fileError } from './errors';
import { loadModelFile, modelPathOf } from './models';

/** Reads a training file. The plan's paths work from the current folder, and it has an `out`. */
export async function readTrainingFile(file: string): Promise<TrainingPlan & { out: string }> {
  const plan = parseTrainingFile(await readText(file), file);
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  const name = basename(file)
    .replace(TRAINING_FILE_EXTENSION, '')
    .replace(/\.json$/, '');
  const { files, dev, base, wordLists, out = name + MODEL_EXTENSION } = plan;
  return {
    ...plan,
    files: files?.map(locate),
    dev: dev?.map(locate),
    out: locate(out),
    base: base === undefined || modelPathOf(base) !== base ? base : locate(base),
    wordLists:
      wordLists &&
      Object.fromEntries(Object.entries(wordLists).map(([list, path]) => [list, locate(path)])),
  };
}

/** What `trainModel` takes, and the corpora with the problems that were found in them. */
export interface LoadedPlan {
  corpus: CorpusFiles;
  dev: CorpusFiles | undefined;
  options: TrainingOptions;
  context: TrainingContext;
}

export async function loadPlan(
  plan: TrainingPlan,
  reading: Omit<ReadOptions, 'file'> = {},
): Promise<LoadedPlan> {
  if (!plan.files?.length) throw new UsageError('There are no files to train on.');
  const base = plan.base === undefined ? undefined : await loadModelFile(plan.base);
  const wordLists = new Map<string, WordList>();
  for (const [name, path] of Object.entries(plan.wordLists ?? {}))
    wordLists.set(name, await readWordList(path));

  const readOptions = {
    format: formatOf(plan),
    layer: plan.layer,
    encoding: plan.encoding,
    fields: Boolean((base?.info.columns ?? plan.options.columns)?.length),
    ...reading,
  };
  const corpus = await readCorpusFiles(plan.files, readOptions);
  const dev = plan.dev && (await readCorpusFiles(plan.dev, readOptions));
  const { format, layer } = corpus.files[0]?.detected ?? {};
  return {
    corpus,
    dev,
    options: format === 'lines' ? { unit: 'line', ...plan.options } : plan.options,
    context: {
      base,
      wordLists,
      dev: dev?.sentences,
      description: plan.description,
      layer: format === 'conllu' && typeof layer === 'string' ? layer : undefined,
      nameOf: plan.out === undefined ? undefined : namesBeside(plan.out),
    },
  };
}

export function trainLoaded(
  { corpus, options, context }: LoadedPlan,
  onProgress?: TrainingContext['onProgress'],
): Model {
  return trainModel(corpus.sentences, options, { ...context, onProgress });
}

/** Names files from the model's folder, so that a model is the same wherever it is trained. */
function namesBeside(modelPath: string): (file: string) => string {
  return (file) => relative(dirname(resolve(modelPath)), resolve(file)).replaceAll(sep, '/');
}

function formatOf({ format }: TrainingPlan): ReadOptions['format'] {
  const formats = [...CORPUS_FORMATS, 'text', 'markdown'] as const;
  const known = formats.find((name) => name === format);
  if (format !== undefined && !known)
    throw new UsageError(`The format "${format}" is not one of ${formats.join(', ')}.`);
  return known;
}

async function readWordList(file: string): Promise<WordList> {
  const lines = (await readText(file)).split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  if (lines.length === 0) throw new InputError(`${file}: the word list is empty`);
  return buildWordList(
    lines.map((line) => {
      const [entry = '', value = ''] = line.trim().split(/\t+/);
      return [entry, value.trim() || 'listed'];
    }),
  );
}

async function readText(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw fileError(error, file, 'read');
  });
  return new Decoder(file).decode(bytes, true);
}
