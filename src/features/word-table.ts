import { detached } from '../base/memo';
import { hashText } from './hash';

/** Numbers words in order of arrival, straight from the text that they stand in. */
export class WordTable {
  readonly words: string[] = [];
  /** Open addressing: a hash, then its word's number. */
  private readonly slots: Int32Array;

  /** The caller clears the table before it holds more than `capacity` words. */
  constructor(readonly capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(capacity * 4)));
  }

  intern(text: string, start: number, end: number): number {
    const { slots, words } = this;
    const hash = hashText(text, start, end);
    const mask = slots.length - 2;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 2) & mask) {
      if (slots[slot] === 0) {
        slots[slot] = hash;
        slots[slot + 1] = words.length;
        return words.push(detached(text.slice(start, end))) - 1;
      }
      if (slots[slot] !== hash) continue;
      const id = slots[slot + 1]!;
      if (standsAt(words[id]!, text, start, end)) return id;
    }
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
