import { memoised } from '../../base/memo';
import { argMax, sum } from '../../base/numbers';
import { BOUNDARY, chainOfRows, type Chain, type Steps } from '../../lattice/lattice';
import { OptionError, type TrainingOptions } from '../options';
import { arrayOf, expectIntact, type Parameters } from '../parameters';
import { NO_TAG, type Example } from '../training';

// The symbol `tagCount` is * as a history and STOP as an outcome.

/** q(outcome | older, previous) for every outcome. */
type TransitionTable = (older: number, previous: number) => Float64Array;

function orderOf({ order, unit }: TrainingOptions): 1 | 2 {
  return order === 1 || (order === undefined && unit === 'line') ? 1 : 2;
}

function toTransitions(table: TransitionTable, tagCount: number, order: 1 | 2): Chain | Steps {
  const span = tagCount + 1;
  const symbol = (tag: number): number => (tag === BOUNDARY ? tagCount : tag);
  if (order === 1) {
    const rows = new Float64Array((tagCount + 2) * tagCount);
    for (let previous = 0; previous < span; previous++) {
      const row = table(tagCount, previous).map(Math.log);
      rows.set(row.subarray(0, tagCount), previous * tagCount);
      if (previous < tagCount) rows[span * tagCount + previous] = row[tagCount]!;
    }
    return chainOfRows(rows, tagCount);
  }
  const scoresOf = memoised(Math.ceil(2 ** 22 / span), (pair: number) => {
    const row = table(Math.floor(pair / span), pair % span).map(Math.log);
    return { next: row.subarray(0, tagCount), stop: row[tagCount]! };
  });
  const after = (older: number, previous: number) =>
    scoresOf(symbol(older) * span + symbol(previous));
  return {
    kind: 'steps',
    order,
    next: (_position, older, previous) => after(older, previous).next,
    stop: (older, previous) => after(older, previous).stop,
  };
}

/**
 * A lattice's transitions. `table` has a row for each history (a tag, or at order 2 a pair) and a
 * column for each outcome.
 */
export function transitionsOf(table: Float64Array, tagCount: number): Chain | Steps {
  const span = tagCount + 1;
  const order = table.length === span ** 2 ? 1 : 2;
  expectIntact(
    table.length === span ** (order + 1) && table.every((p) => p >= 0 && p <= 1),
    'transitions',
  );
  const rowOf = (older: number, previous: number): Float64Array => {
    const start = (order === 1 ? previous : older * span + previous) * span;
    return table.subarray(start, start + span);
  };
  return toTransitions(rowOf, tagCount, order);
}

/** Counts tag trigrams. An untagged token is the symbol `tagCount + 1`, in histories only. */
export function countTrigrams(
  examples: readonly Example[],
  tagCount: number,
): Parameters['arrays'] {
  const span = tagCount + 2;
  const counts = new Map<number, number>();
  for (const { tags } of examples) {
    let [older, previous] = [tagCount, tagCount];
    for (let position = 0; position <= tags.length; position++) {
      const tag = position < tags.length ? tags[position]! : tagCount;
      const key = (older * span + previous) * span + tag;
      if (tag !== NO_TAG) counts.set(key, (counts.get(key) ?? 0) + 1);
      older = previous;
      previous = tag === NO_TAG ? tagCount + 1 : tag;
    }
  }
  const trigrams = [...counts.keys()].flatMap((key) => [
    Math.floor(key / span ** 2),
    Math.floor(key / span) % span,
    key % span,
  ]);
  return {
    trigrams: Uint16Array.from(trigrams),
    trigramCounts: Float32Array.from(counts.values()),
  };
}

/** The outcomes seen after one history. */
class Outcomes {
  total = 0;
  readonly counts = new Map<number, number>();

  add(outcome: number, count: number): void {
    this.total += count;
    this.counts.set(outcome, (this.counts.get(outcome) ?? 0) + count);
  }

  /** The outcome's share with one of its occurrences left out. */
  deleted(outcome: number): number {
    return this.total > 1 ? (this.counts.get(outcome)! - 1) / (this.total - 1) : 0;
  }
}

export function smoothedTransitions(
  parameters: Parameters,
  tagCount: number,
  options: TrainingOptions,
): Chain | Steps {
  const order = orderOf(options);
  const counts = arrayOf(parameters, 'trigramCounts', 'f32');
  const trigrams = arrayOf(parameters, 'trigrams', 'u16', 3 * counts.length);
  const span = tagCount + 2;
  const tables = new Map<number, Outcomes>();
  /** The unigram, bigram and trigram outcomes of a history, as far as the order goes. */
  const keysOf = (older: number, previous: number): number[] =>
    [-1, previous, (older + 1) * span + previous].slice(0, order + 1);
  const forEachTrigram = (visit: (keys: number[], outcome: number, count: number) => void): void =>
    counts.forEach((count, index) =>
      visit(
        keysOf(trigrams[3 * index]!, trigrams[3 * index + 1]!),
        trigrams[3 * index + 2]!,
        count,
      ),
    );

  forEachTrigram((keys, outcome, count) => {
    expectIntact(outcome <= tagCount && count > 0, 'transitions');
    for (const key of keys)
      (tables.get(key) ?? tables.set(key, new Outcomes()).get(key)!).add(outcome, count);
  });

  if (options.smoothing === 'additive') {
    const { pseudoCount = 1 } = options;
    const table: TransitionTable = (older, previous) => {
      const seen = tables.get(keysOf(older, previous).at(-1)!) ?? new Outcomes();
      const total = seen.total + pseudoCount * (tagCount + 1) || 1;
      return Float64Array.from(
        { length: tagCount + 1 },
        (_, tag) => ((seen.counts.get(tag) ?? 0) + pseudoCount) / total,
      );
    };
    return toTransitions(table, tagCount, order);
  }

  // Deleted interpolation (Brants 2000): each trigram votes for the estimate that predicts it best
  // when it is left out. Each starts with a vote, so that nothing is ever ruled out.
  const votes = new Array<number>(order + 1).fill(1);
  forEachTrigram((keys, outcome, count) => {
    votes[argMax(keys.map((key) => tables.get(key)!.deleted(outcome)))]! += count;
  });
  const weights = options.interpolationWeights ?? votes;
  const table: TransitionTable = (older, previous) => {
    // The weight of a history that was never seen goes to the shorter ones.
    const seen = keysOf(older, previous).map((key) => tables.get(key));
    const total = sum(seen.map((outcomes, level) => (outcomes ? weights[level]! : 0))) || 1;
    const row = new Float64Array(tagCount + 1);
    seen.forEach((outcomes, level) =>
      outcomes?.counts.forEach(
        (count, tag) => (row[tag]! += (weights[level]! / total) * (count / outcomes.total)),
      ),
    );
    return row;
  };
  return toTransitions(table, tagCount, order);
}

export function checkInterpolationWeights(options: TrainingOptions): void {
  const { interpolationWeights: weights } = options;
  const wanted = orderOf(options) + 1;
  if (weights && (weights.length !== wanted || Math.abs(sum(weights) - 1) > 0.011)) {
    throw new OptionError('interpolationWeights', `must be ${wanted} numbers that sum to 1`);
  }
}
