import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError, UsageError } from '../base/problem';
import { slotOf } from '../corpus/conllu-block';
import { isProse } from '../corpus/options';
import { formatOfText } from '../corpus/read';
import type { Sentence } from '../corpus/sentence';
import { buildWordList, type WordList } from '../features/word-list';
import { hasTags } from '../learning/split';
import { checkLosses, checkTags } from '../learning/usable';
import { ignoresTags } from '../learning/unsupervised';
import {
  dictionaryOf,
  hasSentences,
  parseWordTags,
  type TagDictionary,
} from '../learning/tag-dictionary';
import { trainModel, type TrainingContext } from '../learning/train';
import { parseTrainingFile, type TrainingPlan } from '../learning/training-file';
import { ALL_LAYERS, trainAllLayers } from '../learning/treebank';
import { MODEL_EXTENSION, NO_ENCODER } from '../models/bundled';
import type { Model } from '../models/model';
import { needsTags, OptionError, type TrainingOptions } from '../models/options';
import { readTextFile } from './bytes';
import { readCorpusFiles, type CorpusFiles, type FileOptions } from './corpus-files';
import { loadModelFile, modelPathOf } from './models';
import { vectorsFor } from './vectors';

const IGNORED = 'its tags are ignored, except to score the model';

/** Reads a training file. The plan's paths work from the current folder, and it has an `out`. */
export async function readTrainingFile(file: string): Promise<TrainingPlan & { out: string }> {
  const plan = parseTrainingFile(await readTextFile(file), file);
  // A training file is shared through git, also by people on Windows.
  const locate = (path: string): string =>
    isAbsolute(path) ? path : join(dirname(file), path.replaceAll('\\', '/'));
  const name = basename(file).replace(/(\.train)?\.json$/i, '');
  const { files, untagged, dictionary, dev, base, wordLists, out = name + MODEL_EXTENSION } = plan;
  const { encoder } = plan;
  return {
    ...plan,
    files: files?.map(locate),
    untagged: untagged?.map(locate),
    dictionary: dictionary?.map(locate),
    dev: dev?.map(locate),
    out: locate(out),
    encoder: encoder && isFolderName(encoder, locate(encoder)) ? locate(encoder) : encoder,
    base: base === undefined || modelPathOf(base) !== base ? base : locate(base),
    wordLists:
      wordLists &&
      Object.fromEntries(Object.entries(wordLists).map(([list, path]) => [list, locate(path)])),
  };
}

const isFolderName = (name: string, path: string): boolean =>
  name.startsWith('.') || (name !== NO_ENCODER && existsSync(path));

/** What `trainModel` takes, and the corpora with the problems that were found in them. */
export interface LoadedPlan {
  /** All that was read to learn from. The sentences of `untagged` are in the context instead. */
  corpus: CorpusFiles;
  dev: CorpusFiles | undefined;
  options: TrainingOptions;
  context: TrainingContext;
}

export async function loadBase({ base, encoder }: TrainingPlan): Promise<Model | undefined> {
  if (base === undefined) return undefined;
  const named = encoder === NO_ENCODER ? undefined : encoder;
  const model = await loadModelFile(base, { encoder: named, mayDownload: true });
  if (encoder === undefined || !named === !model.encoder) return model;
  throw new OptionError('encoder', 'does not apply when training onward: the base model decides');
}

/** Opens the encoder that the plan is to learn with, if any. */
export async function addVectors(
  plan: TrainingPlan,
  loaded: LoadedPlan,
  onProgress: TrainingContext['onProgress'],
): Promise<void> {
  const { corpus, options, context } = loaded;
  if (context.base) return;
  context.vectors = await vectorsFor(plan.encoder, corpus.sentences, options, {
    ...context,
    onProgress,
  });
}

export async function loadPlan(plan: TrainingPlan, reading: FileOptions = {}): Promise<LoadedPlan> {
  if (!plan.files?.length && !plan.untagged?.length)
    throw new UsageError('There are no files to train on.');
  const base = await loadBase(plan);
  const wordLists = new Map<string, WordList>();
  for (const [name, path] of Object.entries(plan.wordLists ?? {}))
    wordLists.set(name, await readWordList(path));

  const { algorithm = 'crf', unit = base?.info.unit } = plan.options;
  const learnsParser = (reading.layer ?? plan.layer) === ALL_LAYERS;
  const readOptions: FileOptions = {
    format: plan.format,
    unit,
    keepProse: !needsTags(algorithm),
    layer: plan.layer,
    encoding: plan.encoding,
    fields: Boolean((base?.info.columns ?? plan.options.columns)?.length),
    ...reading,
    ...(learnsParser && { layer: 'upos' }),
    marks: reading.marks && algorithm === 'crf' && !base,
  };
  const corpus = await readCorpusFiles(plan.files ?? [], readOptions);
  checkLosses(corpus);
  if (needsTags(algorithm) && !base) checkTags(corpus.sentences);
  const untagged = plan.untagged && (await readCorpusFiles(plan.untagged, readOptions));
  if (!needsTags(algorithm)) {
    const isIgnored = ignoresTags(corpus.sentences, untagged?.sentences);
    noteUse(corpus, isIgnored ? IGNORED : 'its tags are learned from, beside the untagged text');
  }
  if (untagged) addFindings(corpus, noteUse(untagged, IGNORED));
  const dictionary =
    plan.dictionary && (await readDictionary(plan.dictionary, readOptions, corpus));
  const dev = plan.dev && (await readCorpusFiles(plan.dev, readOptions));
  const { format, layer } =
    corpus.files.find(({ detected }) => !isProse(detected.format))?.detected ?? {};
  const ofLines = checkFit(corpus, plan.options);
  return {
    corpus,
    dev,
    options: ofLines ? { ...plan.options, unit: 'line' } : plan.options,
    context: {
      base,
      learnsParser,
      wordLists,
      untagged: untagged?.sentences,
      dictionary,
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
  const train = context.learnsParser ? trainAllLayers : trainModel;
  return train(corpus.sentences, options, { ...context, onProgress, cutsText: true });
}

/** Names files from the model's folder, so that a model is the same wherever it is trained. */
function namesBeside(modelPath: string): (file: string) => string {
  return (file) => relative(dirname(resolve(modelPath)), resolve(file)).replaceAll(sep, '/');
}

/** Refuses files that the options cannot learn from, and returns whether they are tagged lines. */
function checkFit(
  { files }: CorpusFiles,
  { algorithm = 'crf', unit, columns }: TrainingOptions,
): boolean {
  const ofLines = files.find(({ detected }) => detected.format === 'lines')?.file;
  if (ofLines && (!needsTags(algorithm) || unit === 'token'))
    throw new UsageError(
      `${ofLines} has tagged lines, which ${unit ? 'a model of tokens' : algorithm} cannot learn.`,
    );
  for (const {
    file,
    detected: { format, layer },
  } of files) {
    if (ofLines && !unit && format !== 'lines' && !isProse(format))
      throw new InputError(
        `${ofLines} tags lines and ${file} tags words: one model cannot learn both.`,
      );
    const column = format === 'conllu' ? slotOf(layer ?? 'upos').index + 1 : layer;
    if (typeof column === 'number' && columns?.includes(column))
      throw new UsageError(
        `${file}: column ${column} holds the tags, so it cannot be among "columns".`,
      );
  }
  return ofLines !== undefined;
}

/** Adds to what the user is told of how each tagged file was read. */
function noteUse(corpus: CorpusFiles, note: string): CorpusFiles {
  const tagged = new Set(corpus.sentences.filter(hasTags).map(({ file }) => file));
  for (const { file, detected } of corpus.files) if (tagged.has(file)) detected.notes.push(note);
  return corpus;
}

function addFindings(corpus: CorpusFiles, { files, problems, skipped }: CorpusFiles): void {
  corpus.files = corpus.files.concat(files);
  corpus.problems = corpus.problems.concat(problems);
  corpus.skipped += skipped;
}

/**
 * Reads tag dictionaries. Each path is a list of words and their tags, or a corpus, whose problems
 * go to `corpus`.
 */
async function readDictionary(
  paths: readonly string[],
  { layer, encoding, strict }: FileOptions,
  corpus: CorpusFiles,
): Promise<TagDictionary> {
  const dictionary: TagDictionary = new Map();
  for (const file of paths) {
    const isFolder = (await stat(file).catch(() => undefined))?.isDirectory();
    const text = isFolder ? undefined : await readTextFile(file, { encoding });
    let sentences: Sentence[];
    if (text !== undefined && isList(text, file)) sentences = parseWordTags(text, file);
    else {
      const read = await readCorpusFiles([file], { layer, encoding, strict });
      if (!corpus.files.some((each) => each.file === read.files[0]?.file))
        addFindings(corpus, noteUse(read, 'it serves as a tag dictionary'));
      ({ sentences } = read);
    }
    if (!sentences.some(hasTags))
      throw new InputError(`${file}: the dictionary has no tagged words`);
    dictionaryOf(sentences, dictionary);
  }
  return dictionary;
}

function isList(text: string, file: string): boolean {
  if (/\.dict$/i.test(file)) return true;
  const format = formatOfText(text, { file });
  return isProse(format) || (format === 'conll' && !hasSentences(text));
}

async function readWordList(file: string): Promise<WordList> {
  const lines = (await readTextFile(file)).split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  if (lines.length === 0) throw new InputError(`${file}: the word list is empty`);
  return buildWordList(
    lines.map((line) => {
      const [entry = '', ...values] = line.trim().split(/ *\t[\t ]*/);
      return [entry, values.join('\t') || 'listed'];
    }),
  );
}
