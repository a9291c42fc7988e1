import { detached } from '../base/memo';
import { hashText } from './hash';

/** The top byte of a key that is a hash; no key that spells its word out has it. */
const HASHED = 0xff << 24;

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
    const { slots } = this;
    let low = 0;
    let high = 0;
    let codes = end - start > 8 ? 128 : 0;
    for (let at = start; at < end && codes < 128; at++) {
      const code = text.charCodeAt(at);
      codes |= code || 128;
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | code;
    }
    const isHashed = codes >= 128;
    if (isHashed) {
      low = hashText(text, start, end);
      high = HASHED;
    }
    let slot = 3 * (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> this.shift);
    for (; slots[slot + 2] !== 0; slot = slot + 3 === slots.length ? 0 : slot + 3) {
      if (slots[slot] !== low || slots[slot + 1] !== high) continue;
      const id = slots[slot + 2]! - 1;
      if (!isHashed || standsAt(this.words[id]!, text, start, end)) return id;
    }
    slots[slot] = low;
    slots[slot + 1] = high;
    return (slots[slot + 2] = this.words.push(detached(text.slice(start, end)))) - 1;
  }

  clear(): void {
    this.words.length = 0;
    this.slots.fill(0);
  }
}

function standsAt(word: string, text: string, start: number, end: number): boolean {
  if (word.length !== end - start) return false;
  for (let i = 0; i < word.length; i++)
    if (word.charCodeAt(i) !== text.charCodeAt(start + i)) return false;
  return true;
}
