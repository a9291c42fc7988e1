import { PackedMatrix } from '../../encoder/packed-matrix';
import { Arena, Scratch } from '../../kernels/arena';
import type { VectorWeights } from './weights';

const WORDS_AT_ONCE = 64;

/** Scores each tag for each word of a sentence, from the words' vectors. */
export class Head {
  private readonly arena = new Arena();
  private readonly matrix: PackedMatrix;
  private readonly offsets: readonly number[];
  private readonly tagCount: number;
  private readonly rooms;

  constructor(
    weights: VectorWeights,
    private readonly vectorSize: number,
  ) {
    const { arena } = this;
    this.matrix = new PackedMatrix(arena, new Scratch(arena), weights);
    this.offsets = weights.offsets;
    this.tagCount = weights.rows / weights.offsets.length;
    this.rooms = {
      bytes: arena.allocate(WORDS_AT_ONCE * weights.columns),
      whole: arena.allocate(WORDS_AT_ONCE * weights.columns * 2),
      steps: arena.storeFloats(new Float32Array(WORDS_AT_ONCE).fill(1)),
      results: arena.allocate(WORDS_AT_ONCE * this.matrix.outputs * 4),
    };
  }

  /** Adds to `scores[word * tagCount + tag]`, and returns them. */
  add(scores: Float32Array, vectors: Int8Array): Float32Array {
    const { arena, matrix, offsets, tagCount, vectorSize } = this;
    const { bytes, whole, steps, results } = this.rooms;
    const length = vectors.length / vectorSize;
    for (let first = 0; first < length; first += WORDS_AT_ONCE) {
      const count = Math.min(WORDS_AT_ONCE, length - first);
      for (let row = 0; row < count; row++) {
        const end = (first + row + 1) * vectorSize;
        arena.i8.set(vectors.subarray(end - matrix.inputs, end), bytes + row * matrix.inputs);
      }
      arena.kernels.widenBytes(whole, bytes, count * matrix.inputs);
      matrix.apply(results, whole, steps, count);
      const { f32 } = arena;
      for (let row = 0; row < count; row++) {
        let source = (results >> 2) + row * matrix.outputs;
        for (const offset of offsets) {
          const word = first + row - offset;
          if (word >= 0 && word < length)
            for (let tag = 0; tag < tagCount; tag++)
              scores[word * tagCount + tag]! += f32[source + tag]!;
          source += tagCount;
        }
      }
    }
    return scores;
  }
}
