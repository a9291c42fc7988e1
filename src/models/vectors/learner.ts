import { levelsFor, packedBytesOf } from '../../encoder/packed-matrix';
import type { EncodedCorpus } from '../linear/encoded-corpus';
import type { Factor } from './factors';
import { RECIPE } from './recipe';
import { spreadOf } from './spread';
import { vectorWeightsOf, type VectorWeights } from './weights';

/**
 * Learns the weights of words' vectors by stochastic gradient descent, in a corpus's arena. Vectors
 * are measured from the corpus's own mean, since what all its words share tells no tag from another.
 */
export class VectorLearner {
  private readonly rooms;
  private readonly variance: number;
  /** For each factor, the sum of its squared gradients. Its steps shrink as that grows. */
  private readonly squares: Float64Array;
  /** The factors whose weights have changed since they were rounded. */
  private readonly isStale: Uint8Array;
  private readonly isDoubted: Uint8Array;
  private averaged = 0;

  /** `vectors` has an array for each of the corpus's sentences. */
  constructor(
    private readonly corpus: EncodedCorpus,
    private readonly vectors: readonly Int8Array[],
    private readonly size: number,
    private readonly factors: readonly Factor[],
  ) {
    const { arena, longest } = corpus;
    const [rows, words] = [factors.length, longest + 8];
    this.squares = new Float64Array(rows).fill(1);
    this.isStale = new Uint8Array(rows).fill(1);
    this.isDoubted = new Uint8Array(words);
    this.rooms = {
      weights: arena.allocate(rows * size * 4),
      average: arena.allocate(rows * size * 4),
      whole: arena.allocate(rows * size * 2),
      steps: arena.allocate(rows * 4),
      centre: arena.allocate(size),
      bytes: arena.allocate(words * size),
      packed: arena.allocate(packedBytesOf(words, size)),
      ones: arena.storeFloats(new Float32Array(words).fill(1)),
      zeros: arena.allocate(words * 4),
      scores: arena.allocate(rows * words * 4),
      word: arena.allocate(size * 4),
    };
    const { centre, variance } = spreadOf(vectors, size);
    arena.i8.set(centre, this.rooms.centre);
    this.variance = variance;
  }

  /** Adds the sentence's scores to the rows at `cells`. */
  addScores(sentence: number, cells: number): void {
    const { corpus, size, factors, isStale } = this;
    const { weights, whole, steps, centre, bytes, packed, ones, zeros, scores } = this.rooms;
    const { arena, stride } = corpus;
    const { kernels, f32 } = arena;
    const length = corpus.lengthOf(sentence);
    const words = (length + 7) & ~7;
    arena.i8.set(this.vectors[sentence]!, bytes);
    for (let at = bytes; at < bytes + length * size; at += size)
      kernels.subtractBytes(at, at, centre, size);
    for (let row = 0, at = 0; row < factors.length; row++, at += size) {
      if (isStale[row])
        kernels.quantiseRows(
          whole + at * 2,
          steps + row * 4,
          weights + at * 4,
          1,
          size,
          levelsFor(size),
        );
    }
    isStale.fill(0);
    // The words take the packed side, since it is the weights that keep changing.
    kernels.packMatrix(packed, bytes, length, size, false);
    kernels.multiply(scores, whole, steps, factors.length, packed, ones, zeros, words, size);
    for (let row = 0; row < factors.length; row++) {
      const { offset, tags } = factors[row]!;
      const source = (scores >> 2) + row * words + offset;
      const [from, to] = [Math.max(0, -offset), length - Math.max(0, offset)];
      for (const tag of tags) {
        const target = (cells >> 2) + tag;
        for (let word = from; word < to; word++)
          f32[target + word * stride]! += f32[source + word]!;
      }
    }
  }

  /** Takes a step against the gradients of the sentence that was scored last, a row for each word. */
  step(gradients: number, length: number, rate: number): void {
    const { corpus, size, factors, rooms, squares, isDoubted } = this;
    const { arena, stride } = corpus;
    const { kernels, f32 } = arena;
    const { negligible, slowing } = RECIPE;
    isDoubted.fill(0);
    for (let word = 0, at = gradients >> 2; word < length; word++) {
      for (const end = at + stride; at < end; at++) if (f32[at]! < -negligible) isDoubted[word] = 1;
    }
    for (let word = 0; word < length; word++) {
      let isLoaded = false;
      for (let row = 0; row < factors.length; row++) {
        const { offset, tags, pace } = factors[row]!;
        if (word < offset || !isDoubted[word - offset]) continue;
        let gradient = 0;
        for (const tag of tags) gradient += f32[(gradients >> 2) + (word - offset) * stride + tag]!;
        if (Math.abs(gradient) < negligible) continue;
        if (!isLoaded) kernels.scaleBytes(rooms.word, rooms.bytes + word * size, 1, size);
        isLoaded = true;
        squares[row]! += gradient ** 2;
        // Dividing by the variance makes the rate the change in a usual word's own score.
        const change = (-rate * pace * gradient) / squares[row]! ** slowing / this.variance;
        const weights = rooms.weights + row * size * 4;
        kernels.addScaled(weights, weights, change, rooms.word, size);
        this.isStale[row] = 1;
      }
    }
  }

  /**
   * Adds the weights to their running mean. The result is the mean of the weights at these calls,
   * since the last that started it anew.
   */
  average(startsAnew: boolean): void {
    const { average, weights } = this.rooms;
    const { kernels } = this.corpus.arena;
    const count = this.factors.length * this.size;
    this.averaged = startsAnew ? 1 : this.averaged + 1;
    kernels.addScaled(average, average, -1 / this.averaged, average, count);
    kernels.addScaled(average, average, 1 / this.averaged, weights, count);
  }

  result(): VectorWeights {
    const { size, factors, rooms } = this;
    const { arena, tagCount } = this.corpus;
    const offsets = [...new Set(factors.map(({ offset }) => offset))];
    const weights = new Float32Array(offsets.length * tagCount * size);
    const biases = new Float32Array(offsets.length * tagCount);
    arena.kernels.scaleBytes(rooms.word, rooms.centre, 1, size);
    factors.forEach(({ offset, tags }, factor) => {
      const address = rooms.average + factor * size * 4;
      const own = arena.floats(address, size);
      for (const tag of tags) {
        const row = offsets.indexOf(offset) * tagCount + tag;
        for (let at = 0; at < size; at++) weights[row * size + at]! += own[at]!;
        biases[row]! -= arena.kernels.dot(address, rooms.word, size);
      }
    });
    return vectorWeightsOf(weights, biases, offsets);
  }
}
