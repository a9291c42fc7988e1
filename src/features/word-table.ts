import { detached } from '../base/memo';
import type { TokenRun } from '../text/segment';
import { hashText } from './hash';

/** The top byte of a key that is a hash; no key that spells its word out has it. */
const HASHED = 0xff << 24;
const KEY_BYTES = 8;
/** A character that a key cannot spell, and the byte that stands for one. */
const UNSPELLED = /[^ -~\n]/g;
const STAND_IN = '\x7f';
/** For each length of word, which bytes of a key's two halves it fills. */
const MASKS = new Int32Array(
  Uint8Array.from({ length: (KEY_BYTES + 1) * KEY_BYTES }, (_, at) =>
    at % KEY_BYTES < Math.floor(at / KEY_BYTES) ? 0xff : 0,
  ).buffer,
);
const encoder = new TextEncoder();
const bytes = new Uint8Array(1 << 15);
const view = new DataView(bytes.buffer);

/**
 * Numbers words in order of arrival, straight from the text that they stand in. Up to eight ASCII
 * characters are their own key, so most words are found without touching a string.
 */
export class WordTable {
  readonly words: string[] = [];
  /** Open addressing: the two halves of a key, then its word's number plus one. */
  private readonly slots: Int32Array;
  private readonly shift: number;

  /** The caller clears the table before it holds more than `capacity` words. */
  constructor(readonly capacity: number) {
    const bits = Math.ceil(Math.log2(capacity * 1.5 + 1));
    this.shift = 32 - bits;
    this.slots = new Int32Array(3 << bits);
  }

  intern(text: string, start: number, end: number): number {
    let low = 0;
    let high = 0;
    let isSpelled = end - start <= KEY_BYTES;
    for (let i = 0; isSpelled && i < end - start; i++) {
      const code = text.charCodeAt(start + i);
      isSpelled = code >= 32 && code < 127;
      if (i < 4) low |= code << (8 * i);
      else high |= code << (8 * (i - 4));
    }
    return isSpelled
      ? this.find(low, high, text, start, end)
      : this.find(hashText(text, start, end), HASHED, text, start, end);
  }

  /** Does what `intern` would for each token, but reads its key from a copy of the text in bytes. */
  internAll({ text, starts, ends, first, length }: TokenRun, ids: Int32Array): void {
    const from = starts[first]!;
    const to = Math.min(ends[first + length - 1]!, from + bytes.length - KEY_BYTES);
    encoder.encodeInto(text.slice(from, to).replace(UNSPELLED, STAND_IN), bytes);
    for (let i = 0; i < length; i++) {
      const start = starts[first + i]!;
      const end = ends[first + i]!;
      let low = 0;
      let high = HASHED;
      if (end - start <= KEY_BYTES && end <= to) {
        low = view.getInt32(start - from, true) & MASKS[2 * (end - start)]!;
        high = view.getInt32(start - from + 4, true) & MASKS[2 * (end - start) + 1]!;
      }
      // Adding one to a stand-in sets its top bit.
      const isSpelled = (((low + 0x01010101) | (high + 0x01010101) | high) & 0x80808080) === 0;
      ids[i] = isSpelled ? this.find(low, high, text, start, end) : this.intern(text, start, end);
    }
  }

  clear(): void {
    this.words.length = 0;
    this.slots.fill(0);
  }

  private find(low: number, high: number, text: string, start: number, end: number): number {
    const { slots } = this;
    let slot = 3 * (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift);
    for (; slots[slot + 2] !== 0; slot = slot + 3 === slots.length ? 0 : slot + 3) {
      if (slots[slot] !== low || slots[slot + 1] !== high) continue;
      const id = slots[slot + 2]! - 1;
      if (high !== HASHED || standsAt(this.words[id]!, text, start, end)) return id;
    }
    slots[slot] = low;
    slots[slot + 1] = high;
    return (slots[slot + 2] = this.words.push(detached(text.slice(start, end)))) - 1;
  }
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let i = 0; i < word.length; i++)
    if (word.charCodeAt(i) !== text.charCodeAt(start + i)) return false;
  return true;
}
