import { Arena, Scratch } from '../kernels/arena';
import { levelsFor, PackedMatrix } from './packed-matrix';
import type { Affine, Matrix, NetworkWeights, Norm } from './weights';

/** What the network reads at once. */
export interface PieceRun {
  ids: readonly number[];
  /** The case class of each piece's word. */
  cases: readonly number[];
  /** The places of the first and last piece of each word whose vector is wanted. */
  words: readonly { first: number; last: number }[];
}

/** Runs a BERT encoder on the SIMD kernels. Its memory is fixed when it is made. */
export class Network {
  /** The most pieces in a run. */
  readonly window: number;
  /** The bytes of a word's vector: those of each output, one after another. */
  readonly vectorSize: number;
  private readonly arena = new Arena();
  private readonly width: number;
  private readonly heads: number;
  private readonly epsilon: number;
  private readonly pieces: Matrix;
  private readonly placed;
  private readonly rooms;

  constructor(weights: NetworkWeights) {
    const { arena } = this;
    ({ heads: this.heads, epsilon: this.epsilon } = weights);
    // A copy, so that the file that the weights are views of can be freed.
    const { values, scales } = weights.pieces;
    this.pieces = { ...weights.pieces, values: values.slice(), scales: scales.slice() };
    const width = (this.width = weights.pieces.columns);
    const window = (this.window = weights.places.length / width);
    this.vectorSize = weights.outputs.length * width;
    this.placed = place(arena, weights);
    const widest = Math.max(3 * width, ...weights.layers.map(({ widen }) => widen.rows));
    this.rooms = {
      rows: arena.allocate(window * width * 4),
      change: arena.allocate(window * width * 4),
      wide: arena.allocate(window * widest * 4),
      whole: arena.allocate(window * widest * 2),
      steps: arena.allocate(window * 4),
      attention: arena.allocate((width / this.heads + 2) * (window + 16) * 4),
      vectors: arena.allocate(window * this.vectorSize),
    };
  }

  /** The vectors of the run's words; valid until the next call. */
  read(run: PieceRun): Int8Array {
    const { arena, width, vectorSize } = this;
    const { rows, change, wide, attention, vectors } = this.rooms;
    const count = run.ids.length;
    let pooled = vectors;
    this.embed(run);
    for (const layer of this.placed.layers) {
      this.project(wide, layer.queryKeyValue, rows, count);
      arena.kernels.attend(change, wide, count, width, width / this.heads, attention);
      this.project(change, layer.mix, change, count);
      this.addChange(layer.mixNorm, count);
      this.project(wide, layer.widen, rows, count);
      arena.kernels.gelu(wide, count * layer.widen.outputs);
      this.project(change, layer.narrow, wide, count);
      this.addChange(layer.narrowNorm, count);
      if (!layer.output) continue;
      const { centres, scales } = layer.output;
      const rowAt = (piece: number) => rows + piece * width * 4;
      run.words.forEach(({ first, last }, word) => {
        const target = pooled + word * vectorSize;
        arena.kernels.poolWord(target, rowAt(first), rowAt(last), centres, scales, width);
      });
      pooled += width;
    }
    return arena.i8.subarray(vectors, vectors + run.words.length * vectorSize);
  }

  private embed({ ids, cases }: PieceRun): void {
    const { arena, width, pieces, placed } = this;
    const { rows, change, whole } = this.rooms;
    ids.forEach((id, position) => {
      const offset = position * width * 4;
      arena.i8.set(pieces.values.subarray(id * width, (id + 1) * width), whole);
      arena.kernels.scaleBytes(rows + offset, whole, pieces.scales[id]!, width);
      const caseRow = placed.cases + cases[position]! * width * 4;
      arena.kernels.addScaled(change + offset, placed.places + offset, 1, caseRow, width);
    });
    this.addChange(placed.norm, ids.length);
  }

  private project(target: number, matrix: PackedMatrix, source: number, count: number): void {
    const { whole, steps } = this.rooms;
    const { inputs } = matrix;
    this.arena.kernels.quantiseRows(whole, steps, source, count, inputs, levelsFor(inputs));
    matrix.apply(target, whole, steps, count);
  }

  private addChange({ gains, biases }: Record<keyof Norm, number>, count: number): void {
    const { rows, change } = this.rooms;
    this.arena.kernels.addAndNormalise(
      rows,
      change,
      count,
      this.width,
      gains,
      biases,
      this.epsilon,
    );
  }
}

/** Copies the weights into the arena, and gives their addresses. */
function place(arena: Arena, { places, cases, norm, layers, outputs }: NetworkWeights) {
  const staging = new Scratch(arena);
  const packed = (affine: Affine) => new PackedMatrix(arena, staging, affine);
  const stored = ({ gains, biases }: Norm) => ({
    gains: arena.storeFloats(gains),
    biases: arena.storeFloats(biases),
  });
  return {
    places: arena.storeFloats(places),
    cases: arena.storeFloats(cases),
    norm: stored(norm),
    layers: layers.map((layer, index) => {
      const output = outputs.find((each) => each.layer === index + 1);
      return {
        queryKeyValue: packed(layer.queryKeyValue),
        mix: packed(layer.mix),
        mixNorm: stored(layer.mixNorm),
        widen: packed(layer.widen),
        narrow: packed(layer.narrow),
        narrowNorm: stored(layer.narrowNorm),
        output: output && {
          centres: arena.storeFloats(output.centres),
          scales: arena.storeFloats(output.scales),
        },
      };
    }),
  };
}
