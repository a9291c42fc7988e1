/** Natural-log scores; -Infinity forbids. */
export type Scores = Float32Array | Float64Array;

/** The tag before the first token and after the last. */
export const BOUNDARY = -1;

/** Scores of tag pairs, shared by every sentence of a model. Never changed once in a lattice. */
export interface Chain {
  readonly order: 1;
  readonly start: Scores;
  /** `next[previous * tagCount + tag]` */
  readonly next: Scores;
  readonly stop: Scores;
}

/** Scores that depend on two earlier tags, or on the position. */
export interface Steps {
  readonly order: 2;
  /** The score of `tag` at `position`. At `position === length`, `tag` is BOUNDARY. */
  score(position: number, older: number, previous: number, tag: number): number;
}

/** All that decoding needs to know of a sentence: a path's score is the sum of its parts. */
export interface Lattice {
  readonly length: number;
  readonly tagCount: number;
  /** `emissions[position * tagCount + tag]` */
  readonly emissions: Scores;
  readonly transitions: Chain | Steps;
}
