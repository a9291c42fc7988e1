/** Row r is `values[r * columns ...]` times `scales[r]`. */
export interface Matrix<Values = Int8Array> {
  rows: number;
  columns: number;
  values: Values;
  scales: Float32Array;
}

/** A row of weights and a bias for each output. */
export interface Affine<Values = Int8Array> extends Matrix<Values> {
  biases: Float32Array;
}

export interface Norm {
  gains: Float32Array;
  biases: Float32Array;
}

export interface LayerWeights {
  queryKeyValue: Affine;
  mix: Affine;
  mixNorm: Norm;
  widen: Affine;
  narrow: Affine;
  narrowNorm: Norm;
}

/** What the scales of an `Output` make of each number's standard deviation on ordinary text. */
export const STEPS_PER_DEVIATION = 20;

/** A layer whose vectors the encoder gives, as (vector - centres) * scales, rounded to 8 bits. */
export interface Output {
  /** The layer after which the output is taken, from 1. */
  layer: number;
  centres: Float32Array;
  scales: Float32Array;
}

/** A BERT encoder. Its width, and that of each attention head, is a multiple of 16. */
export interface NetworkWeights {
  heads: number;
  epsilon: number;
  /** A row for each piece of the vocabulary. */
  pieces: Matrix;
  /** A row for each position of the window. */
  places: Float32Array;
  /** A row for each class of `caseClassOf`. */
  cases: Float32Array;
  norm: Norm;
  layers: LayerWeights[];
  /** The outputs, in order of layer. */
  outputs: Output[];
}

/** Rounds each row to whole numbers within ±`levels`, into `values`. */
export function quantised<Values extends Int8Array | Int16Array>(
  weights: Float32Array,
  rows: number,
  values: Values,
  levels: number,
): Matrix<Values> {
  const columns = weights.length / rows;
  const scales = new Float32Array(rows);
  for (let row = 0, start = 0; row < rows; row++, start += columns) {
    let largest = 1e-20;
    for (let at = start; at < start + columns; at++)
      largest = Math.max(largest, Math.abs(weights[at]!));
    scales[row] = largest / levels;
    for (let at = start; at < start + columns; at++)
      values[at] = Math.round((weights[at]! * levels) / largest);
  }
  return { rows, columns, values, scales };
}
