// Finds the words that a file gave a sentence in its text, which may have been edited since.
import { diffArrays } from 'diff';
import type { Range } from '../base/range';
import type { TextToken } from '../text/tokens';
import { trimmed } from './standoff';

export interface AlignedWord extends TextToken {
  /** The word's index among the file's original words, if it is one of them. */
  old?: number;
}

/** A sentence with more changes than this keeps only the words at its start and end. */
const MOST_EDITS = 200;

/**
 * The words of the stretch that `present` covers: the file's own wherever they still stand, and
 * otherwise the present ones, which may be cut in another way.
 */
export function alignedWords(
  text: string,
  old: readonly string[],
  present: readonly TextToken[],
): AlignedWord[] {
  let [from, to] = [present[0]!.start, present.at(-1)!.end];
  const [first, last] = [from, to];
  const isSpace = (at: number) => /\s/.test(text.charAt(at));
  const head: AlignedWord[] = [];
  for (const word of old) {
    while (from < to && isSpace(from) && !text.startsWith(word, from)) from++;
    if (from + word.length > to || !text.startsWith(word, from)) break;
    head.push({ text: word, start: from, end: (from += word.length), old: head.length });
  }
  const edges = new Set(present.flatMap(({ start, end }) => [start, end]));
  while (head.length > 0 && !edges.has(head.at(-1)!.end)) head.pop();
  from = head.at(-1)?.end ?? first;

  const tail: AlignedWord[] = [];
  for (let index = old.length - 1; index >= head.length; index--) {
    const word = old[index]!;
    while (to > from && isSpace(to - 1)) to--;
    if (to - word.length < from || !text.endsWith(word, to)) break;
    tail.push({ text: word, end: to, start: (to -= word.length), old: index });
  }
  while (tail.length > 0 && !edges.has(tail.at(-1)!.start)) tail.pop();
  to = tail.at(-1)?.start ?? last;

  const middle = present
    .filter(({ start, end }) => start >= from && end <= to && end > start)
    .map(({ start, end }): AlignedWord => ({ text: text.slice(start, end), start, end }));
  const changes = diffArrays(
    old.slice(head.length, old.length - tail.length),
    middle.map((word) => word.text),
    { maxEditLength: MOST_EDITS },
  );
  let [inOld, inNew] = [head.length, 0];
  for (const { added, removed, count } of changes ?? []) {
    if (!added && !removed) for (let at = 0; at < count; at++) middle[inNew + at]!.old = inOld + at;
    if (!added) inOld += count;
    if (!removed) inNew += count;
  }
  return [...head, ...middle, ...tail.reverse()];
}

/** The words, cut at each of the ascending `edges` that lies inside one. The pieces are new words. */
export function cutAt<Word extends TextToken>(
  text: string,
  words: readonly Word[],
  edges: readonly number[],
): (Word | TextToken)[] {
  const pieces: (Word | TextToken)[] = [];
  let next = 0;
  for (const word of words) {
    let start = word.start;
    const cut = (end: number) => {
      const piece = trimmed(text, { start, end });
      if (piece.end > piece.start)
        pieces.push({ text: text.slice(piece.start, piece.end), ...piece });
      start = end;
    };
    for (; next < edges.length && edges[next]! < word.end; next++)
      if (edges[next]! > start) cut(edges[next]!);
    if (start === word.start) pieces.push(word);
    else cut(word.end);
  }
  return pieces;
}

export const edgesOf = (ranges: readonly Range[]): number[] =>
  ranges.flatMap(({ start, end }) => [start, end]).sort((a, b) => a - b);
