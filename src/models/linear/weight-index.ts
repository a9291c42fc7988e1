import { Scratch, type Arena } from '../../lattice/arena';
import { DENSE } from '../../lattice/kernels';
import { expectIntact } from '../parameters';
import { rowLength, type WeightTable } from './weight-table';

const ROWS_AT_ONCE = 512;
/** A bucket is this many keys, then as many references. */
const BUCKET_KEYS = 8;

/** ⌊key × bucketCount / 2³²⌋, in halves that a double holds exactly. */
function bucketOf(key: number, bucketCount: number): number {
  const low = Math.floor(((key & 0xffff) * bucketCount) / 2 ** 16);
  return Math.floor(((key >>> 16) * bucketCount + low) / 2 ** 16);
}

/** A model's weights, laid out for the scoring kernels. */
export class WeightIndex {
  /** The size of a row of sums. */
  readonly rowBytes: number;
  private readonly unit: number;
  private readonly entries: number;
  private readonly filter: number;
  private readonly buckets: number;
  private readonly bucketCount: number;
  private readonly queueRoom: Scratch;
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
    this.bucketCount = Math.ceil((2 * table.keys.length + 1) / BUCKET_KEYS);
    this.filter = arena.allocate(4 * this.bucketCount);
    // Room for all keys to spill past the end; pages that stay untouched cost nothing.
    this.buckets = arena.allocate(8 * (BUCKET_KEYS * (this.bucketCount + 1) + table.keys.length));
    this.queueRoom = new Scratch(arena);
    this.prepare();
  }

  /** Adds the weights of `perRow` keys to each of `count` rows of sums. */
  add(rows: number, count: number, rowStep: number, keys: number, perRow: number): void {
    while (this.indexed.rows < this.table.keys.length) this.prepare();
    const queues = this.queueRoom.reserve(16 * count * perRow);
    this.arena.kernels.addFeatures(
      rows,
      count,
      rowStep,
      keys,
      perRow,
      this.filter,
      this.buckets,
      this.bucketCount,
      this.entries,
      this.tagCount,
      queues,
    );
  }

  /** Turns rows of sums into packed scores. */
  finish(scores: number, rows: number, count: number): void {
    this.arena.kernels.scaleSums(scores, rows, this.rowBytes, count, this.tagCount, this.unit);
  }

  /** Indexes some more rows; true once all are. `add` does what is left. */
  prepare(): boolean {
    const { tagCount, bucketCount } = this;
    const { keys, sizes, entries } = this.table;
    const slots = this.arena.i32.subarray(this.buckets >> 2);
    const filter = this.arena.i32.subarray(this.filter >> 2);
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
      const bucket = bucketOf(key, bucketCount);
      filter[bucket]! |= (1 << key) | (1 << (key >>> 5)) | (1 << (key >>> 10));
      let slot = 2 * BUCKET_KEYS * bucket;
      while (slots[slot + BUCKET_KEYS - 1] !== 0) slot += 2 * BUCKET_KEYS;
      while (slots[slot] !== 0) slot++;
      slots[slot] = key;
      slots[slot + BUCKET_KEYS] = (start << 5) | size;
      start = end;
    }
    expectIntact(isIntact, 'weights');
    this.indexed = { rows: lastRow, entries: start };
    return lastRow === keys.length;
  }
}
