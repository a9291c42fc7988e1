// Learns a head by Adam, a few sentences at a time.
import { range } from '../../base/numbers';
import type { Random } from '../../base/random';
import { levelsFor } from '../../encoder/packed-matrix';
import { Scratch } from '../../kernels/arena';
import { spreadOf } from '../vectors/spread';
import { Head, type HeadShape, HIDDEN, HIDDEN_BYTES, type Item } from './head';

export interface LabelledItem extends Item {
  target: number;
  /** How many items this one stands for, where items are sampled. */
  weight: number;
}

export interface HeadExample {
  length: number;
  vectors: Int8Array;
  /**
   * The sentence's items, perhaps another sample each time. Their stretches count from the word
   * `offset`.
   */
  items(offset: number): LabelledItem[];
}

export interface HeadRecipe {
  epochs: number;
  sentencesAtOnce: number;
  rate: number;
  /** The shares of the inputs and of the hidden units that are dropped. */
  dropout: [number, number];
}

const [MOMENTUM, MEMORY, EPSILON] = [0.9, 0.99, 1e-6];
/** A feature is in few items, so its embedding takes longer steps. */
const EMBEDDING_RATE = 4;
/** An item that is so nearly right teaches nothing. */
const NEGLIGIBLE = 1e-3;
const MASK_SIZE = 1 << 16;

export class HeadLearner {
  readonly head: Head;
  private readonly gradient: number;
  /** The gradient of the hidden units. */
  private readonly error: number;
  /** Each row has the gradient of a word's projection, less that of the word before. */
  private changes = 0;
  private readonly scratch: Scratch;
  private readonly moments: [Float32Array, Float32Array];
  private readonly touched = new Set<number>();
  private readonly masks: [inputs: Int8Array, hidden: Float32Array];
  private readonly chances: Float64Array;
  private steps = 0;

  constructor(
    shape: HeadShape,
    examples: readonly HeadExample[],
    private readonly recipe: HeadRecipe,
    private readonly random: Random,
  ) {
    const { inputs, pools, classes } = shape;
    const all = examples.map(({ vectors }) => vectors);
    const { centre, variance } =
      inputs > 0 ? spreadOf(all, inputs) : { centre: new Int8Array(), variance: 1 };
    const { arena, layout } = (this.head = new Head(shape, {
      centre,
      unit: Math.sqrt(inputs / variance),
    }));
    this.gradient = arena.allocate(layout.size * 4);
    this.error = arena.allocate(HIDDEN_BYTES);
    this.scratch = new Scratch(arena);
    this.moments = [new Float32Array(layout.size), new Float32Array(layout.size)];
    this.chances = new Float64Array(classes);
    const [ofInputs, ofHidden] = recipe.dropout;
    this.masks = [
      Int8Array.from({ length: 2 * MASK_SIZE }, () => (random.fraction() < ofInputs ? 0 : -1)),
      Float32Array.from({ length: 2 * MASK_SIZE }, () =>
        random.fraction() < ofHidden ? 0 : 1 / (1 - ofHidden),
      ),
    ];
    const { values } = this.head;
    const fill = (start: number, end: number, reach: number) => {
      for (let at = start; at < end; at++) values[at] = reach * (2 * random.fraction() - 1);
    };
    fill(0, layout.output, 1 / Math.sqrt(inputs * pools.length));
    fill(layout.output, layout.biases, 1 / Math.sqrt(HIDDEN));
    // Units that are all zero would never get a gradient.
    if (inputs === 0) fill(layout.embeddings, layout.size, 0.05);
  }

  learn(examples: readonly HeadExample[], onProgress: (fraction: number) => void): Head {
    const { epochs, sentencesAtOnce, rate } = this.recipe;
    const batches = Math.ceil(examples.length / sentencesAtOnce);
    for (const epoch of range(epochs)) {
      onProgress(epoch / epochs);
      const shuffled = this.random.shuffled(examples);
      for (const batch of range(batches)) {
        this.addGradient(shuffled.slice(batch * sentencesAtOnce, (batch + 1) * sentencesAtOnce));
        const done = this.steps++ / (epochs * batches);
        this.update(rate * Math.min(this.steps / 10, 1) * (1 - done));
      }
    }
    this.head.pack();
    return this.head;
  }

  /** Adds the gradient of the batch's loss, and returns that loss. */
  addGradient(batch: readonly HeadExample[]): number {
    const { head } = this;
    const { arena, width, shape } = head;
    const count = batch.reduce((total, { length }) => total + length, 0);
    const padded = (count + 7) & ~7;
    head.pack();
    head.read(
      batch.map(({ vectors }) => vectors),
      (bytes) => this.thin(bytes),
    );
    const changeBytes = (count + 1) * width * 4;
    const room = padded * (6 * width + 3 * shape.inputs) + 4 * width + 8 * shape.inputs;
    this.changes = this.scratch.reserve(changeBytes + room);
    arena.floats(this.changes, changeBytes / 4).fill(0);
    let [offset, loss] = [0, 0];
    for (const example of batch) {
      for (const item of example.items(offset)) loss += this.addItem(item);
      offset += example.length;
    }
    if (width > 0) this.addProjection(count, padded, this.changes + changeBytes);
    return loss;
  }

  /** A view that lasts until the next batch. */
  get gradients(): Float32Array {
    return this.head.arena.floats(this.gradient, this.head.layout.size);
  }

  private thin(bytes: Int8Array): number {
    const [[mask], { inputs }] = [this.masks, this.head.shape];
    for (let at = 0; at < bytes.length;) {
      let from = this.random.below(MASK_SIZE);
      for (const end = at + inputs; at < end; at++) bytes[at]! &= mask[from++]!;
    }
    return 1 - this.recipe.dropout[0];
  }

  private addItem(item: LabelledItem): number {
    const { head, chances, error, gradient } = this;
    const { arena, layout, width, hidden } = head;
    const [{ kernels, f32 }, [, mask]] = [arena, this.masks];
    head.activate(item);
    const from = this.random.below(MASK_SIZE);
    for (let unit = 0; unit < HIDDEN; unit++) f32[(hidden >> 2) + unit]! *= mask[from + unit]!;
    const loss = -Math.log(head.classify(chances)[item.target]!);
    if (loss < NEGLIGIBLE) return item.weight * loss;

    arena.floats(error, HIDDEN).fill(0);
    for (let at = 0; at < chances.length; at++) {
      const gap = item.weight * (chances[at]! - Number(at === item.target));
      const row = 4 * (layout.output + at * HIDDEN);
      kernels.addScaled(error, error, gap, head.weights + row, HIDDEN);
      kernels.addScaled(gradient + row, gradient + row, gap, hidden, HIDDEN);
      f32[(gradient >> 2) + layout.biases + at]! += gap;
    }
    for (let unit = 0; unit < HIDDEN; unit++)
      f32[(error >> 2) + unit]! *= f32[(hidden >> 2) + unit]! > 0 ? mask[from + unit]! : 0;
    for (const feature of item.features) {
      const row = head.embeddingOf(feature);
      kernels.addScaled(gradient + 4 * row, gradient + 4 * row, 1, error, HIDDEN);
      this.touched.add(row);
    }
    for (let pool = 0; pool * HIDDEN < width; pool++) this.addStretch(item, pool);
    return item.weight * loss;
  }

  private addStretch({ stretches }: Item, pool: number): void {
    const { head, error, changes } = this;
    const [{ kernels, f32 }, { width }, stretch] = [head.arena, head, stretches[pool]!];
    const { start, end } = stretch;
    if (end <= start) return;
    if (head.shape.pools[pool] === 'mean') {
      const rowOf = (word: number) => changes + word * width * 4 + pool * HIDDEN_BYTES;
      kernels.addScaled(rowOf(start), rowOf(start), 1 / (end - start), error, HIDDEN);
      kernels.addScaled(rowOf(end), rowOf(end), -1 / (end - start), error, HIDDEN);
      return;
    }
    for (let unit = 0, place = pool * HIDDEN; unit < HIDDEN; unit++, place++) {
      const own = f32[(error >> 2) + unit]!;
      if (own === 0) continue;
      const cell = (changes >> 2) + head.highestIn(stretch, place) * width + place;
      f32[cell]! += own;
      f32[cell + width]! -= own;
    }
  }

  /**
   * Adds the projection's gradient. The projection's gradient is Gᵀ · X, a sum over the words, so
   * both are turned on their side.
   */
  private addProjection(count: number, padded: number, room: number): void {
    const { arena, width, shape, bytes, standardisation } = this.head;
    const [{ kernels, f32, i8 }, { inputs }] = [arena, shape];
    const [turned, whole] = [room, room + 4 * width * padded];
    const turnedBytes = whole + 2 * width * padded;
    const packed = turnedBytes + inputs * padded;
    const steps = packed + 2 * inputs * padded;
    const [scales, zeros] = [steps + 4 * width, steps + 4 * width + 4 * inputs];
    i8.fill(0, room, zeros + 4 * inputs);
    for (let place = 0; place < width; place++) {
      const [source, target] = [(this.changes >> 2) + place, (turned >> 2) + place * padded];
      for (let [word, sum] = [0, 0]; word < count; word++)
        f32[target + word] = sum += f32[source + word * width]!;
    }
    for (let input = 0; input < inputs; input++) {
      const [source, target] = [bytes + input, turnedBytes + input * padded];
      for (let word = 0; word < count; word++) i8[target + word] = i8[source + word * inputs]!;
    }
    arena.floats(scales, inputs).fill(standardisation.unit / (1 - this.recipe.dropout[0]));
    kernels.quantiseRows(whole, steps, turned, width, padded, levelsFor(padded));
    kernels.packMatrix(packed, turnedBytes, inputs, padded, false);
    kernels.multiply(this.gradient, whole, steps, width, packed, scales, zeros, inputs, padded);
  }

  private update(rate: number): void {
    const { layout } = this.head;
    const step = (rate * Math.sqrt(1 - MEMORY ** this.steps)) / (1 - MOMENTUM ** this.steps);
    this.adam(0, layout.embeddings, step);
    for (const row of this.touched) this.adam(row, row + HIDDEN, EMBEDDING_RATE * step);
    this.touched.clear();
  }

  private adam(start: number, end: number, step: number): void {
    const [{ values }, { gradients }, [means, squares]] = [this.head, this, this.moments];
    for (let at = start; at < end; at++) {
      const own = gradients[at]!;
      const mean = (means[at] = MOMENTUM * means[at]! + (1 - MOMENTUM) * own + 1e-20);
      const square = (squares[at] = MEMORY * squares[at]! + (1 - MEMORY) * own * own + 1e-20);
      values[at]! -= (step * mean) / (Math.sqrt(square) + EPSILON);
      gradients[at] = 0;
    }
  }
}
