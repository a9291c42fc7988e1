/** Words in any case, looked up by their place in a text. Nearly every miss makes no string. */
export class WordSet {
  private readonly words: ReadonlySet<string>;
  private readonly signatures = new Uint8Array(SIGNATURES);

  /** @param list lower-case ASCII words, separated by white space */
  constructor(list: string) {
    this.words = new Set(list.trim().split(/\s+/));
    for (const word of this.words) this.signatures[signature(word, 0, word.length)] = 1;
  }

  has(text: string, start: number, end: number): boolean {
    return (
      end > start &&
      this.signatures[signature(text, start, end)] === 1 &&
      this.words.has(text.slice(start, end).toLowerCase())
    );
  }
}

const SIGNATURES = 8192;

/** Mixes the length with the first, middle and last letters, whose low five bits ignore case. */
function signature(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start) & 31;
  const middle = text.charCodeAt((start + end) >> 1) & 31;
  const last = text.charCodeAt(end - 1) & 31;
  return (first * 1021 + middle * 199 + last * 29 + (end - start) * 3571) & (SIGNATURES - 1);
}
