import * as v from 'valibot';
import { levelsFor } from '../../encoder/packed-matrix';
import { quantised, type Affine } from '../../encoder/weights';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../parameters';

/** How words' vectors score tags: for each offset, a row for each tag. */
export interface VectorWeights extends Affine<Int16Array> {
  /** Whose vectors count for a word: 0 is its own, -1 the word's before. */
  offsets: number[];
}

const SettingsSchema = v.object({
  offsets: v.pipe(v.array(v.pipe(v.number(), v.integer())), v.minLength(1)),
});

/** Builds the weights on vectors. A row may be shorter than a vector, and then reads its end. */
export function vectorWeightsOf(
  weights: Float32Array,
  biases: Float32Array,
  offsets: number[],
): VectorWeights {
  const levels = levelsFor(weights.length / biases.length);
  const matrix = quantised(weights, biases.length, new Int16Array(weights.length), levels);
  return { ...matrix, biases, offsets };
}

/** The weights for a tag set that has gained tags at its end. */
export function withMoreTags(weights: VectorWeights, tagCount: number): VectorWeights {
  const { offsets, columns } = weights;
  const [known, rows] = [weights.rows / offsets.length, offsets.length * tagCount];
  const spread = <Values extends Int16Array | Float32Array>(from: Values, to: Values): Values => {
    const size = to.length / rows;
    for (let block = 0; block < offsets.length; block++)
      to.set(
        from.subarray(block * known * size, (block + 1) * known * size),
        block * tagCount * size,
      );
    return to;
  };
  return {
    ...weights,
    rows,
    values: spread(weights.values, new Int16Array(rows * columns)),
    scales: spread(weights.scales, new Float32Array(rows)),
    biases: spread(weights.biases, new Float32Array(rows)),
  };
}

export function withVectorWeights(
  { settings, arrays }: Parameters,
  kind: string,
  { values, scales, biases, offsets }: VectorWeights,
): Parameters {
  return {
    kind,
    settings: { ...settings, offsets },
    arrays: {
      ...arrays,
      'vector.values': values,
      'vector.scales': scales,
      'vector.biases': biases,
    },
  };
}

export function storedVectorWeights(parameters: Parameters, tagCount: number): VectorWeights {
  const { offsets } = settingsOf(parameters, SettingsSchema);
  const rows = offsets.length * tagCount;
  const values = arrayOf(parameters, 'vector.values', 'i16');
  const scales = arrayOf(parameters, 'vector.scales', 'f32', rows);
  const biases = arrayOf(parameters, 'vector.biases', 'f32', rows);
  const columns = values.length / rows;
  const isSound = columns > 0 && columns % 8 === 0 && [...scales, ...biases].every(Number.isFinite);
  expectIntact(isSound, 'weights');
  return { rows, columns, values, scales, biases, offsets };
}
