/** From a word's length and three of its letters, in any ASCII case. The kernel `addPlainTokens` hashes alike. */
function hashOf(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start) | 32;
  const middle = text.charCodeAt((start + end) >> 1) | 32;
  return (((end - start) * 33 + first) * 33 + middle) * 33 + (text.charCodeAt(end - 1) | 32);
}

/** Words in any case, looked up by their place in a text, without making a string. */
export class WordSet {
  /** An open-addressed table of the words, by their hashes. */
  private readonly slots: (string | undefined)[];
  /** The hash of each slot's word, or 0. */
  readonly hashes: Int32Array;
  private readonly longest: number;

  /** @param list lower-case ASCII words, separated by white space */
  constructor(readonly list: string) {
    const words = list.trim().split(/\s+/);
    this.longest = Math.max(...words.map((word) => word.length));
    this.slots = new Array<undefined>(16 << Math.ceil(Math.log2(words.length))).fill(undefined);
    this.hashes = new Int32Array(this.slots.length);
    for (const word of words) {
      const hash = hashOf(word, 0, word.length);
      let slot = hash & (this.slots.length - 1);
      while (this.slots[slot] !== undefined) slot = (slot + 1) & (this.slots.length - 1);
      this.slots[slot] = word;
      this.hashes[slot] = hash;
    }
  }

  has(text: string, start: number, end: number): boolean {
    if (end <= start || end - start > this.longest) return false;
    const { slots } = this;
    let slot = hashOf(text, start, end) & (slots.length - 1);
    for (let word; (word = slots[slot]) !== undefined; slot = (slot + 1) & (slots.length - 1)) {
      if (word.length === end - start && spells(text, start, word)) return true;
    }
    return false;
  }
}

function spells(text: string, start: number, word: string): boolean {
  for (let index = 0; index < word.length; index++) {
    const code = text.charCodeAt(start + index);
    if ((code >= 65 && code <= 90 ? code + 32 : code) !== word.charCodeAt(index)) return false;
  }
  return true;
}
