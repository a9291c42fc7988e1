/** What the sentence splitter needs to know of a token. An ordinary one has none of these. */
export const ENDS_WITH_STOP = 1;
export const STARTS_LINE = 2;
export const STARTS_PARAGRAPH = 4;

function grown(array: Int32Array): Int32Array {
  const larger = new Int32Array(array.length * 2);
  larger.set(array);
  return larger;
}

/** Tokens as parallel arrays, of which the first `count` entries are in use. */
export class TokenList {
  starts: Int32Array;
  ends: Int32Array;
  flags: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.flags = new Int32Array(capacity);
  }

  add(start: number, end: number, flags: number): void {
    const index = this.count++;
    if (index === this.starts.length) this.grow();
    this.starts[index] = start;
    this.ends[index] = end;
    this.flags[index] = flags;
  }

  private grow(): void {
    this.starts = grown(this.starts);
    this.ends = grown(this.ends);
    this.flags = grown(this.flags);
  }
}
