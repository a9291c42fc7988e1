// A network's weights: matrices in one memory, made and stored in a fixed order.
import { sum } from '../../base/numbers';
import type { Random } from '../../base/random';
import { Arena } from '../../kernels/arena';
import { arrayOf, type Parameters } from '../parameters';

/** Rows of f32. The number of columns is a multiple of eight. */
export interface Matrix {
  rows: number;
  columns: number;
  /** Addresses. That of the gradient is 0 where none is wanted. */
  values: number;
  gradient: number;
}

export interface Weight extends Matrix {
  /** How far from 0 its first, random values may be. */
  reach: number;
  /** Copies for the right side of a product: of the matrix, and of its transpose. */
  panels: { address: number; isFresh: boolean }[];
}

/** x · weight + bias */
export interface Dense {
  weight: Weight;
  bias: Weight;
}

const LEVELS = 127;

const padded = (columns: number): number => (columns + 7) & ~7;

export class Weights {
  readonly arena = new Arena();
  readonly all: Weight[] = [];

  matrix(rows: number, columns: number, reach: number): Weight {
    const values = this.arena.allocate(4 * rows * padded(columns));
    const weight = { rows, columns: padded(columns), values, gradient: 0, reach, panels: [] };
    this.all.push(weight);
    return weight;
  }

  dense(inputs: number, outputs: number, reach = 1 / Math.sqrt(inputs)): Dense {
    return { weight: this.matrix(inputs, outputs, reach), bias: this.matrix(1, outputs, 0) };
  }

  /** A view that lasts until the memory grows. */
  valuesOf({ values, rows, columns }: Matrix): Float32Array {
    return this.arena.floats(values, rows * columns);
  }

  /** Gives each weight random values, and room for a gradient. */
  prepareToLearn(random: Random): void {
    for (const weight of this.all) {
      weight.gradient = this.arena.allocate(4 * weight.rows * weight.columns);
      const values = this.valuesOf(weight);
      values.forEach((_, at) => (values[at] = weight.reach * (2 * random.fraction() - 1)));
    }
  }

  panelsOf(weight: Weight, isTransposed = false): number {
    const { rows, columns, values } = weight;
    const { arena } = this;
    const own = (weight.panels[Number(isTransposed)] ??= {
      address: arena.allocate(4 * rows * columns),
      isFresh: false,
    });
    if (own.isFresh) return own.address;
    own.isFresh = true;
    if (isTransposed) arena.kernels.packPanels(own.address, values, columns, rows, 4, 4 * columns);
    else arena.kernels.packPanels(own.address, values, rows, columns, 4 * columns, 4);
    return own.address;
  }

  /** Call when the values have changed. */
  forgetPanels(): void {
    for (const { panels } of this.all) panels.forEach((each) => (each.isFresh = false));
  }

  /** A byte for each value, and for each row what a step of its bytes is worth. */
  stored(name: string, weights = this.all): Parameters['arrays'] {
    const rows = this.rows(weights);
    const bytes = new Uint8Array(sum(rows.map(({ length }) => length)));
    const steps = Float32Array.from(rows, (row) => Math.max(1e-9, ...row.map(Math.abs)) / LEVELS);
    let next = 0;
    rows.forEach((row, at) => {
      for (const value of row) bytes[next++] = LEVELS + Math.round(value / steps[at]!);
    });
    return { [`${name}.weights`]: bytes, [`${name}.steps`]: steps };
  }

  restore(name: string, parameters: Parameters): void {
    const rows = this.rows(this.all);
    const size = sum(rows.map(({ length }) => length));
    const bytes = arrayOf(parameters, `${name}.weights`, 'u8', size);
    const steps = arrayOf(parameters, `${name}.steps`, 'f32', rows.length);
    let next = 0;
    rows.forEach((row, index) => {
      const step = steps[index]!;
      for (let at = 0; at < row.length; at++) row[at] = (bytes[next++]! - LEVELS) * step;
    });
    this.forgetPanels();
  }

  private rows(weights: readonly Weight[]): Float32Array[] {
    return weights.flatMap(({ rows, columns, values }) =>
      Array.from({ length: rows }, (_, at) =>
        this.arena.floats(values + 4 * at * columns, columns),
      ),
    );
  }
}
