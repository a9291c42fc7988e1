import { DENSE } from '../../kernels/assembly/row-size';

/**
 * Quantised weights, a row for each feature key. A dense row is a weight for each tag, padded to
 * an even length; a sparse one is (tag, weight) pairs. `sizes` has a row's number of pairs, or DENSE.
 */
export interface WeightTable {
  keys: Int32Array;
  sizes: Uint8Array;
  entries: Int16Array;
  /** What one step of a stored weight is worth. */
  unit: number;
}

/** The number of i16 in a row. */
function rowLength(size: number, tagCount: number): number {
  return size === DENSE ? tagCount + (tagCount & 1) : 2 * size;
}

/** Collects rows entry by entry; entries and rows that round to nothing are left out. */
export class WeightTableBuilder {
  private readonly keys: Int32Array;
  private readonly sizes: Uint8Array;
  private entries = new Int16Array(1 << 16);
  private rowCount = 0;
  private used = 0;
  private pending = 0;
  private readonly row: Int16Array;
  private readonly stride: number;

  constructor(
    maxRows: number,
    tagCount: number,
    private readonly unit: number,
  ) {
    this.keys = new Int32Array(maxRows);
    this.sizes = new Uint8Array(maxRows);
    this.row = new Int16Array(2 * tagCount);
    this.stride = rowLength(DENSE, tagCount);
  }

  add(tag: number, weight: number): void {
    const steps = Math.round(weight / this.unit);
    if (steps === 0) return;
    this.row[this.pending++] = tag;
    this.row[this.pending++] = Math.max(-32_767, Math.min(32_767, steps));
  }

  endRow(key: number): void {
    const { row, pending, stride } = this;
    if (pending === 0) return;
    const isDense = pending > Math.max(2, stride / 2) || pending / 2 >= DENSE;
    const start = this.begin(key, isDense ? DENSE : pending / 2);
    const { entries } = this;
    if (isDense) for (let i = 0; i < pending; i += 2) entries[start + row[i]!] = row[i + 1]!;
    else for (let i = 0; i < pending; i++) entries[start + i] = row[i]!;
    this.pending = 0;
  }

  /** Takes over a row of `length` values that is in this table's units, and has none of its later tags. */
  copyRow(key: number, size: number, source: Int16Array, from: number, length: number): void {
    const start = this.begin(key, size);
    for (let i = 0; i < length; i++) this.entries[start + i] = source[from + i]!;
  }

  build(): WeightTable {
    return {
      keys: this.keys.slice(0, this.rowCount),
      sizes: this.sizes.slice(0, this.rowCount),
      entries: this.entries.slice(0, this.used),
      unit: this.unit,
    };
  }

  /** Makes room for a row, and returns where it starts. */
  private begin(key: number, size: number): number {
    const start = this.used;
    this.used += size === DENSE ? this.stride : 2 * size;
    if (this.used > this.entries.length) {
      const grown = new Int16Array(this.entries.length * 2);
      grown.set(this.entries);
      this.entries = grown;
    }
    this.keys[this.rowCount] = key;
    this.sizes[this.rowCount++] = size;
    return start;
  }
}

/** The sum of two tables, in the units of the first, whose tags are the first of the second's. */
export function addTables(
  base: WeightTable,
  baseTagCount: number,
  change: WeightTable,
  tagCount: number,
): WeightTable {
  const builder = new WeightTableBuilder(
    base.keys.length + change.keys.length,
    tagCount,
    base.unit,
  );
  const row = new Float64Array(tagCount);
  const addRow = (
    { entries, unit }: WeightTable,
    start: number,
    size: number,
    tags: number,
  ): void => {
    if (size === DENSE)
      for (let tag = 0; tag < tags; tag++) row[tag]! += entries[start + tag]! * unit;
    else
      for (let at = start; at < start + 2 * size; at += 2)
        row[entries[at]!]! += entries[at + 1]! * unit;
  };
  const endRow = (key: number): void => {
    for (let tag = 0; tag < tagCount; tag++) if (row[tag] !== 0) builder.add(tag, row[tag]!);
    builder.endRow(key);
    row.fill(0);
  };

  const changes = new Map<number, { start: number; size: number }>();
  forEachRow(change, tagCount, (key, start, size) => changes.set(key, { start, size }));
  forEachRow(base, baseTagCount, (key, start, size) => {
    const changed = changes.get(key);
    if (!changed)
      return builder.copyRow(key, size, base.entries, start, rowLength(size, baseTagCount));
    addRow(base, start, size, baseTagCount);
    addRow(change, changed.start, changed.size, tagCount);
    changes.delete(key);
    endRow(key);
  });
  for (const [key, { start, size }] of changes) {
    addRow(change, start, size, tagCount);
    endRow(key);
  }
  return builder.build();
}

function forEachRow(
  { keys, sizes }: WeightTable,
  tagCount: number,
  visit: (key: number, start: number, size: number) => void,
): void {
  for (let row = 0, start = 0; row < keys.length; start += rowLength(sizes[row++]!, tagCount)) {
    visit(keys[row]!, start, sizes[row]!);
  }
}
