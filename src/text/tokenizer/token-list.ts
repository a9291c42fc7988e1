import { once } from '../../base/memo';
import { Arena } from '../../kernels/arena';
import { storeText, textBytesFor } from '../../kernels/text';
import { MAX_TOKEN_LENGTH } from '../limits';
import { FUSED_WORDS, MAY_OWN_PERIOD, PREFIXES } from './english';
import type { WordSet } from './word-set';

export { ENDS_WITH_STOP, STARTS_LINE, STARTS_PARAGRAPH } from '../../kernels/assembly/token-flags';

/** A longer text gets a list of its own, so that the memory is given back. */
const SHARED_LENGTH = 2 ** 17;
const SETS_BYTES = 2 ** 16;

/** A text's tokens as parallel arrays, of which the first `count` entries are in use. A kernel shares them. */
export class TokenList {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly flags: Int32Array;
  private readonly arena: Arena;
  /** Addresses. */
  private readonly text: number;
  private readonly tokens: number;
  private readonly fused: number;
  private readonly abbreviations: number;
  private readonly prefixes: number;
  private length = 0;

  /** @param capacity the length of the longest text, which has at most as many tokens */
  constructor(private readonly capacity: number) {
    const arena = (this.arena = new Arena(textBytesFor(capacity) + 12 * capacity + SETS_BYTES));
    this.text = arena.allocate(textBytesFor(capacity));
    this.tokens = arena.allocate(4 + 12 * capacity);
    this.fused = this.stored(FUSED_WORDS);
    this.abbreviations = this.stored(MAY_OWN_PERIOD);
    this.prefixes = this.stored(PREFIXES);
    const { buffer } = arena.i32;
    this.starts = new Int32Array(buffer, this.tokens + 4, capacity);
    this.ends = new Int32Array(buffer, this.tokens + 4 + 4 * capacity, capacity);
    this.flags = new Int32Array(buffer, this.tokens + 4 + 8 * capacity, capacity);
  }

  /** An empty list for a text, which is valid until the next is asked for. */
  static for(text: string): TokenList {
    const list = text.length > SHARED_LENGTH ? new TokenList(text.length) : shared();
    storeText(list.arena, list.text, text);
    list.length = text.length;
    list.arena.i32[list.tokens >> 2] = 0;
    return list;
  }

  get count(): number {
    return this.arena.i32[this.tokens >> 2]!;
  }

  add(start: number, end: number, flags: number): void {
    const index = this.arena.i32[this.tokens >> 2]!++;
    this.starts[index] = start;
    this.ends[index] = end;
    this.flags[index] = flags;
  }

  /** Adds the plain words and marks from an offset on, and returns where they end. */
  addPlain(from: number): number {
    return this.arena.kernels.addPlainTokens(
      this.text,
      this.length,
      from,
      MAX_TOKEN_LENGTH,
      this.fused,
      this.abbreviations,
      this.prefixes,
      this.tokens,
      this.capacity,
    );
  }

  private stored({ hashes }: WordSet): number {
    const address = this.arena.allocate(4 + hashes.byteLength);
    this.arena.i32[address >> 2] = hashes.length - 1;
    this.arena.i32.set(hashes, (address >> 2) + 1);
    return address;
  }
}

const shared = once(() => new TokenList(SHARED_LENGTH));
