import type { Range } from '../../base/range';

/** A change of a document, as VS Code reports it. */
export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

const SEPARATOR = /[\s|,;]/;

/**
 * Moves a word or a tag along with a change. It takes in what is typed over it or onto its ends, so
 * that it can be told from its text whether it has been edited, or the edit has been undone.
 */
export function follow(stretch: Range, { rangeOffset, rangeLength, text }: Change): void {
  const { start, end } = stretch;
  const [from, to] = [rangeOffset, rangeOffset + rangeLength];
  const growth = text.length - rangeLength;
  const joins = (character: string | undefined) =>
    start === end || (character !== undefined && !SEPARATOR.test(character));
  if (from > end || (from === end && !joins(text[0]))) return;
  if (to < start || (to === start && !joins(text.at(-1)))) {
    stretch.start += growth;
    stretch.end += growth;
    return;
  }
  stretch.start = Math.min(start, from);
  stretch.end = Math.max(end, to) + growth;
}
