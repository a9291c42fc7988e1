// How often a model is right at each degree of confidence, as a logistic curve (Platt 1999).

/** Log odds are rounded to halves, and count as this beyond it. */
const FURTHEST = 10;
export const BINS = 4 * FURTHEST + 1;
/** How firmly the curve is held to that of a calibrated model: 1 / variance of each parameter. */
const [SHIFT_PRIOR, SLOPE_PRIOR] = [0.5, 8];
const STEPS = 12;

const logOddsOf = (bin: number): number => bin / 2 - FURTHEST;
const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

export function binOf(p: number): number {
  const logOdds = Math.log(Math.max(p, 1e-9) / Math.max(1 - p, 1e-9));
  return Math.round(2 * (FURTHEST + Math.max(-FURTHEST, Math.min(FURTHEST, logOdds))));
}

/** How many of the `others` would come true, where `hits` of the `tried` did. Each counts by bin. */
export function expectedHits(
  tried: Float64Array,
  hits: Float64Array,
  others: Float64Array,
): number {
  // Newton's method on p = sigmoid(shift + slope × log odds).
  let [shift, slope] = [0, 1];
  for (let step = 0; step < STEPS; step++) {
    let [byShift, bySlope] = [SHIFT_PRIOR * shift, SLOPE_PRIOR * (slope - 1)];
    let [a, b, c] = [SHIFT_PRIOR, 0, SLOPE_PRIOR];
    tried.forEach((count, bin) => {
      const x = logOddsOf(bin);
      const p = sigmoid(shift + slope * x);
      const [gap, curvature] = [count * p - hits[bin]!, count * p * (1 - p)];
      [byShift, bySlope] = [byShift + gap, bySlope + gap * x];
      [a, b, c] = [a + curvature, b + curvature * x, c + curvature * x * x];
    });
    const moves = [c * byShift - b * bySlope, a * bySlope - b * byShift].map(
      (m) => m / (a * c - b * b),
    );
    // A full step overshoots where the curve is flat.
    const damping = Math.max(1, Math.abs(moves[0]!), 4 * Math.abs(moves[1]!));
    shift -= moves[0]! / damping;
    slope -= moves[1]! / damping;
  }
  return others.reduce(
    (sum, count, bin) => sum + count * sigmoid(shift + slope * logOddsOf(bin)),
    0,
  );
}
