// Two taggings of one text, side by side, however each cuts it into words.
import { withoutSpace } from '../store/entry';

export interface TaggedWord {
  text: string;
  tag?: string;
  /** Whether a space follows the word. Default: true. */
  spaceAfter?: boolean;
}

/** A stretch of text that lies within one word on both sides. */
export interface Piece {
  text: string;
  /** The piece's offset in the text without white space. */
  at: number;
  spaceAfter: boolean;
  tags: [string | undefined, string | undefined];
}

export const spellingOfAll = (words: readonly TaggedWord[]): string =>
  withoutSpace(words.map(({ text }) => text).join(''));

export const laterTag = (tag: string | undefined) => tag?.replace(/^B-/, 'I-');

/**
 * Cuts a sentence at the word boundaries of both sides. The two must have the same `spellingOfAll`.
 */
export function piecesOf(first: readonly TaggedWord[], second: readonly TaggedWord[]): Piece[] {
  const [a, b] = [first, second].map((words) =>
    words
      .map(({ text, tag, spaceAfter = true }) => ({ rest: withoutSpace(text), tag, spaceAfter }))
      .filter(({ rest }) => rest),
  );
  const pieces: Piece[] = [];
  for (let [i, j, at] = [0, 0, 0]; a![i] && b![j];) {
    const both = [a![i]!, b![j]!] as const;
    const length = Math.min(both[0].rest.length, both[1].rest.length);
    const spaceAfter = both.every((word) => word.spaceAfter && word.rest.length === length);
    pieces.push({
      text: both[0].rest.slice(0, length),
      at,
      spaceAfter,
      tags: [both[0].tag, both[1].tag],
    });
    at += length;
    for (const word of both) [word.rest, word.tag] = [word.rest.slice(length), laterTag(word.tag)];
    if (!both[0].rest) i++;
    if (!both[1].rest) j++;
  }
  return pieces;
}

export const isDisputed = ({ tags: [a, b] }: Piece): boolean => !!a && !!b && a !== b;
