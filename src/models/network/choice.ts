// Softmax classifiers over the rows of a matrix. While learning, each returns its loss.
import { gradientRowOf, rowOf, type Tape } from './tape';
import type { Matrix } from './weights';

/** A smaller gradient is not worth passing back. */
export const NEGLIGIBLE = 1e-4;

export function softmax(scores: ArrayLike<number>): Float64Array {
  const chances = Float64Array.from(scores);
  let [top, total] = [-Infinity, 0];
  for (const score of chances) top = Math.max(top, score);
  for (let at = 0; at < chances.length; at++) total += chances[at] = Math.exp(chances[at]! - top);
  for (let at = 0; at < chances.length; at++) chances[at]! /= total;
  return chances;
}

/** The first `count` numbers of a row, as a view that lasts until the tape's next operation. */
export const scoresIn = (tape: Tape, scores: Matrix, row: number, count: number): Float32Array =>
  tape.arena.floats(rowOf(scores, row), count);

/**
 * Sets the gradient of a softmax loss, and returns the loss. Where the row has a score for each of
 * `count` classes.
 */
export function learnClass(
  tape: Tape,
  scores: Matrix,
  row: number,
  count: number,
  target: number,
): number {
  const chances = softmax(scoresIn(tape, scores, row, count));
  const gradient = tape.arena.floats(gradientRowOf(scores, row), count);
  gradient.set(chances);
  gradient[target]!--;
  return -Math.log(chances[target]!);
}

/** The scores of a few candidates among many classes, each by its row of `table`. */
export const candidateScores = (
  tape: Tape,
  [hidden, row]: [Matrix, number],
  table: Matrix,
  candidates: readonly number[],
): number[] =>
  candidates.length === 1 ? [0] : candidates.map((each) => tape.dot(hidden, row, table, each));

export function learnCandidate(
  tape: Tape,
  [hidden, row]: [Matrix, number],
  table: Matrix,
  candidates: readonly number[],
  target: number,
): number {
  if (candidates.length < 2 || !candidates.includes(target)) return 0;
  const chances = softmax(candidateScores(tape, [hidden, row], table, candidates));
  candidates.forEach((each, at) => {
    const slope = chances[at]! - Number(each === target);
    if (Math.abs(slope) > NEGLIGIBLE) tape.dotBack(hidden, row, table, each, slope);
  });
  return -Math.log(chances[candidates.indexOf(target)]!);
}
