import type { Arena } from '../../../kernels/arena';
import { strideOf } from '../../../kernels/kernels';
import type { Pruning } from '../../../lattice/trellis';
import type { TagParts } from './tag-parts';

/** Sums scores of parts into a row of scores of tags. Tags that begin with the same parts share that work. */
export class PartSums {
  private readonly tagCount: number;
  private readonly nodeCount: number;
  private readonly nodes: number;
  private readonly leaves: number;
  private readonly sums: number;
  private readonly biases: number;
  private readonly zeros: number;
  private readonly listed: number;

  constructor(
    private readonly arena: Arena,
    { ofTags, biases }: TagParts,
  ) {
    const nodes = [0, 0];
    const known = new Map<string, number>();
    const childOf = (parent: number, part: number): number => {
      const key = `${parent} ${part}`;
      if (!known.has(key)) known.set(key, nodes.push(parent, part) / 2 - 1);
      return known.get(key)!;
    };
    this.tagCount = ofTags.length;
    this.leaves = arena.storeIntegers(ofTags.map((own) => own.reduce(childOf, 0)));
    this.nodeCount = nodes.length / 2;
    this.nodes = arena.storeIntegers(nodes);
    this.sums = arena.allocate(4 * this.nodeCount);
    this.biases = arena.storeFloats(biases);
    this.zeros = arena.allocate(4 * this.tagCount);
    this.listed = arena.allocate(4 * this.tagCount);
  }

  /** Room for so many rows of tags, whose padding is forbidden. */
  allocateRows(count: number): number {
    const size = count * strideOf(this.tagCount);
    const rows = this.arena.allocate(4 * size);
    this.arena.floats(rows, size).fill(-Infinity);
    return rows;
  }

  write(row: number, partScores: number, isBiased: boolean): void {
    const { nodes, nodeCount, leaves, tagCount, sums } = this;
    const initial = isBiased ? this.biases : this.zeros;
    this.arena.kernels.sumParts(row, initial, partScores, nodes, nodeCount, leaves, tagCount, sums);
  }

  /** The tags of a row that are worth a place in the lattice, best first. Valid until the next call. */
  shortlist(row: number, { beam, maxStates }: Pruning): Int32Array {
    const { arena, listed, tagCount } = this;
    const count = arena.kernels.shortlist(
      listed,
      row,
      tagCount,
      beam,
      Math.min(maxStates, tagCount),
    );
    return arena.i32.subarray(listed >> 2, (listed >> 2) + count);
  }
}
