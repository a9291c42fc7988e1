import { detached } from '../base/memo';
import { type Arena, Scratch } from '../kernels/arena';
import { WORD_SLOT_BITS, WORD_SLOT_BYTES } from '../kernels/assembly/token-layout';
import { storeText, textBytesFor } from '../kernels/text';
import type { TokenRun } from '../text/segmentation';

const SLOTS_BYTES = WORD_SLOT_BYTES << WORD_SLOT_BITS;

/** Numbers words in order of arrival. A kernel finds the frequent ones straight in their text. */
export class WordTable {
  readonly words: string[] = [];
  private readonly ids = new Map<string, number>();
  private readonly slots: number;
  private areSlotsCurrent = false;
  private readonly room: Scratch;

  constructor(private readonly arena: Arena) {
    this.slots = arena.allocate(SLOTS_BYTES);
    this.room = new Scratch(arena);
  }

  intern(word: string): number {
    let id = this.ids.get(word);
    if (id === undefined) {
      const own = detached(word);
      this.ids.set(own, (id = this.words.push(own) - 1));
    }
    return id;
  }

  /** Does what `intern` would for each token, and writes the numbers from the address `ids` on. */
  internAll({ text, starts, ends, first, length }: TokenRun, ids: number): void {
    const { arena, slots } = this;
    const origin = starts[first]!;
    const stretch = text.slice(origin, ends[first + length - 1]);
    const misses = this.room.reserve(16 * length + textBytesFor(stretch.length));
    const offsets = misses + 8 * length;
    const { i32, kernels } = arena;
    if (!this.areSlotsCurrent) i32.fill(0, slots >> 2, (slots + SLOTS_BYTES) >> 2);
    this.areSlotsCurrent = true;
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
      slots,
      misses,
    );
    for (let at = misses >> 2, end = at + 2 * count; at < end; at += 2) {
      const token = first + i32[at]!;
      i32[at] = this.intern(text.slice(starts[token], ends[token]));
    }
    kernels.settleWords(ids, length, misses, count);
  }

  clear(): void {
    this.words.length = 0;
    this.ids.clear();
    this.areSlotsCurrent = false;
  }
}
