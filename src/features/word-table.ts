import { detached } from '../base/memo';
import { type Arena, Scratch } from '../kernels/arena';
import { WORD_SLOT_BYTES } from '../kernels/assembly/token-layout';
import { storeText, textBytesFor } from '../kernels/text';
import type { TokenRun } from '../text/segmentation';

/** Numbers words in order of arrival. A kernel finds most of them straight in their text. */
export class WordTable {
  /** The words by their numbers. The first are `reserved`, which no word is mistaken for. */
  words: string[] = [];
  /** The caller makes room before the table would hold more words. */
  capacity = 0;
  /** The numbers of the words that the kernel has no key for. */
  private readonly others = new Map<string, number>();
  private slots = 0;
  private slotBits = 0;
  private readonly slotRoom: Scratch;
  private readonly room: Scratch;
  private offsets = new Int32Array(1);

  constructor(
    private readonly arena: Arena,
    private readonly reserved: readonly string[],
  ) {
    this.slotRoom = new Scratch(arena);
    this.room = new Scratch(arena);
  }

  /** Forgets all words, and makes room for so many. */
  clear(capacity: number): void {
    this.capacity = capacity;
    this.words = [...this.reserved];
    this.others.clear();
    this.slotBits = Math.ceil(Math.log2(1.5 * capacity));
    const bytes = WORD_SLOT_BYTES << this.slotBits;
    this.slots = this.slotRoom.reserve(bytes);
    this.arena.i8.fill(0, this.slots, this.slots + bytes);
  }

  /** Makes room for more words. Those that are there keep their numbers. */
  grow(capacity: number): void {
    const known = this.words.slice(this.reserved.length);
    this.clear(capacity);
    this.internWords(known);
  }

  /** Returns the address of the words' numbers, which are valid until the next call. */
  internWords(words: readonly string[]): number {
    const { length } = words;
    if (length >= this.offsets.length) this.offsets = new Int32Array(2 * length + 1);
    const { offsets } = this;
    for (let at = 0; at < length; at++) offsets[at + 1] = offsets[at]! + words[at]!.length;
    const text = words.join('');
    return this.internRun({ text, starts: offsets, ends: offsets.subarray(1), first: 0, length });
  }

  /** Likewise, for tokens in their text. */
  internRun({ text, starts, ends, first, length }: TokenRun): number {
    const { arena, words } = this;
    const origin = starts[first]!;
    const stretch = text.slice(origin, ends[first + length - 1]);
    const keys = this.room.reserve(36 * length + textBytesFor(stretch.length));
    const ids = keys + 16 * length;
    const misses = ids + 4 * length;
    const offsets = misses + 8 * length;
    const { i32, kernels } = arena;
    i32.set(starts.subarray(first, first + length), offsets >> 2);
    i32.set(ends.subarray(first, first + length), (offsets >> 2) + length);
    storeText(arena, offsets + 8 * length, stretch);
    const count = kernels.findWords(
      ids,
      offsets + 8 * length,
      origin,
      offsets,
      offsets + 4 * length,
      length,
      this.slots,
      this.slotBits,
      misses,
      keys,
    );
    for (let at = misses >> 2, end = at + 2 * count; at < end; at += 2) {
      const token = first + i32[at]!;
      const word = text.slice(starts[token], ends[token]);
      i32[at] = i32[at + 1] ? words.push(word) - 1 : this.numberOfOther(word);
    }
    kernels.settleWords(ids, length, misses, count);
    return ids;
  }

  private numberOfOther(word: string): number {
    let id = this.others.get(word);
    if (id === undefined) {
      const own = detached(word);
      this.others.set(own, (id = this.words.push(own) - 1));
    }
    return id;
  }
}
