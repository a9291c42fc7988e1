// Runs a network's operations. While it learns, each one notes how to pass its gradient back.
import { range } from '../../base/numbers';
import type { Random } from '../../base/random';
import type { Arena } from '../../kernels/arena';
import type { Dense, Matrix, Weight, Weights } from './weights';

const CHUNK_BYTES = 2 ** 22;
/** A row's dropout mask is a stretch, at a random place, of so many numbers that were drawn once. */
const MASK_SIZE = 2 ** 14;

/** The address of a row's values, or of its gradient. */
export const rowOf = (matrix: Matrix, row: number): number =>
  matrix.values + 4 * row * matrix.columns;
export const gradientRowOf = (matrix: Matrix, row: number): number =>
  matrix.gradient + 4 * row * matrix.columns;

export class Tape {
  readonly arena: Arena;
  /** The source of dropout, which is set only while learning. */
  random: Random | undefined;
  private steps: (() => void)[] = [];
  /** The memory of one pass, which the next uses again. */
  private readonly chunks: { start: number; next: number; end: number }[] = [];
  private readonly masks = new Map<number, number>();

  constructor(readonly weights: Weights) {
    this.arena = weights.arena;
  }

  /** Begins a pass, and forgets the matrices of the last. With `random`, it is one that learns. */
  start(random?: Random): this {
    [this.random, this.steps] = [random, []];
    for (const chunk of this.chunks) chunk.next = chunk.start;
    return this;
  }

  /** Adds to the weights' gradients, once the losses have set those of the outputs. */
  backward(): void {
    for (const step of this.steps.reverse()) step();
  }

  onBackward(step: () => void): void {
    if (this.random) this.steps.push(step);
  }

  zeros(rows: number, columns: number, hasGradient = true): Matrix {
    const size = rows * columns;
    const gradient = hasGradient && this.random ? this.room(size) : 0;
    return { rows, columns, values: this.room(size), gradient };
  }

  /** An input, from the bytes of an encoder's vectors. */
  bytes(parts: readonly Int8Array[], columns: number, unit: number): Matrix {
    const size = parts.reduce((total, { length }) => total + length, 0);
    const [result, source] = [this.zeros(size / columns, columns, false), this.room(size / 4)];
    parts.reduce((at, part) => (this.arena.i8.set(part, at), at + part.length), source);
    this.arena.kernels.scaleBytes(result.values, source, unit, size);
    return result;
  }

  /** Adds x · weight + bias to `result`. */
  dense(x: Matrix, { weight, bias }: Dense, result = this.zeros(x.rows, weight.columns)): Matrix {
    const { kernels } = this.arena;
    const [{ rows }, { rows: inputs, columns }] = [x, weight];
    const panels = this.weights.panelsOf(weight);
    kernels.addProduct(result.values, x.values, 4 * inputs, 4, rows, inputs, panels, columns);
    this.onBackward(() => {
      this.addWeightGradient(weight, x, result);
      if (x.gradient === 0) return;
      const back = this.weights.panelsOf(weight, true);
      kernels.addProduct(x.gradient, result.gradient, 4 * columns, 4, rows, columns, back, inputs);
    });
    return this.gather(bias, new Array<number>(rows).fill(0), result);
  }

  /** Adds the weight's gradient, for result = x · weight. */
  addWeightGradient({ gradient, rows: inputs, columns }: Weight, x: Matrix, result: Matrix): void {
    const [{ kernels }, panels] = [this.arena, this.room(x.rows * columns)];
    kernels.packPanels(panels, result.gradient, x.rows, columns, 4 * columns, 4);
    kernels.addProduct(gradient, x.values, 4, 4 * inputs, inputs, x.rows, panels, columns);
  }

  /** Adds to each row of `result`, from `column` on, the row or rows of `source` that `picks` has for it. */
  gather(
    source: Matrix,
    picks: readonly (number | readonly number[])[],
    result = this.zeros(picks.length, source.columns),
    column = 0,
  ): Matrix {
    const eachPair = (visit: (from: number, to: number) => void) => {
      picks.forEach((own, to) => {
        if (typeof own === 'number') visit(own, to);
        else for (const from of own) visit(from, to);
      });
    };
    eachPair((from, to) => {
      this.addRow(rowOf(result, to) + 4 * column, rowOf(source, from), source.columns);
    });
    this.onBackward(() => {
      eachPair((from, to) => {
        const passed = gradientRowOf(result, to) + 4 * column;
        this.addRow(gradientRowOf(source, from), passed, source.columns);
      });
    });
    return result;
  }

  /** target += scale · source, at addresses. */
  addRow(target: number, source: number, count: number, scale = 1): void {
    this.arena.kernels.addScaled(target, target, scale, source, count);
  }

  /** A leaky ReLU. */
  rectify(x: Matrix): Matrix {
    const [{ kernels }, size] = [this.arena, x.rows * x.columns];
    const result = this.zeros(x.rows, x.columns);
    kernels.addRectified(result.values, x.values, x.values, size);
    this.onBackward(() => {
      kernels.addRectified(x.gradient, result.gradient, x.values, size);
    });
    return result;
  }

  dropout(x: Matrix, rate: number): Matrix {
    const { random, arena } = this;
    if (!random || rate === 0) return x;
    const mask = this.masks.get(rate) ?? this.newMask(rate, random);
    const result = this.zeros(x.rows, x.columns, x.gradient !== 0);
    const masks = range(x.rows).map(() => mask + 4 * random.below(MASK_SIZE));
    masks.forEach((own, row) => {
      arena.kernels.addMasked(rowOf(result, row), rowOf(x, row), own, x.columns);
    });
    if (x.gradient === 0) return result;
    this.onBackward(() => {
      masks.forEach((own, row) => {
        arena.kernels.addMasked(gradientRowOf(x, row), gradientRowOf(result, row), own, x.columns);
      });
    });
    return result;
  }

  /** The product of a row of each. */
  dot(left: Matrix, leftRow: number, right: Matrix, rightRow: number): number {
    return this.arena.kernels.dot(rowOf(left, leftRow), rowOf(right, rightRow), left.columns);
  }

  /** Passes on `slope`, the gradient of such a product. */
  dotBack(left: Matrix, leftRow: number, right: Matrix, rightRow: number, slope: number): void {
    this.addRow(gradientRowOf(left, leftRow), rowOf(right, rightRow), left.columns, slope);
    this.addRow(gradientRowOf(right, rightRow), rowOf(left, leftRow), left.columns, slope);
  }

  private newMask(rate: number, random: Random): number {
    const kept = range(2 * MASK_SIZE).map(() => (random.fraction() < rate ? 0 : 1 / (1 - rate)));
    const address = this.arena.storeFloats(kept);
    this.masks.set(rate, address);
    return address;
  }

  /** The address of so many zeros. */
  private room(count: number): number {
    const bytes = Math.ceil(count / 16) * 64;
    let chunk = this.chunks.find(({ next, end }) => next + bytes <= end);
    if (!chunk) {
      const size = Math.max(CHUNK_BYTES, 2 * bytes);
      const start = this.arena.allocate(size);
      this.chunks.push((chunk = { start, next: start, end: start + size }));
    }
    const address = chunk.next;
    this.arena.i8.fill(0, address, (chunk.next += bytes));
    return address;
  }
}
