// Solves a sentence's trellis quickly enough for the editor, also with hundreds of tags.
import { withSpansClosed } from '../../models/closed-spans';
import { range } from '../../base/numbers';
import { masked } from '../../lattice/constraints';
import type { Chain, Lattice } from '../../lattice/lattice';
import { EXACT, Trellis } from '../../lattice/trellis';
import { inputOf, solve } from '../../models/decode';
import type { Analysis, Layer } from '../tagged-sentence';
import type { PlacedSentence } from '../../document/sentence';
import { logSum } from './numbers';

interface Solved {
  trellis: Trellis;
  logZ: number;
  /** A beam has dropped states from the sums, as it does when the model tags. */
  isPruned: boolean;
  /** How many tags each token can have, where only its likeliest have states. The sums are over all. */
  possibleTags?: number[];
}

const MOST_EDGES = 100_000;
const KEPT_TAGS = 8;

export function solveTrellis(
  sentence: PlacedSentence,
  layer: Layer,
  { model, path, marginals }: Analysis,
): Solved {
  const pins = sentence.pins?.get(layer.id);
  const { lattice, pruning } = solve(withSpansClosed(model, pins), inputOf(model, sentence), pins);
  const { length, tagCount, transitions, emissions } = lattice;
  const { temperature } = model.info;
  if (
    transitions.kind === 'steps' ||
    length * tagCount ** 2 <= MOST_EDGES ||
    tagCount <= KEPT_TAGS
  ) {
    const trellis = new Trellis(lattice, pruning, temperature);
    return { trellis, logZ: trellis.sum(), isPruned: pruning !== EXACT };
  }
  const possibleTags: number[] = [];
  const mask = range(length).map((position) => {
    const row = position * tagCount;
    const possible = range(tagCount).filter((tag) => emissions[row + tag]! > -Infinity);
    possibleTags.push(possible.length);
    possible.sort((a, b) => marginals[row + b]! - marginals[row + a]!);
    return [path[position]!, ...possible.slice(0, KEPT_TAGS)];
  });
  const trellis = new Trellis(masked(lattice, mask), EXACT, temperature);
  return {
    trellis,
    logZ: sumOverAll(trellis, lattice, transitions, temperature),
    isPruned: false,
    possibleTags,
  };
}

/** Gives the trellis's states their forward and backward scores in the whole lattice. Returns log Z. */
function sumOverAll(
  trellis: Trellis,
  { length, tagCount, emissions }: Lattice,
  chain: Chain,
  temperature: number,
): number {
  const cooled = (scores: ArrayLike<number>) =>
    new Float64Array(scores).map((score) => score / temperature);
  const factors = cooled(chain.next).map(Math.exp);
  const withEmissions = (logs: Float64Array, position: number) =>
    logs.map((log, tag) => log + emissions[position * tagCount + tag]! / temperature);

  /** result[to] = log Σ exp(logs[from]) × factor(from, to), scaled so that nothing underflows. */
  const carry = (logs: Float64Array, isBackward: boolean): Float64Array => {
    const top = Math.max(...logs);
    const shares = logs.map((log) => Math.exp(log - top));
    const sums = new Float64Array(tagCount);
    for (let previous = 0, at = 0; previous < tagCount; previous++) {
      if (isBackward)
        for (let tag = 0; tag < tagCount; tag++) sums[previous]! += factors[at++]! * shares[tag]!;
      else
        for (let tag = 0; tag < tagCount; tag++) sums[tag]! += factors[at++]! * shares[previous]!;
    }
    return sums.map((total) => top + Math.log(total));
  };

  let logs: Float64Array = cooled(chain.start);
  for (let position = 0; position < length; position++) {
    logs = withEmissions(position > 0 ? carry(logs, false) : logs, position);
    for (const state of trellis.columnAt(position)) state.forward = logs[state.tag]!;
  }
  logs = cooled(chain.stop);
  for (let position = length - 1; position >= 0; position--) {
    for (const state of trellis.columnAt(position)) state.backward = logs[state.tag]!;
    logs = withEmissions(logs, position);
    if (position > 0) logs = carry(logs, true);
  }
  return (trellis.origin.backward = logSum(
    [...logs].map((log, tag) => log + chain.start[tag]! / temperature),
  ));
}
