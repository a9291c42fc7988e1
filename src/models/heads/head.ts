// A small network that classifies stretches of a sentence, such as a span or a pair of spans.
//
//   hidden = relu(Σ pool_k(W_k · vectors of stretch k) + Σ embeddings of the features)
//   p      = softmax(output · hidden + biases)
//
// Each word is projected once, so a stretch's mean is the difference of two running sums.
import type { Range } from '../../base/range';
import { levelsFor } from '../../encoder/packed-matrix';
import { Arena, Scratch } from '../../kernels/arena';

export const HIDDEN = 128;
export const HIDDEN_BYTES = HIDDEN * 4;
/** Features are hashed to so many embeddings. */
const BUCKETS = 4096;

export interface HeadShape {
  /** The size of a word's vector. Without an encoder it is 0, and only features count. */
  inputs: number;
  pools: readonly ('mean' | 'max')[];
  /** The number of classes, of which the first is "nothing". */
  classes: number;
}

export interface Item {
  /** One for each pool, in the words that were read. An empty one adds nothing. */
  stretches: readonly Range[];
  /** Hashes. */
  features: readonly number[];
}

/** How words' vectors are brought to a mean of 0 and a variance of 1. */
export interface Standardisation {
  centre: Int8Array;
  unit: number;
}

export class Head {
  readonly arena = new Arena();
  /** The size of a word's projection. */
  readonly width: number;
  /** Where the parts of the weights begin, counted in numbers. The projection is first. */
  readonly layout: { output: number; biases: number; embeddings: number; size: number };
  readonly weights: number;
  readonly hidden: number;
  /** The addresses of the centred vectors and the projections of the words that were read last. */
  bytes = 0;
  projected = 0;
  private sums = 0;
  private readonly fixed: Record<'whole' | 'steps' | 'packed' | 'centre' | 'zeros', number>;
  private readonly scratch = new Scratch(this.arena);

  constructor(
    readonly shape: HeadShape,
    readonly standardisation: Standardisation,
  ) {
    const [{ arena }, { inputs, pools, classes }] = [this, shape];
    const width = (this.width = inputs > 0 ? pools.length * HIDDEN : 0);
    const output = width * inputs;
    const biases = output + classes * HIDDEN;
    const embeddings = biases + ((classes + 3) & ~3);
    this.layout = { output, biases, embeddings, size: embeddings + BUCKETS * HIDDEN };
    this.weights = arena.allocate(this.layout.size * 4);
    this.hidden = arena.allocate(HIDDEN_BYTES);
    this.fixed = {
      whole: arena.allocate(output * 2),
      steps: arena.allocate(width * 4),
      packed: arena.allocate(output * 2),
      centre: arena.allocate(inputs),
      zeros: arena.allocate(width * 4),
    };
    arena.i8.set(standardisation.centre, this.fixed.centre);
  }

  /** A view that lasts until the next `read`. */
  get values(): Float32Array {
    return this.arena.floats(this.weights, this.layout.size);
  }

  /** Call when the weights have changed. */
  pack(): void {
    const [{ width, weights }, { whole, steps, packed }] = [this, this.fixed];
    const [{ kernels }, { inputs }] = [this.arena, this.shape];
    kernels.quantiseRows(whole, steps, weights, width, inputs, levelsFor(inputs));
    kernels.packMatrix(packed, whole, width, inputs, true);
  }

  /** Projects words. `thin` may drop some of their centred numbers, and returns the share that is left. */
  read(vectors: readonly Int8Array[], thin?: (bytes: Int8Array) => number): void {
    const [{ arena, width, fixed }, { inputs }] = [this, this.shape];
    if (inputs === 0) return;
    const size = vectors.reduce((total, { length }) => total + length, 0);
    const [count, rowBytes, { kernels }] = [size / inputs, width * 4, arena];
    this.bytes = this.scratch.reserve(3 * size + (2 * count + 1) * rowBytes + 4 * count);
    const wide = this.bytes + size;
    this.projected = wide + 2 * size;
    this.sums = this.projected + count * rowBytes;
    const [{ bytes, projected, sums }, steps] = [this, this.sums + (count + 1) * rowBytes];
    vectors.reduce((at, each) => (arena.i8.set(each, at), at + each.length), bytes);
    for (let at = bytes; at < wide; at += inputs)
      kernels.subtractBytes(at, at, fixed.centre, inputs);
    const share = thin?.(arena.i8.subarray(bytes, wide)) ?? 1;
    kernels.widenBytes(wide, bytes, size);
    arena.floats(steps, count).fill(this.standardisation.unit / share);
    kernels.multiply(
      projected,
      wide,
      steps,
      count,
      fixed.packed,
      fixed.steps,
      fixed.zeros,
      width,
      inputs,
    );
    arena.floats(sums, width).fill(0);
    for (let at = 0; at < count * rowBytes; at += rowBytes)
      kernels.addScaled(sums + at + rowBytes, sums + at, 1, projected + at, width);
  }

  embeddingOf(feature: number): number {
    return this.layout.embeddings + (feature & (BUCKETS - 1)) * HIDDEN;
  }

  /** The word of a stretch whose projection is highest at one place. */
  highestIn({ start, end }: Range, place: number): number {
    const [{ f32 }, first, { width }] = [this.arena, (this.projected >> 2) + place, this];
    let best = start;
    for (let word = start + 1; word < end; word++)
      if (f32[first + word * width]! > f32[first + best * width]!) best = word;
    return best;
  }

  /** Leaves the item's hidden units at `hidden`. */
  activate({ stretches, features }: Item): void {
    const { arena, hidden, width, sums } = this;
    const [{ kernels, f32 }, first] = [arena, hidden >> 2];
    f32.fill(0, first, first + HIDDEN);
    for (let pool = 0; pool * HIDDEN < width; pool++) {
      const stretch = stretches[pool]!;
      const { start, end } = stretch;
      if (end <= start) continue;
      if (this.shape.pools[pool] === 'mean') {
        const [own, share] = [sums + pool * HIDDEN_BYTES, 1 / (end - start)];
        kernels.addScaled(hidden, hidden, share, own + end * width * 4, HIDDEN);
        kernels.addScaled(hidden, hidden, -share, own + start * width * 4, HIDDEN);
        continue;
      }
      for (let unit = 0, place = pool * HIDDEN; unit < HIDDEN; unit++, place++)
        f32[first + unit]! +=
          f32[(this.projected >> 2) + this.highestIn(stretch, place) * width + place]!;
    }
    for (const feature of features)
      kernels.addScaled(hidden, hidden, 1, this.weights + 4 * this.embeddingOf(feature), HIDDEN);
    for (let at = first; at < first + HIDDEN; at++) f32[at] = (f32[at]! + Math.abs(f32[at]!)) / 2;
  }

  /** The probability of each class, from the hidden units. */
  classify(into: Float64Array = new Float64Array(this.shape.classes)): Float64Array {
    const [{ kernels, f32 }, { output, biases }] = [this.arena, this.layout];
    let [top, total] = [-Infinity, 0];
    for (let at = 0; at < into.length; at++) {
      const row = this.weights + 4 * (output + at * HIDDEN);
      into[at] = kernels.dot(row, this.hidden, HIDDEN) + f32[(this.weights >> 2) + biases + at]!;
      top = Math.max(top, into[at]!);
    }
    for (let at = 0; at < into.length; at++) total += into[at] = Math.exp(into[at]! - top);
    for (let at = 0; at < into.length; at++) into[at]! /= total;
    return into;
  }
}
