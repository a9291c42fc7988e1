import { type ContentChange, editOf, type Range, rangeAfter } from '../../base/range';

const SEPARATOR = /[\s|,;]/;

/**
 * Moves a word or a tag along with a change. It takes in what is typed over it or onto its ends, so
 * that it can be told from its text whether it has been edited, or the edit has been undone.
 */
export function follow(range: Range, change: ContentChange): void {
  const joins = (character: string | undefined) =>
    range.start === range.end || (character !== undefined && !SEPARATOR.test(character));
  const takes = { start: joins(change.text.at(-1)), end: joins(change.text[0]) };
  Object.assign(range, rangeAfter(range, editOf(change), takes));
}
