import type { Arena, Scratch } from '../kernels/arena';
import type { Affine } from './weights';

/** The most that the 16-bit side of a product with bytes may hold, so that no sum passes 32 bits. */
export function levelsFor(inputs: number): number {
  return Math.min(32_767, Math.floor((2 ** 31 - 1) / 128 / inputs));
}

/** The room that `packMatrix` takes. */
export const packedBytesOf = (outputs: number, inputs: number): number =>
  ((outputs + 15) & ~15) * inputs * 2;

/** An affine map, laid out in an arena for the `multiply` kernel. */
export class PackedMatrix {
  readonly inputs: number;
  /** The rows, rounded up to a multiple of eight. */
  readonly outputs: number;
  private readonly packed: number;
  private readonly scales: number;
  private readonly biases: number;

  constructor(
    private readonly arena: Arena,
    staging: Scratch,
    { rows, columns, values, scales, biases }: Affine<Int8Array | Int16Array>,
  ) {
    this.inputs = columns;
    this.outputs = (rows + 7) & ~7;
    this.packed = arena.allocate(packedBytesOf(rows, columns));
    this.scales = arena.storeFloats(scales, this.outputs);
    this.biases = arena.storeFloats(biases, this.outputs);
    const source = staging.reserve(values.byteLength);
    arena.i8.set(new Int8Array(values.buffer, values.byteOffset, values.byteLength), source);
    arena.kernels.packMatrix(this.packed, source, rows, columns, values instanceof Int16Array);
  }

  /** Maps `count` rows of i16, each with the worth of its step, to rows of `outputs` f32. */
  apply(target: number, rows: number, steps: number, count: number): void {
    const { packed, scales, biases, outputs, inputs } = this;
    this.arena.kernels.multiply(
      target,
      rows,
      steps,
      count,
      packed,
      scales,
      biases,
      outputs,
      inputs,
    );
  }
}
