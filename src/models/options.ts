import * as v from 'valibot';
import { UsageError } from '../base/problem';
import { describeIssue } from '../base/schema-issue';

export const ALGORITHMS = [
  'crf',
  'hmm',
  'memm',
  'perceptron',
  'em',
  'bayesian',
  'contrastive',
] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

const whole = (min: number, max: number) =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const real = (min: number, max: number) => v.pipe(v.number(), v.minValue(min), v.maxValue(max));
const option = <Schema extends v.GenericSchema>(schema: Schema, description: string) =>
  v.optional(v.pipe(schema, v.description(description)));

export const OPTION_SCHEMAS = {
  algorithm: option(v.picklist(ALGORITHMS), 'The model family. Default: crf.'),
  seed: option(
    whole(0, 2 ** 32 - 1),
    'The same data, options and seed give the same model. Default: 1.',
  ),
  heldOut: option(
    real(0, 0.5),
    'The share of sentences set aside to score and calibrate the model, before it learns from them too. Default: 0.1.',
  ),
  unit: option(
    v.picklist(['token', 'line']),
    'What gets a tag. Default: token, or line for files of tagged lines.',
  ),
  cutting: option(
    v.picklist(['auto', 'learned', 'rules']),
    'How the model cuts raw text: as it has learned from the corpus, or by the rules for English. Default: auto, whichever is better on held-out text.',
  ),
  order: option(
    whole(0, 2),
    'How many earlier tags a tag depends on: 1 or 2 for hmm and bayesian, 0 to 2 for memm. Default: 2, or 1 for an hmm of lines or without smoothing.',
  ),
  exact: option(
    v.boolean(),
    'Decode without pruning unlikely tag histories (hmm, memm, bayesian) or unlikely tags (a crf with tag parts). Default: false.',
  ),
  smoothing: option(
    v.picklist(['interpolation', 'additive', 'none']),
    'How hmm smooths transitions. With none, it is a first-order HMM of plain counts, and is not calibrated. Default: interpolation. For em only none applies, from a base HMM.',
  ),
  interpolationWeights: option(
    v.pipe(v.array(real(0, 1)), v.minLength(2), v.maxLength(3)),
    'Weights of the unigram, bigram and (order 2) trigram estimates, summing to 1. Default: by deleted interpolation.',
  ),
  pseudoCount: option(
    real(0, 1e6),
    'What additive smoothing adds to each transition count. Default: 1.',
  ),
  rareWords: option(
    v.picklist(['suffix', 'classes']),
    'How hmm guesses at rare and unseen words: from their endings, or by word class. Default: suffix.',
  ),
  rareBelow: option(
    whole(1, 1e6),
    'A word seen fewer times than this is rare. Default: 10 for suffix, 5 for classes.',
  ),
  emits: option(
    v.picklist(['words', 'features']),
    'What an hmm of lines emits. Default: features.',
  ),
  decoding: option(
    v.picklist(['viterbi', 'greedy', 'greedy-backward']),
    'How memm picks tags. Default: viterbi.',
  ),
  features: option(
    v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(500)),
    'Presets (default, ratnaparkhi, spelling, lines, mccallum) and templates such as "lower[-1]+suffix3[0]".',
  ),
  columns: option(
    v.array(whole(1, 1000)),
    'Columns of the corpus (from 1) to use as input, such as part-of-speech tags for chunking.',
  ),
  tagParts: option(
    v.picklist(['auto', 'none', 'separated', 'positional']),
    'How a crf takes tags apart, to share weights between them: at | : . or ; (Case=Nom|Number=Sing), or by position (NNFS1). Default: auto, which does so for more than 64 such tags.',
  ),
  optimizer: option(
    v.picklist(['adagrad', 'lbfgs']),
    'Stochastic AdaGrad, or L-BFGS. Default: adagrad, or lbfgs for a crf of lines.',
  ),
  epochs: option(
    whole(1, 100_000),
    'Passes over the data; for L-BFGS, the most iterations. The default depends on the algorithm and the size of the data.',
  ),
  patience: option(
    whole(1, 1000),
    'Stop early, and keep the best weights, after this many epochs without a better held-out accuracy.',
  ),
  l1: option(real(0, 1e6), 'The penalty on |weight|, which makes a model smaller. Default: 0.'),
  l2: option(real(0, 1e6), 'The penalty on weight².'),
  learningRate: option(real(1e-6, 100), 'The size of the first AdaGrad steps.'),
  dropout: option(
    real(0, 0.9),
    'The share of features hidden at random from each stochastic update.',
  ),
  margin: option(
    real(0, 1000),
    'By how much the right tag should win. Above 0, the perceptron minimises the hinge loss. Default: 0.',
  ),
  states: option(
    whole(2, 512),
    'How many tags to induce where there is no dictionary, tagged text or base model. Default: 17.',
  ),
  start: option(
    v.picklist(['dictionary', 'clusters', 'random', 'uniform']),
    'Where learning without tags starts. Default: dictionary where there is one, or tagged text; otherwise clusters.',
  ),
  transitionPrior: option(
    real(1e-6, 1e3),
    'The Dirichlet parameter of transitions (bayesian). Default: 1.',
  ),
  emissionPrior: option(
    real(1e-6, 1e3),
    'The Dirichlet parameter of emissions (bayesian). Default: 1 with a dictionary or tagged text, otherwise 0.001.',
  ),
};

const OptionsSchema = v.strictObject(OPTION_SCHEMAS);
export type TrainingOptions = v.InferOutput<typeof OptionsSchema>;

/** What training may be given beside options. */
export type Resource = 'wordLists' | 'dictionary' | 'untagged' | 'base' | 'encoder';

const FEATURE_BASED: Algorithm[] = ['crf', 'memm', 'perceptron', 'contrastive'];
const BY_GRADIENT: Algorithm[] = ['crf', 'memm', 'contrastive'];
const SUPERVISED: Algorithm[] = ['crf', 'hmm', 'memm', 'perceptron'];
const UNSUPERVISED: Algorithm[] = ['em', 'bayesian', 'contrastive'];

const APPLIES_TO: Record<keyof TrainingOptions | Resource, readonly Algorithm[]> = {
  algorithm: ALGORITHMS,
  seed: ALGORITHMS,
  heldOut: ALGORITHMS,
  unit: SUPERVISED,
  cutting: ALGORITHMS,
  order: ['hmm', 'memm', 'bayesian'],
  exact: ['crf', 'hmm', 'memm', 'bayesian'],
  smoothing: ['hmm', 'em'],
  interpolationWeights: ['hmm'],
  pseudoCount: ['hmm'],
  rareWords: ['hmm'],
  rareBelow: ['hmm'],
  emits: ['hmm'],
  decoding: ['memm'],
  features: FEATURE_BASED,
  columns: ['crf', 'memm', 'perceptron'],
  wordLists: FEATURE_BASED,
  tagParts: ['crf'],
  optimizer: BY_GRADIENT,
  epochs: [...FEATURE_BASED, 'em', 'bayesian'],
  patience: ['crf', 'memm', 'perceptron'],
  l1: BY_GRADIENT,
  l2: BY_GRADIENT,
  learningRate: BY_GRADIENT,
  dropout: ['crf', 'memm', 'perceptron'],
  margin: ['crf', 'perceptron'],
  states: UNSUPERVISED,
  dictionary: UNSUPERVISED,
  untagged: UNSUPERVISED,
  start: UNSUPERVISED,
  transitionPrior: ['bayesian'],
  emissionPrior: ['bayesian'],
  base: ['crf', 'em'],
  encoder: ['crf'],
};

export function needsTags(algorithm: Algorithm): boolean {
  return SUPERVISED.includes(algorithm);
}

/** Throws a UsageError that names the first option that is unknown, invalid or out of place. */
export function checkOptions(given: unknown, resources: readonly Resource[] = []): TrainingOptions {
  const parsed = v.safeParse(OptionsSchema, given);
  if (!parsed.success)
    throw new OptionError(
      v.getDotPath(parsed.issues[0]) ?? 'options',
      describeIssue(parsed.issues[0]),
    );
  const options = parsed.output;
  const { algorithm = 'crf' } = options;
  const names = (Object.keys(options) as (keyof TrainingOptions)[]).filter(
    (name) => options[name] !== undefined,
  );
  const refuse = (unwanted: readonly (keyof TrainingOptions)[], setting: string): void => {
    const name = unwanted.find((each) => names.includes(each));
    if (name) throw new OptionError(name, `does not apply ${setting}`);
  };

  for (const name of [...names, ...resources]) {
    if (APPLIES_TO[name].includes(algorithm)) continue;
    throw new OptionError(
      name,
      `does not apply to ${algorithm}, only to ${APPLIES_TO[name].join(', ')}`,
    );
  }
  if (algorithm !== 'memm' && options.order === 0)
    throw new OptionError('order', `must be 1 or 2 for ${algorithm}`);
  if (options.optimizer === 'lbfgs') refuse(['dropout', 'learningRate'], 'to the lbfgs optimizer');
  if (options.tagParts === 'separated' || options.tagParts === 'positional') {
    refuse(['margin'], 'to tags that are taken apart');
    if (options.optimizer === 'lbfgs') refuse(['tagParts'], 'to the lbfgs optimizer');
    if (resources.includes('encoder')) refuse(['tagParts'], 'to a model on an encoder');
  }
  if (options.algorithm === 'em' && options.smoothing && options.smoothing !== 'none')
    throw new OptionError('smoothing', 'can only be "none" for em');
  if (options.smoothing === 'none') {
    refuse(['interpolationWeights', 'rareWords', 'rareBelow'], 'without smoothing');
    if (options.order === 2) throw new OptionError('order', 'must be 1 without smoothing');
    if (options.unit === 'line') throw new OptionError('smoothing', 'cannot be "none" for lines');
  }
  if (options.smoothing === 'additive') refuse(['interpolationWeights'], 'to additive smoothing');
  else refuse(['pseudoCount'], 'unless "smoothing" is "additive"');
  if (options.unit === 'line') refuse(['rareWords', 'rareBelow', 'columns', 'cutting'], 'to lines');
  else if (options.unit === 'token') refuse(['emits'], 'unless lines are tagged');
  if (resources.includes('dictionary')) refuse(['states'], 'when a dictionary names the tags');
  if (resources.includes('base'))
    refuse(
      ['features', 'columns', 'states', 'start', 'tagParts'],
      'when training onward from a base model',
    );
  if (resources.includes('encoder') && resources.includes('base'))
    throw new OptionError('encoder', 'does not apply when training onward: the base model decides');
  if (resources.includes('encoder') && options.unit === 'line')
    throw new OptionError('encoder', 'does not apply to lines');
  return options;
}

export class OptionError extends UsageError {
  constructor(
    readonly option: string,
    fault: string,
  ) {
    super(`The option "${option}" ${fault}.`);
  }
}
