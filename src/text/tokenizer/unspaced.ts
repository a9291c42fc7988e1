import { classAt, graphemeBoundary, MARK, skip, UNSPACED } from '../characters';
import type { TokenList } from './token-list';

/** Intl.Segmenter takes time in the square of its input's length, so runs are fed in pieces. */
const PIECE_LENGTH = 160;

let dictionary: Intl.Segmenter | undefined;

/** Adds words of a script without spaces by the runtime's dictionary; returns where they end. */
export function addUnspacedWords(text: string, start: number, tokens: TokenList) {
  const limit = Math.min(start + PIECE_LENGTH, text.length);
  let end = skip(text, start, UNSPACED | MARK, limit);
  const goesOn = (classAt(text, end) & (UNSPACED | MARK)) !== 0;
  if (goesOn) end = graphemeBoundary(text, start, end);

  dictionary ??= new Intl.Segmenter('en', { granularity: 'word' });
  let wordStart = start;
  for (const { index } of dictionary.segment(text.slice(start, end))) {
    if (index === 0 || classAt(text, start + index) === MARK) continue;
    tokens.add(wordStart, start + index, 0);
    wordStart = start + index;
  }
  // The piece may have ended inside its last word, which the next piece therefore reads again.
  if (goesOn && wordStart > start) return wordStart;
  tokens.add(wordStart, end, 0);
  return end;
}
