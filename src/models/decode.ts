import { argMax, range } from '../base/numbers';
import { InputError } from '../base/problem';
import type { Sentence } from '../corpus/sentence';
import { spansOf } from '../document/iob';
import { type ChainSolver, solverFor } from '../lattice/chain-solver';
import { masked, relaxed, spanRules, withRules, type Mask } from '../lattice/constraints';
import { forwardBackward, viterbi } from '../lattice/inference';
import { kBestPaths } from '../lattice/k-best';
import { scorePath, type Chain, type Lattice, type Steps } from '../lattice/lattice';
import { EXACT, Trellis, type Pruning } from '../lattice/trellis';
import { withPlainLetters } from '../text/compatibility';
import { withAddedScores } from './added-scores';
import type { Model, SentenceInput } from './model';
import { NO_TAG } from './training';

/** A tag for each token that must have it. A tag that the model lacks pins nothing. */
export type Pins = readonly (string | undefined)[];

export interface DecodeOptions {
  pins?: Pins;
  marginals?: boolean;
  /** Whether to add each span's probability. It needs `marginals` and span tags. */
  spanChances?: boolean;
  /** `posterior` picks each token's most probable tag, as far as the span rules allow. */
  decoding?: 'viterbi' | 'posterior';
}

export interface Decoding {
  path: Int32Array;
  tags: string[];
  /** `marginals[token * tagCount + tag]`, calibrated. */
  marginals?: Float32Array;
  /** By a span's first word: the probability that just these words are a span of its type. */
  spanChances?: Map<number, number>;
}

export interface RankedPath {
  path: Int32Array;
  tags: string[];
  /** log p(tags | words), calibrated. */
  logProbability: number;
}

const BEAM: Pruning = { beam: 9, maxStates: 64 };
/** A pin can favour a history that looked hopeless before it. */
const WIDE_BEAM: Pruning = { beam: 25, maxStates: 400 };
const GREEDY: Pruning = { beam: Infinity, maxStates: 1 };

/**
 * A sentence as a model reads it. Words are read with plain letters, but for those that a stored
 * model has learned as they are.
 */
export function inputOf(
  model: { info: { columns: readonly number[]; unit?: string } } & Partial<Pick<Model, 'knows'>>,
  sentence: Sentence,
): SentenceInput {
  const { info } = model;
  const words = sentence.tokens.map(({ text }) => {
    const plain = info.unit === 'line' ? text : withPlainLetters(text);
    return plain === text || model.knows?.(text) ? text : plain;
  });
  if (info.columns.length === 0) return { words };
  const columns = info.columns.map((column) =>
    sentence.tokens.map(({ fields, line }) => {
      const value = fields?.[column - 1];
      if (value !== undefined) return value;
      const cause = `the model reads column ${column} beside each word, and this input has no such column`;
      throw new InputError(
        sentence.file && line ? { file: sentence.file, line, column: 1, cause } : cause,
      );
    }),
  );
  return { words, columns };
}

export function decode(model: Model, input: SentenceInput, options: DecodeOptions = {}): Decoding {
  const { lattice, pruning, path } = solve(model, input, options.pins);
  const posterior = options.decoding === 'posterior';
  if (!options.marginals && !posterior) return { path, tags: namesOf(model, path) };
  const how = { pruning, temperature: model.info.temperature };
  const { marginals, logZ } = forwardBackward(lattice, how);
  const chosen = posterior ? posteriorPath(model, lattice, marginals) : path;
  const decoding = { path: chosen, tags: namesOf(model, chosen), marginals };
  if (!options.spanChances || model.info.scheme !== 'iob2') return decoding;
  // p(span) = Z(the paths that have its tags, and do not go on with it) / Z
  const own = marginals.slice();
  const chances = spansOf(decoding.tags).map(({ start, end, type }) => {
    const mask: (number[] | undefined)[] = [];
    for (let word = start; word < end; word++) mask[word] = [chosen[word]!];
    const goesOn = model.info.tags.indexOf(`I-${type}`);
    const { emissions, tagCount, length } = masked(lattice, mask);
    if (end < length && goesOn >= 0) emissions[end * tagCount + goesOn] = -Infinity;
    return [
      start,
      Math.min(1, Math.exp(forwardBackward({ ...lattice, emissions }, how).logZ - logZ)),
    ] as const;
  });
  return { ...decoding, marginals: own, spanChances: new Map(chances) };
}

/** The k most probable tag sequences, best first; fewer where fewer are possible. */
export function kBest(model: Model, input: SentenceInput, k: number, pins?: Pins): RankedPath[] {
  const { lattice, pruning } = solve(model, input, pins);
  const trellis = new Trellis(
    lattice,
    pruning === EXACT ? EXACT : WIDE_BEAM,
    model.info.temperature,
  );
  return kBestPaths(trellis, k).map(({ path, score }) => ({
    path,
    tags: namesOf(model, path),
    logProbability: Math.min(0, score - trellis.sum()),
  }));
}

/** Calibrated log p(tags | words, pins); and log p(words), from a model of the words too. */
export function logProbabilities(
  model: Model,
  input: SentenceInput,
  path: ArrayLike<number>,
  pins?: Pins,
): { tags: number; words?: number } {
  const { temperature } = model.info;
  const { lattice, pruning } = solve(model, input, pins);
  const { logZ } = forwardBackward(lattice, { pruning, temperature });
  const tags = Math.min(0, scorePath(lattice, path) / temperature - logZ);
  if (model.normalisation !== 'joint') return { tags };
  return { tags, words: forwardBackward(model.lattice(input), { pruning }).logZ };
}

export const PIN_LABEL = 'pins nearby';

/** The model with the scores that the pins add to the words near them, if it has any. */
export function withPulls(model: Model, pins: Pins | undefined): Model {
  const { pulls, info } = model;
  if (!pulls || !pins?.some((pin) => pin !== undefined)) return model;
  const indexAt = (at: number) => (pins[at] === undefined ? NO_TAG : info.tags.indexOf(pins[at]));
  return withAddedScores(model, PIN_LABEL, (input) =>
    pulls(input, range(input.words.length).map(indexAt)),
  );
}

export interface Solution {
  /** The model's lattice under its span rules and the pins. It has at least one path. */
  lattice: Lattice;
  pruning: Pruning;
  path: Int32Array;
}

export function solve(model: Model, input: SentenceInput, pins?: Pins): Solution {
  const { tags, options } = model.info;
  const isPinned = pins?.some((pin) => pin !== undefined) ?? false;
  let lattice = underSpanRules(model, withPulls(model, pins).lattice(input));
  if (pins && isPinned) lattice = masked(lattice, maskOf(pins.slice(0, lattice.length), tags));

  let pruning = isPinned ? WIDE_BEAM : BEAM;
  if (options.exact || lattice.transitions.kind === 'chain') pruning = EXACT;
  const isGreedy = options.decoding?.startsWith('greedy');
  let path = (isGreedy ? viterbi(lattice, GREEDY) : undefined) ?? viterbi(lattice, pruning);
  if (!path && pruning !== EXACT) path = viterbi(lattice, (pruning = EXACT));
  if (!path) {
    // Contradictory pins, or an unsmoothed model that gives the sentence no chance at all.
    lattice = { ...lattice, transitions: derived(relaxedChains, lattice.transitions, relaxed) };
    path = viterbi(lattice, pruning);
  }
  if (!path) throw new InputError('the model is damaged: it allows no tags for this sentence');
  return { lattice, pruning, path };
}

/** The solver of a model's chain, under the model's span rules. */
export function chainSolverOf(model: Model, lattice: Lattice): ChainSolver {
  return solverFor(underSpanRules(model, lattice).transitions as Chain);
}

function maskOf(pins: Pins, tags: readonly string[]): Mask {
  return pins.map((pin) =>
    pin !== undefined && tags.includes(pin) ? [tags.indexOf(pin)] : undefined,
  );
}

function namesOf({ info }: Model, path: Int32Array): string[] {
  const names = new Array<string>(path.length);
  for (let i = 0; i < path.length; i++) names[i] = info.tags[path[i]!]!;
  return names;
}

type Transitions = Chain | Steps;
const rulesOfTagSets = new WeakMap<readonly string[], Chain>();
const ruledChains = new WeakMap<Transitions, Transitions>();
const relaxedChains = new WeakMap<Transitions, Transitions>();

/** Keeps what is derived from a model's chain, and with it the chain's solver. */
function derived<Key extends object, Value>(
  cache: WeakMap<Key, Value>,
  key: Key,
  make: (key: Key) => Value,
): Value {
  let value = cache.get(key);
  if (!value) cache.set(key, (value = make(key)));
  return value;
}

function underSpanRules({ info }: Model, lattice: Lattice): Lattice {
  if (info.scheme === 'none') return lattice;
  const rules = derived(rulesOfTagSets, info.tags, spanRules);
  return {
    ...lattice,
    transitions: derived(ruledChains, lattice.transitions, (raw) => withRules(raw, rules)),
  };
}

function posteriorPath(
  { info }: Model,
  { length, tagCount }: Lattice,
  marginals: Float32Array,
): Int32Array {
  if (info.scheme === 'iob2') {
    const transitions = derived(rulesOfTagSets, info.tags, spanRules);
    const emissions = marginals.map((p) => (p > 0 ? p : -Infinity));
    const legal = viterbi({ length, tagCount, emissions, transitions });
    if (legal) return legal;
  }
  return Int32Array.from({ length }, (_, position) =>
    argMax(marginals, position * tagCount, tagCount),
  );
}
