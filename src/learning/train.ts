import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { normalise } from '../features/spelling';
import { buildVocabulary } from '../features/vocabulary';
import type { WordList, WordLists } from '../features/word-list';
import { withCutter } from '../models/cutter/stored';
import { inputOf } from '../models/decode';
import { storedHeadsOf, withHeads } from '../models/heads/stored';
import type { Model, ModelInfo } from '../models/model';
import {
  checkOptions,
  needsTags,
  OptionError,
  type Resource,
  type TrainingOptions,
} from '../models/options';
import { type Parameters, type Part, partOf, withParts } from '../models/parameters';
import { trainerFor } from '../models/trainers';
import { NO_TAG, type Example, type TrainingTask } from '../models/training';
import { fitTemperature, usualTemperature } from './calibrate';
import { readsRawText, scoreOnRaw } from './cutting/evaluate';
import { cutsOf, inheritedCutting, learnCutting, type LearnedCutting } from './cutting/learn';
import { learnWithVectors, type VectorSource } from './encoder-use';
import { evaluateModel } from './evaluate';
import { headsFor, learnHead } from './heads';
import type { PathContext } from './learning-path';
import { openRemembering, weightsOnly } from './remembering';
import { countTokens, hasTags, holdOut, type Split } from './split';
import { supervisedPath } from './supervised';
import { withIob2 } from './tag-set';
import { unsupervisedPath } from './unsupervised';

export type Cutters = Omit<LearnedCutting, 'heldOut'>;

export interface TrainingContext extends PathContext {
  /** Sentences to score and calibrate on, in place of a held-out share. They are never learned. */
  dev?: readonly Sentence[];
  vectors?: VectorSource;
  /** Whether the sentences' spans are suggested wherever their words recur. With a base, they are anyway. */
  keepsTerms?: boolean;
  /** Whether the model is to meet raw text, and so learns to cut it. Otherwise it cuts as its base does. */
  cutsText?: boolean;
  /** Waits for the cutters, where another thread learns them meanwhile. Undefined if it has failed. */
  cutters?: () => Cutters | undefined;
  /** Whether a parser is learned too: see `trainAllLayers`. Otherwise a base's is kept. */
  learnsParser?: boolean;
  wordLists?: WordLists;
  /** Recorded in the model. `sources` defaults to the sentences' files. */
  layer?: string;
  description?: string;
  sources?: ModelInfo['sources'];
  /** How the model refers to a sentence's file. */
  nameOf?: (file: string) => string;
  onProgress?: (fraction: number, message: string) => void;
  onPass?: TrainingTask['onPass'];
}

/** With fewer sentences than this, a held-out score would be noise. */
const FEWEST_TO_HOLD_OUT = 20;
const MOST_HELD_OUT_TOKENS = 25_000;
const MOST_STORED_CONFUSIONS = 1000;
const MOST_STORED_SPAN_ERRORS = 200;
/** Features whose value can be a whole line, which a model never holds. */
const QUOTES_LINE = /\b(word|lower|digits|firstWord)(\[.\d])?=/;

/** Trains, scores and calibrates a model of any family. The same arguments give the same model. */
export function trainModel(
  sentences: readonly Sentence[],
  given: TrainingOptions = {},
  context: TrainingContext = {},
): Model {
  const {
    base,
    dictionary,
    wordLists = new Map<string, WordList>(),
    nameOf = String,
    onProgress = () => undefined,
  } = context;
  const prepared = prepare(sentences, given, context);
  const { options, path, inScheme, dev, training, heldOut } = prepared;
  const { algorithm, seed } = options;
  const { usable, shown } = path;
  const { tags, scheme, induced } = path.info;

  const info: ModelInfo = {
    algorithm,
    tags,
    scheme,
    unit: options.unit ?? 'token',
    columns: base?.info.columns ?? options.columns ?? [],
    temperature: usualTemperature(algorithm, base),
    ...(induced && { induced }),
    ...(base?.encoder &&
      algorithm === 'crf' && {
        encoder: base.info.encoder,
        agreement: base.info.agreement,
        extraTypes: base.info.extraTypes,
      }),
    layer: context.layer ?? base?.info.layer,
    description: context.description ?? path.info.description,
    licence: base?.info.licence,
    options,
    sources: [...(base?.info.sources ?? []), ...(context.sources ?? sourcesOf(usable, nameOf))],
    report: { calibrated: false, curve: [], topFeatures: [] },
  };
  const indexes = new Map(tags.map((tag, index) => [tag, index]));
  const exampleOf = (sentence: Sentence): Example => ({
    ...inputOf({ info }, sentence),
    tags: inScheme(sentence).tokens.map(({ tag }) =>
      tag === undefined ? NO_TAG : (indexes.get(tag) ?? NO_TAG),
    ),
  });
  const [learned, tested] = [training.map(shown).map(exampleOf), heldOut.map(exampleOf)];
  const task: TrainingTask = {
    tags,
    training: learned,
    heldOut: heldOut.map(shown).map(exampleOf),
    reuseHeldOut: !dev,
    options,
    wordLists,
    dictionary: dictionary && indexDictionary(dictionary, indexes),
    base: base && weightsOnly(base),
    random: new Random(seed),
    onPass: context.onPass,
    onProgress: (fraction, message) => onProgress(0.95 * fraction, message),
  };
  const headNames = scheme === 'iob2' && !base ? headsFor(usable) : [];
  base?.encoder?.makeRoomFor(countTokens(usable));
  const withVectors = learnWithVectors(task, info, usable, context.vectors);
  if (withVectors) Object.assign(info, withVectors.info);
  const { final, trial, curve, topFeatures } =
    withVectors?.trained ?? path.train(trainerFor(options), task);
  info.report = {
    calibrated: false,
    curve,
    topFeatures: topFeatures.filter(
      ({ feature }) => info.unit !== 'line' || !QUOTES_LINE.test(feature),
    ),
  };

  const cuts = context.cutsText && readsRawText(info);
  if (cuts) onProgress(0.95, 'Learning to cut raw text');
  const cutting = cuts ? cuttingOf(prepared, base, context.cutters?.()) : inheritedCutting(base);
  if (cutting.final) info.cuts = cutsOf(cutting.final);

  const encoder = withVectors ? context.vectors?.encoder : base?.encoder;
  const open = (learnt: Parameters, from: readonly Example[], vocabulary: Int32Array): Model =>
    openRemembering(info, { ...learnt, arrays: { ...learnt.arrays, vocabulary } }, from, {
      ...context,
      encoder,
    });
  const trialWords = buildVocabulary(...path.readByTrial(task));
  const chain = withCutter(trial ?? final, cutting.trial);
  let trialModel = open(chain, learned, trialWords);
  const heads = { trial: base ? storedHeadsOf(base.parameters) : [], final: [] as Part[] };
  heads.final = [...heads.trial];
  if (heldOut.length > 0) {
    onProgress(0.95, 'Scoring and calibrating');
    // A temperature would part the probabilities from the counts that they are shown with.
    info.report.calibrated = !induced && options.smoothing !== 'none';
    if (info.report.calibrated) info.temperature = fitTemperature(trialModel, tested);
  }
  for (const name of headNames) {
    const { random } = task;
    const own = learnHead(name, {
      ...{ model: trialModel, training, heldOut, reuseHeldOut: !dev, random },
      onProgress: (fraction, message) => onProgress(0.95 + 0.04 * fraction, message),
    });
    heads.trial.push(own.trial);
    heads.final.push(own.final);
  }
  if (heads.trial.length > 0) trialModel = open(withHeads(chain, heads.trial), learned, trialWords);
  if (heldOut.length > 0) {
    info.report.heldOut = evaluateModel(trialModel, heldOut.map(inScheme));
    if (cutting.heldOut.length > 0 && !induced)
      info.report.raw = scoreOnRaw(trialModel, cutting.heldOut);
    info.report.heldOut.confusions.splice(MOST_STORED_CONFUSIONS);
    // A model holds no sentence of its corpus.
    info.report.heldOut.spanErrors &&= info.report.heldOut.spanErrors
      .slice(0, MOST_STORED_SPAN_ERRORS)
      .map((error) => ({ ...error, file: error.file && nameOf(error.file), context: undefined }));
    for (const example of info.report.heldOut.confusions.flatMap(({ examples }) => examples)) {
      example.file &&= nameOf(example.file);
      if (info.unit === 'line') example.word = example.line ? `line ${example.line}` : 'a line';
    }
  }
  const keepsParser = !!base?.parser && encoder === base.encoder && !context.learnsParser;
  if (keepsParser) info.parses = base.info.parses;
  const inherited = keepsParser
    ? ['syntax', 'roles'].map((name) => partOf(base.parameters, name))
    : [];
  const finished = withParts(
    withHeads(withCutter(final, cutting.final), heads.final),
    ...inherited,
  );
  if (trial) return open(finished, [...learned, ...tested], buildVocabulary(tested, trialWords));
  const isSame = cutting.final === cutting.trial && headNames.length === 0 && !keepsParser;
  return isSame ? trialModel : open(finished, learned, trialWords);
}

/** Checks the options, and holds some sentences out. */
function prepare(sentences: readonly Sentence[], given: TrainingOptions, context: TrainingContext) {
  const options = resolveOptions(given, context);
  const path = needsTags(options.algorithm)
    ? supervisedPath(sentences, context)
    : unsupervisedPath(sentences, options, context);
  const inScheme = path.info.scheme === 'iob2' ? withIob2 : (sentence: Sentence) => sentence;
  const dev = context.dev?.filter(hasTags);
  if (dev?.length === 0) throw new InputError('The "dev" files have no tagged sentences.');
  const split = dev ? { training: path.usable, heldOut: dev } : splitUp(path.usable, options);
  return { options, path, inScheme, dev, ...split };
}

function cuttingOf(
  { options, path, inScheme, dev, heldOut }: ReturnType<typeof prepare>,
  base?: Model,
  ready?: Cutters,
): LearnedCutting {
  const corpus = [...path.usable.filter(hasTags), ...(dev ?? [])];
  const own = ready ? ({ cutting: 'rules' } as const) : options;
  return {
    ...learnCutting(corpus, { heldOut, reuseHeldOut: !dev, inScheme }, own, base),
    ...ready,
  };
}

/** The cutters that `trainModel` would learn, for its `cutters`. */
export function trainCutters(
  sentences: readonly Sentence[],
  given: TrainingOptions,
  context: TrainingContext,
): Cutters {
  const { trial, final } = cuttingOf(prepare(sentences, given, context), context.base);
  return { trial, final };
}

type ResolvedOptions = TrainingOptions & Required<Pick<TrainingOptions, 'algorithm' | 'seed'>>;

function resolveOptions(
  given: TrainingOptions,
  { base, dictionary, untagged, wordLists, vectors }: TrainingContext,
): ResolvedOptions {
  const resources: Resource[] = [];
  if (base) resources.push('base');
  if (vectors && !vectors.isOptional) resources.push('encoder');
  if (dictionary) resources.push('dictionary');
  if (untagged) resources.push('untagged');
  if (wordLists?.size) resources.push('wordLists');
  const unit = given.unit ?? (base?.info.unit === 'line' ? 'line' : undefined);
  const { algorithm = 'crf', seed = 1, ...rest } = checkOptions({ ...given, unit }, resources);
  if (rest.emits && unit !== 'line')
    throw new OptionError('emits', 'does not apply unless lines are tagged');
  if (base && base.info.unit !== (unit ?? 'token'))
    throw new OptionError('unit', `must be "${base.info.unit}", as in the base model`);
  return { algorithm, seed, ...rest };
}

/** Holds some of the tagged sentences out. */
function splitUp(sentences: readonly Sentence[], options: ResolvedOptions): Split<Sentence> {
  const tagged = sentences.filter(hasTags);
  const tokens = countTokens(tagged);
  const fewest = options.unit === 'line' ? 5 : FEWEST_TO_HOLD_OUT;
  const usual = tagged.length < fewest ? 0 : Math.min(0.1, MOST_HELD_OUT_TOKENS / tokens);
  const heldOut = new Set(holdOut(tagged, options.heldOut ?? usual, options.seed).heldOut);
  return {
    training: sentences.filter((sentence) => !heldOut.has(sentence)),
    heldOut: [...heldOut],
  };
}

function indexDictionary(
  dictionary: ReadonlyMap<string, readonly string[]>,
  indexes: ReadonlyMap<string, number>,
): Map<string, number[]> {
  const indexed = new Map<string, number[]>();
  for (const [word, tags] of dictionary) {
    if (tags.length === 0) continue;
    const key = normalise(word);
    indexed.set(key, [
      ...new Set([...(indexed.get(key) ?? []), ...tags.map((tag) => indexes.get(tag)!)]),
    ]);
  }
  return indexed;
}

function sourcesOf(
  sentences: readonly Sentence[],
  nameOf: (file: string) => string,
): ModelInfo['sources'] {
  const sources = new Map<string | undefined, ModelInfo['sources'][number]>();
  for (const { file, tokens } of sentences) {
    const source = sources.get(file) ?? {
      name: file ? nameOf(file) : 'sentences',
      sentences: 0,
      tokens: 0,
    };
    sources.set(file, source);
    source.sentences++;
    source.tokens += tokens.length;
  }
  return [...sources.values()];
}
