/** A document's text, without a copy of it all. A string is one too. */
export interface TextView {
  readonly length: number;
  slice(start: number, end: number): string;
}
