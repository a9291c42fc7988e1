import { detached } from '../base/memo';
import type { TokenRun } from '../text/segmentation';
import { hashText } from './hash';

/**
 * Marks a key that is a hash, in its third integer. No key that spells its word out has these bits.
 */
const HASHED = 0xff << 24;
const KEY_BYTES = 12;
/** Integers in a slot: the three of a key, then its word's number plus one. */
const SLOT = 4;
/** A character that a key cannot spell, and the byte that stands for one. */
const UNSPELLED = /[^ -~\n]/g;
const STAND_IN = '\x7f';
/** For each length of word, which bytes of a key it fills. */
const MASKS = new Int32Array(
  Uint8Array.from({ length: (KEY_BYTES + 1) * KEY_BYTES }, (_, at) =>
    at % KEY_BYTES < Math.floor(at / KEY_BYTES) ? 0xff : 0,
  ).buffer,
);
const encoder = new TextEncoder();
const bytes = new Uint8Array(1 << 15);
const view = new DataView(bytes.buffer);

/**
 * Numbers words in order of arrival, straight from the text that they stand in. Up to twelve ASCII
 * characters are their own key, so nearly all words are found without touching a string.
 */
export class WordTable {
  readonly words: string[] = [];
  /** Open addressing. */
  private readonly slots: Int32Array;
  private readonly shift: number;

  /** The caller clears the table before it holds more than `capacity` words. */
  constructor(readonly capacity: number) {
    const bits = Math.ceil(Math.log2(capacity * 1.5 + 1));
    this.shift = 32 - bits;
    this.slots = new Int32Array(SLOT << bits);
  }

  intern(text: string, start: number, end: number): number {
    let a = 0;
    let b = 0;
    let c = 0;
    let isSpelled = end - start <= KEY_BYTES;
    for (let i = 0; isSpelled && i < end - start; i++) {
      const code = text.charCodeAt(start + i);
      isSpelled = code >= 32 && code < 127;
      // A shift counts modulo 32.
      if (i < 4) a |= code << (8 * i);
      else if (i < 8) b |= code << (8 * i);
      else c |= code << (8 * i);
    }
    return isSpelled
      ? this.find(a, b, c, text, start, end)
      : this.find(hashText(text, start, end), 0, HASHED, text, start, end);
  }

  /** Does what `intern` would for each token, but reads its key from a copy of the text in bytes. */
  internAll({ text, starts, ends, first, length }: TokenRun, ids: Int32Array): void {
    const from = starts[first]!;
    const to = Math.min(ends[first + length - 1]!, from + bytes.length - KEY_BYTES);
    encoder.encodeInto(text.slice(from, to).replace(UNSPELLED, STAND_IN), bytes);
    for (let i = 0; i < length; i++) {
      const start = starts[first + i]!;
      const end = ends[first + i]!;
      let a = 0;
      let b = 0;
      let c = HASHED;
      if (end - start <= KEY_BYTES && end <= to) {
        const masks = 3 * (end - start);
        a = view.getInt32(start - from, true) & MASKS[masks]!;
        b = view.getInt32(start - from + 4, true) & MASKS[masks + 1]!;
        c = view.getInt32(start - from + 8, true) & MASKS[masks + 2]!;
      }
      // Adding one to a stand-in sets its top bit.
      const tops = ((a + 0x01010101) | (b + 0x01010101) | (c + 0x01010101) | c) & 0x80808080;
      ids[i] = tops === 0 ? this.find(a, b, c, text, start, end) : this.intern(text, start, end);
    }
  }

  clear(): void {
    this.words.length = 0;
    this.slots.fill(0);
  }

  private find(a: number, b: number, c: number, text: string, start: number, end: number): number {
    const { slots } = this;
    const mixed = a ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    let slot = SLOT * (Math.imul(mixed, 0x9e3779b1) >>> this.shift);
    for (; slots[slot + 3] !== 0; slot = (slot + SLOT) & (slots.length - 1)) {
      if (((slots[slot]! ^ a) | (slots[slot + 1]! ^ b) | (slots[slot + 2]! ^ c)) !== 0) continue;
      const id = slots[slot + 3]! - 1;
      if (c !== HASHED || standsAt(this.words[id]!, text, start, end)) return id;
    }
    slots[slot] = a;
    slots[slot + 1] = b;
    slots[slot + 2] = c;
    return (slots[slot + 3] = this.words.push(detached(text.slice(start, end)))) - 1;
  }
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let i = 0; i < word.length; i++)
    if (word.charCodeAt(i) !== text.charCodeAt(start + i)) return false;
  return true;
}
