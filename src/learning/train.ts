import { range, sum } from '../base/numbers';
import { InputError } from '../base/problem';
import { Random } from '../base/random';
import type { Sentence } from '../corpus/sentence';
import { normalise } from '../features/spelling';
import { buildVocabulary } from '../features/vocabulary';
import type { WordLists } from '../features/word-list';
import { inputOf } from '../models/decode';
import type { Model, ModelInfo } from '../models/model';
import { openModel } from '../models/open';
import { checkOptions, needsTags, type Resource, type TrainingOptions } from '../models/options';
import { arrayOf, type Parameters } from '../models/parameters';
import { trainerFor } from '../models/trainers';
import { UNTAGGED, type Example } from '../models/training';
import { fitTemperature } from './calibrate';
import { evaluateModel } from './evaluate';
import { holdOut } from './split';
import { tagSetOf, withIob2 } from './tag-set';

export interface TrainingContext {
  /** Sentences to score and calibrate on, in place of a held-out share. They are never learned. */
  dev?: readonly Sentence[];
  /** A model to train onward from. */
  base?: Model;
  wordLists?: WordLists;
  /** The tags that each word may take, for the learners that need no tagged text. */
  dictionary?: ReadonlyMap<string, readonly string[]>;
  /** Tags that the model should have even if no sentence does. */
  tags?: readonly string[];
  /** Recorded in the model. `sources` defaults to the sentences' files. */
  layer?: string;
  description?: string;
  sources?: ModelInfo['sources'];
  /** How the model refers to a sentence's file. */
  nameOf?: (file: string) => string;
  onProgress?: (fraction: number, message: string) => void;
}

const DEFAULT_STATES = 17;
/** With fewer sentences than this, a held-out score would be noise. */
const FEWEST_TO_HOLD_OUT = 20;
const MOST_HELD_OUT_TOKENS = 25_000;
const MOST_STORED_CONFUSIONS = 1000;

/** Trains, scores and calibrates a model of any family. The same arguments give the same model. */
export function trainModel(
  sentences: readonly Sentence[],
  given: TrainingOptions = {},
  context: TrainingContext = {},
): Model {
  const {
    base,
    dictionary,
    wordLists = new Map(),
    nameOf = String,
    onProgress = () => undefined,
  } = context;
  const options = resolveOptions(given, context);
  const { algorithm, seed } = options;
  let usable = sentences.filter((sentence) =>
    needsTags(algorithm) ? hasTags(sentence) : sentence.tokens.length > 0,
  );
  if (usable.length === 0)
    throw new InputError(
      `There are no ${needsTags(algorithm) ? 'tagged ' : ''}sentences to train on.`,
    );

  const named = tagSetOf(
    usable,
    base?.info.tags ?? [],
    [...(context.tags ?? []), ...(dictionary?.values() ?? [])].flat(),
  );
  const induced = named.tags.length === 0 || base?.info.induced === true;
  const tags =
    named.tags.length > 0
      ? named.tags
      : range(options.states ?? DEFAULT_STATES).map((state) => `S${state + 1}`);
  if (named.scheme === 'iob2') usable = usable.map(withIob2);
  const dev = context.dev
    ?.filter(hasTags)
    .map(named.scheme === 'iob2' ? withIob2 : (sentence) => sentence);
  const { training, heldOut } = dev ? { training: usable, heldOut: dev } : splitUp(usable, options);

  const info: ModelInfo = {
    algorithm,
    tags,
    scheme: named.scheme,
    unit: options.unit ?? 'token',
    columns: base?.info.columns ?? options.columns ?? [],
    temperature: base?.info.algorithm === algorithm ? base.info.temperature : 1,
    ...(induced && { induced }),
    layer: context.layer ?? base?.info.layer,
    description: context.description,
    licence: base?.info.licence,
    options,
    sources: [...(base?.info.sources ?? []), ...(context.sources ?? sourcesOf(usable, nameOf))],
    report: { calibrated: false, curve: [], topFeatures: [] },
  };
  const indexes = new Map(tags.map((tag, index) => [tag, index]));
  const exampleOf = (sentence: Sentence): Example => ({
    ...inputOf({ info }, sentence),
    tags: sentence.tokens.map(({ tag }) =>
      tag === undefined ? UNTAGGED : (indexes.get(tag) ?? UNTAGGED),
    ),
  });
  const [learned, tested] = [training.map(exampleOf), heldOut.map(exampleOf)];
  const { final, trial, curve, topFeatures } = trainerFor(options)({
    tags,
    training: learned,
    heldOut: tested,
    reuseHeldOut: !dev,
    options,
    wordLists,
    dictionary: dictionary && indexDictionary(dictionary, indexes),
    base,
    random: new Random(seed),
    onProgress: (fraction, message) => onProgress(0.95 * fraction, message),
  });
  info.report = { calibrated: false, curve, topFeatures };

  const open = (parameters: Parameters, vocabulary: Int32Array): Model =>
    openModel(info, { ...parameters, arrays: { ...parameters.arrays, vocabulary } });
  const trialWords = buildVocabulary(
    learned,
    base && arrayOf(base.parameters, 'vocabulary', 'i32'),
  );
  const trialModel = open(trial ?? final, trialWords);
  if (heldOut.length > 0) {
    onProgress(0.95, 'Scoring and calibrating');
    if (!induced) info.temperature = fitTemperature(trialModel, tested);
    info.report.calibrated = !induced;
    info.report.heldOut = evaluateModel(trialModel, heldOut);
    info.report.heldOut.confusions.splice(MOST_STORED_CONFUSIONS);
    for (const example of info.report.heldOut.confusions.flatMap(({ examples }) => examples))
      example.file &&= nameOf(example.file);
  }
  return trial ? open(final, buildVocabulary(tested, trialWords)) : trialModel;
}

type ResolvedOptions = TrainingOptions & Required<Pick<TrainingOptions, 'algorithm' | 'seed'>>;

function resolveOptions(
  given: TrainingOptions,
  { base, dictionary, wordLists }: TrainingContext,
): ResolvedOptions {
  const resources: Resource[] = [];
  if (base) resources.push('base');
  if (dictionary) resources.push('dictionary');
  if (wordLists?.size) resources.push('wordLists');
  const unit = given.unit ?? (base?.info.unit === 'line' ? 'line' : undefined);
  const { algorithm = 'crf', seed = 1, ...rest } = checkOptions({ ...given, unit }, resources);
  return { algorithm, seed, ...rest };
}

function hasTags({ tokens }: Sentence): boolean {
  return tokens.some(({ tag }) => tag !== undefined);
}

/** Only tagged sentences are held out. */
function splitUp(
  sentences: readonly Sentence[],
  options: ResolvedOptions,
): ReturnType<typeof holdOut<Sentence>> {
  const tagged = sentences.filter(hasTags);
  const tokens = sum(tagged.map((sentence) => sentence.tokens.length));
  const fewest = options.unit === 'line' ? 5 : FEWEST_TO_HOLD_OUT;
  const usual = tagged.length < fewest ? 0 : Math.min(0.1, MOST_HELD_OUT_TOKENS / tokens);
  const heldOut = new Set(
    holdOut(tagged, tagged.length < 2 ? 0 : (options.heldOut ?? usual), options.seed).heldOut,
  );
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
