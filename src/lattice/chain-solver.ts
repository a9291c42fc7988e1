import { Arena, Scratch } from '../kernels/arena';
import { strideOf } from '../kernels/kernels';
import type { Chain, Scores } from './lattice';

export interface Posterior {
  logZ: number;
  /** `marginals[position * tagCount + tag]` */
  marginals: Float32Array;
}

/**
 * Runs the SIMD kernels on the lattices that share one chain. A result is a view of the solver's
 * memory, valid until it is given another lattice.
 */
export class ChainSolver {
  private readonly arena = new Arena();
  private readonly packed = new Scratch(this.arena);
  private readonly cells = new Scratch(this.arena);
  private readonly path = new Scratch(this.arena);
  private readonly results = new Scratch(this.arena);
  private readonly scratch = new Scratch(this.arena);
  private readonly tagCount: number;
  private readonly rowBytes: number;
  private readonly scores: number;
  private readonly factors: number;
  private readonly counts: number;
  /** A tag this far behind the leader loses to it whatever comes next, so the beam is exact. */
  private readonly beam: number;
  private readonly floor: number;
  private factorTemperature = NaN;
  private factorShift = 0;

  constructor({ start, next, stop, isSparse }: Chain) {
    this.floor = isSparse ? 1e-30 : 0;
    const tagCount = (this.tagCount = start.length);
    this.rowBytes = strideOf(tagCount) * 4;
    const bytes = (tagCount + 2) * this.rowBytes;
    this.scores = this.arena.allocate(bytes);
    this.factors = this.arena.allocate(bytes);
    this.counts = this.arena.allocate(bytes);
    this.load(this.scores, next, tagCount);
    this.load(this.scores + tagCount * this.rowBytes, start, 1);
    this.load(this.scores + (tagCount + 1) * this.rowBytes, stop, 1);
    this.beam = widestSpread(next, tagCount) + 1e-3;
  }

  /** The best path; nothing where every path is forbidden. */
  viterbi(emissions: Scores, length: number): Int32Array | undefined {
    const { arena, tagCount } = this;
    const { cells, path, scratch } = this.roomsFor(emissions, length);
    if (!arena.kernels.viterbi(cells, length, this.scores, tagCount, this.beam, scratch, path))
      return;
    return arena.i32.subarray(path >> 2, (path >> 2) + length);
  }

  /**
   * The best paths of sentences whose emissions follow one another. `ends` count tokens
   * from `first` before those. The path of a sentence that has none starts with -1.
   */
  viterbiEach(emissions: Scores, first: number, ends: Int32Array): Int32Array {
    const { arena, tagCount, rowBytes } = this;
    const length = emissions.length / tagCount;
    const paths = this.path.reserve(4 * (length + ends.length));
    const packed = this.packed.reserve(4 * emissions.length);
    const cells = this.cells.reserve(length * rowBytes);
    const scratch = this.scratch.reserve(4 * rowBytes);
    arena.f32.set(emissions, packed >> 2);
    arena.i32.set(ends, (paths >> 2) + length);
    arena.kernels.viterbiEach(
      packed,
      first,
      paths + 4 * length,
      ends.length,
      cells,
      this.scores,
      tagCount,
      this.beam,
      scratch,
      paths,
    );
    return arena.i32.slice(paths >> 2, (paths >> 2) + length);
  }

  /**
   * Gives nothing where single precision is not enough. Adds the expected transitions to
   * `transitionCounts`: rows of `tagCount`, for each previous tag, then start, then stop.
   */
  forwardBackward(
    emissions: Scores,
    length: number,
    temperature: number,
    transitionCounts?: Float64Array,
  ): Posterior | undefined {
    const { arena, tagCount, rowBytes } = this;
    const chainBytes = (tagCount + 2) * rowBytes;
    if (temperature !== this.factorTemperature) {
      this.factorShift = arena.kernels.exponentiate(
        this.factors,
        this.scores,
        chainBytes,
        1 / temperature,
      );
      this.factorTemperature = temperature;
    }
    const { cells, rows, scratch } = this.roomsFor(emissions, length);
    if (transitionCounts) arena.floats(this.counts, chainBytes / 4).fill(0);
    const counts = transitionCounts ? this.counts : 0;
    const logZ = arena.kernels.forwardBackward(
      cells,
      length,
      this.factors,
      tagCount,
      1 / temperature,
      this.floor,
      rows,
      counts,
      1,
      scratch,
    );
    if (Number.isNaN(logZ)) return;
    if (transitionCounts) this.addPacked(transitionCounts, this.counts, tagCount + 2);
    arena.kernels.packRows(rows, length, tagCount);
    const marginals = arena.floats(rows, length * tagCount);
    return { logZ: logZ + (length + 1) * this.factorShift, marginals };
  }

  /** Loads the emissions, with room for both kernels, so that neither moves the other's result. */
  private roomsFor(emissions: Scores, length: number) {
    const { rowBytes } = this;
    return {
      path: this.path.reserve(length * 4),
      rows: this.results.reserve(length * rowBytes),
      scratch: this.scratch.reserve(length * 4 + 4 * rowBytes),
      cells: this.load(this.cells.reserve(length * rowBytes), emissions, length),
    };
  }

  private load(target: number, scores: Scores, rowCount: number): number {
    const packed = this.packed.reserve(scores.length * 4);
    this.arena.f32.set(scores, packed >> 2);
    this.arena.kernels.padRows(target, packed, rowCount, this.tagCount);
    return target;
  }

  private addPacked(target: Scores, rows: number, rowCount: number): void {
    const { f32 } = this.arena;
    for (let row = 0, at = 0; row < rowCount; row++) {
      const source = (rows + row * this.rowBytes) >> 2;
      for (let tag = 0; tag < this.tagCount; tag++) target[at++]! += f32[source + tag]!;
    }
  }
}

/** The most by which the choice of previous tag can change the score of reaching a tag. */
function widestSpread(next: Scores, tagCount: number): number {
  let widest = 0;
  for (let tag = 0; tag < tagCount; tag++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = tag; at < next.length; at += tagCount) {
      low = Math.min(low, next[at]!);
      high = Math.max(high, next[at]!);
    }
    if (high > low) widest = Math.max(widest, high - low);
  }
  return widest;
}

const solvers = new WeakMap<Chain, ChainSolver>();

export function solverFor(chain: Chain): ChainSolver {
  let solver = solvers.get(chain);
  if (!solver) solvers.set(chain, (solver = new ChainSolver(chain)));
  return solver;
}
