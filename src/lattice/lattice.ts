/** Natural-log scores; -Infinity forbids. */
export type Scores = Float32Array | Float64Array;

/** The tag before the first token. */
export const BOUNDARY = -1;

/** Scores of tag pairs, shared by every sentence of a model. Never changed once in a lattice. */
export interface Chain {
  readonly kind: 'chain';
  readonly start: Scores;
  /** `next[previous * tagCount + tag]` */
  readonly next: Scores;
  readonly stop: Scores;
  /** Most tags of a token are forbidden, so it pays to pass over those without any mass. */
  readonly isSparse?: boolean;
}

/** Scores that depend on two earlier tags, or on the position. */
export interface Steps {
  readonly kind: 'steps';
  readonly order: 1 | 2;
  /** The words are visited from last to first, so `previous` is the tag of the word after. */
  readonly reversed?: boolean;
  /** The score of each tag at `position`. The array may be reused by the next call. */
  next(position: number, older: number, previous: number): Scores;
  stop(older: number, previous: number): number;
}

/** All that decoding needs to know of a sentence: a path's score is the sum of its parts. */
export interface Lattice {
  readonly length: number;
  readonly tagCount: number;
  /** `emissions[position * tagCount + tag]` */
  readonly emissions: Scores;
  readonly transitions: Chain | Steps;
}

/** Any lattice's transitions, in the general form. */
export function stepsOf({ transitions, tagCount }: Lattice): Steps {
  if (transitions.kind === 'steps') return transitions;
  const { start, next, stop } = transitions;
  return {
    kind: 'steps',
    order: 1,
    next: (_position, _older, previous) =>
      previous === BOUNDARY ? start : next.subarray(previous * tagCount, (previous + 1) * tagCount),
    stop: (_older, previous) => (previous === BOUNDARY ? 0 : stop[previous]!),
  };
}

/** The position that is visited at a step, and the step at which a position is visited. */
export function positionAt({ transitions, length }: Lattice, step: number): number {
  return transitions.kind === 'steps' && transitions.reversed ? length - 1 - step : step;
}

export function scorePath(lattice: Lattice, path: ArrayLike<number>): number {
  const steps = stepsOf(lattice);
  let [score, older, previous] = [0, BOUNDARY, BOUNDARY];
  for (let step = 0; step < lattice.length; step++) {
    const position = positionAt(lattice, step);
    const tag = path[position]!;
    score += steps.next(position, older, previous)[tag]!;
    score += lattice.emissions[position * lattice.tagCount + tag]!;
    [older, previous] = [previous, tag];
  }
  return score + steps.stop(older, previous);
}

/** Views rows of one score a tag as a chain: a row for each previous tag, then start, then stop. */
export function chainOfRows(rows: Scores, tagCount: number): Chain {
  const start = tagCount * tagCount;
  return {
    kind: 'chain',
    next: rows.subarray(0, start),
    start: rows.subarray(start, start + tagCount),
    stop: rows.subarray(start + tagCount),
  };
}
