import type { Arena } from '../../lattice/arena';
import { DENSE } from '../../lattice/kernels';
import { expectIntact } from '../parameters';
import { rowLength, type WeightTable } from './weight-table';

const ROWS_AT_ONCE = 512;

/** A model's weights, laid out for the scoring kernels. */
export class WeightIndex {
  /** The size of a row of sums. */
  readonly rowBytes: number;
  private readonly unit: number;
  private readonly entries: number;
  private readonly slots: number;
  private readonly slotMask: number;
  private indexed = { rows: 0, entries: 0 };

  constructor(
    private readonly arena: Arena,
    private readonly table: WeightTable,
    private readonly tagCount: number,
  ) {
    this.unit = table.unit;
    this.rowBytes = 16 * Math.ceil(tagCount / 8);
    this.entries = arena.allocate(table.entries.byteLength);
    arena.i16.set(table.entries, this.entries >> 1);
    this.slotMask = 2 ** Math.ceil(Math.log2(2 * table.keys.length + 2)) - 1;
    this.slots = arena.allocate(8 * (this.slotMask + 1));
    this.prepare();
  }

  /** Adds the weights of `perRow` keys, which it overwrites, to each of `count` rows of sums. */
  add(rows: number, count: number, rowStep: number, keys: number, perRow: number): void {
    while (this.indexed.rows < this.table.keys.length) this.prepare();
    const { kernels } = this.arena;
    kernels.findRows(keys, count * perRow, this.slots, this.slotMask, this.entries);
    kernels.addFeatures(rows, count, rowStep, keys, perRow, this.entries, this.tagCount);
  }

  /** Turns rows of sums into packed scores. */
  finish(scores: number, rows: number, count: number): void {
    this.arena.kernels.scaleSums(scores, rows, this.rowBytes, count, this.tagCount, this.unit);
  }

  /** Indexes some more rows; true once all are. `add` does what is left. */
  prepare(): boolean {
    const { tagCount, slotMask } = this;
    const { keys, sizes, entries } = this.table;
    const slots = this.arena.i32.subarray(this.slots >> 2);
    const lastRow = Math.min(keys.length, this.indexed.rows + ROWS_AT_ONCE);
    let isIntact = entries.length < 2 ** 27;
    let start = this.indexed.entries;
    for (let row = this.indexed.rows; row < lastRow; row++) {
      const key = keys[row]!;
      const size = sizes[row]!;
      const end = start + rowLength(size, tagCount);
      isIntact &&= key !== 0 && size <= DENSE && end <= entries.length;
      for (let at = start; size < DENSE && at < end; at += 2)
        isIntact &&= entries[at]! >>> 0 < tagCount;
      let slot = key & slotMask;
      while (slots[2 * slot] !== 0) slot = (slot + 1) & slotMask;
      slots[2 * slot] = key;
      slots[2 * slot + 1] = (start << 5) | size;
      start = end;
    }
    expectIntact(isIntact, 'weights');
    this.indexed = { rows: lastRow, entries: start };
    return lastRow === keys.length;
  }
}
