import type { Arena } from '../../lattice/arena';
import { DENSE } from '../../lattice/kernels';
import { expectIntact } from '../parameters';
import { forEachRow, rowLength, type WeightTable } from './weight-table';

/** A model's weights, laid out for the scoring kernels. */
export class WeightIndex {
  /** The size of a row of sums. */
  readonly rowBytes: number;
  private readonly unit: number;
  private readonly entries: number;
  private readonly slots: number;
  private readonly slotMask: number;

  constructor(
    private readonly arena: Arena,
    table: WeightTable,
    private readonly tagCount: number,
  ) {
    this.unit = table.unit;
    this.rowBytes = 16 * Math.ceil(tagCount / 8);
    this.entries = arena.allocate(table.entries.byteLength);
    arena.i16.set(table.entries, this.entries >> 1);
    this.slotMask = 2 ** Math.ceil(Math.log2(2 * table.keys.length + 2)) - 1;
    this.slots = arena.allocate(8 * (this.slotMask + 1));
    this.index(table);
  }

  /** Adds the weights of `perRow` keys, which it overwrites, to each of `count` rows of sums. */
  add(rows: number, count: number, rowStep: number, keys: number, perRow: number): void {
    const { kernels } = this.arena;
    kernels.findRows(keys, count * perRow, this.slots, this.slotMask, this.entries);
    kernels.addFeatures(rows, count, rowStep, keys, perRow, this.entries, this.tagCount);
  }

  /** Turns rows of sums into packed scores. */
  finish(scores: number, rows: number, count: number): void {
    this.arena.kernels.scaleSums(scores, rows, this.rowBytes, count, this.tagCount, this.unit);
  }

  private index(table: WeightTable): void {
    const { tagCount, slotMask } = this;
    const { entries } = table;
    const slots = this.arena.i32.subarray(this.slots >> 2);
    let isIntact = entries.length < 2 ** 27;
    forEachRow(table, tagCount, (key, start, size) => {
      const end = start + rowLength(size, tagCount);
      isIntact &&= key !== 0 && size <= DENSE && end <= entries.length;
      for (let at = start; size < DENSE && at < end; at += 2)
        isIntact &&= entries[at]! >>> 0 < tagCount;
      let slot = key & slotMask;
      while (slots[2 * slot] !== 0) slot = (slot + 1) & slotMask;
      slots[2 * slot] = key;
      slots[2 * slot + 1] = (start << 5) | size;
    });
    expectIntact(isIntact, 'weights');
  }
}
