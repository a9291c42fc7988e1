import { Scratch, type Arena } from '../../kernels/arena';
import { expectIntact } from '../parameters';
import type { WeightTable } from './weight-table';

const ROWS_AT_ONCE = 4096;
/** Enough for cache misses to overlap, and few enough for their lines to stay in the nearest cache. */
const KEYS_AT_ONCE = 512;
/** A bucket is this many keys, then as many references. */
const BUCKET_KEYS = 8;
/** Fuller buckets spill more often, and emptier ones outgrow the cache. */
const KEYS_PER_BUCKET = 5;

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
    this.bucketCount = Math.ceil((table.keys.length + 1) / KEYS_PER_BUCKET);
    this.filter = arena.allocate(4 * this.bucketCount);
    // Room for all keys to spill past the end; pages that stay untouched cost nothing.
    this.buckets = arena.allocate(8 * (BUCKET_KEYS * (this.bucketCount + 1) + table.keys.length));
    // A fresh page that is read before it is written costs two faults.
    arena.i32.fill(0, this.buckets >> 2, (this.buckets >> 2) + 2 * BUCKET_KEYS * this.bucketCount);
    this.queueRoom = new Scratch(arena);
    this.prepare();
  }

  /** About how much of an arena a table takes: a bucket and a filter's word for every few keys, and room for all to spill. */
  static bytesFor({ entries, keys }: WeightTable): number {
    return entries.byteLength + 22 * keys.length;
  }

  /** Adds the weights of `perRow` keys to each of `count` rows of sums. */
  add(rows: number, count: number, rowStep: number, keys: number, perRow: number): void {
    while (this.indexed.rows < this.table.keys.length) this.prepare();
    const atOnce = Math.ceil(KEYS_AT_ONCE / Math.max(1, perRow));
    const queues = this.queueRoom.reserve(16 * atOnce * perRow);
    for (let first = 0; first < count; first += atOnce) {
      this.arena.kernels.addFeatures(
        rows + first * rowStep,
        Math.min(atOnce, count - first),
        rowStep,
        keys + 4 * first * perRow,
        perRow,
        this.filter,
        this.buckets,
        this.bucketCount,
        this.entries,
        this.tagCount,
        queues,
      );
    }
  }

  /** Turns rows of sums into packed scores. */
  finish(scores: number, rows: number, count: number): void {
    this.arena.kernels.scaleSums(scores, rows, this.rowBytes, count, this.tagCount, this.unit);
  }

  /** Indexes some more rows; true once all are. `add` does what is left. */
  prepare(): boolean {
    const { arena } = this;
    const { keys, sizes, entries } = this.table;
    const from = this.indexed.rows;
    const to = Math.min(keys.length, from + ROWS_AT_ONCE);
    const room = this.queueRoom.reserve(5 * (to - from));
    arena.i32.set(keys.subarray(from, to), room >> 2);
    new Uint8Array(arena.i32.buffer).set(sizes.subarray(from, to), room + 4 * (to - from));
    const end = arena.kernels.indexRows(
      room,
      room + 4 * (to - from),
      to - from,
      this.filter,
      this.buckets,
      this.bucketCount,
      this.entries,
      this.indexed.entries,
      entries.length,
      this.tagCount,
    );
    expectIntact(end >= 0 && entries.length < 2 ** 27 && sizes.length === keys.length, 'weights');
    this.indexed = { rows: to, entries: end };
    return to === keys.length;
  }
}
