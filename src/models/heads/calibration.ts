// Logistic regression over a few scores, which makes one calibrated probability of them.

/** A candidate's scores, and whether it was right. */
export interface Outcome {
  scores: readonly number[];
  isRight: boolean;
}

/** How firmly a weight is held to its usual value: 1 / its variance. */
const PRIOR = 10;
const ROUNDS = 200;
const EDGE = 1e-6;

export const logOddsOf = (p: number): number => Math.log((p + EDGE) / (1 - p + EDGE));

export const chanceOf = (scores: readonly number[], weights: readonly number[]): number =>
  1 / (1 + Math.exp(-scores.reduce((total, score, at) => total + score * weights[at]!, 0)));

/**
 * Fits a logistic regression by coordinate descent. The loss curves by at most score² / 4, so no
 * step overshoots.
 */
export function fitWeights(outcomes: readonly Outcome[], usual: readonly number[]): number[] {
  const weights = [...usual];
  for (let round = 0; round < ROUNDS; round++) {
    usual.forEach((centre, at) => {
      let [slope, curvature] = [PRIOR * (weights[at]! - centre), PRIOR];
      for (const { scores, isRight } of outcomes) {
        slope += (chanceOf(scores, weights) - Number(isRight)) * scores[at]!;
        curvature += scores[at]! ** 2 / 4;
      }
      weights[at]! -= slope / curvature;
    });
  }
  return weights;
}
