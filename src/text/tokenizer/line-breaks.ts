import {
  BLANK,
  charAt,
  classAt,
  LINE_END,
  LOWER,
  MARK,
  matchEnd,
  skipBack,
  UPPER,
} from '../characters';
import { opensSentence } from './abbreviations';
import { OPEN_ENDED_WORDS } from './english';
import { STARTS_LINE, STARTS_PARAGRAPH, type TokenList } from './token-list';

const BULLET = /(?:[-*+•◦▪‣●]|#{1,6}|\[\d{1,3}\])[ \t\xa0]|[-=*_~]{3}/y;
const ITEM_NUMBER = /\(?(?:\d{1,3}(?:\.\d{1,2}){0,3}|[a-z]|[ivx]{2,4})[.)][ \t\xa0]/y;
const RULE = /[-=*_~]{3}/y;

/** Nobody wraps text wider than this, so a longer line was ended on purpose. */
const WIDEST_WRAP = 140;
/** A line that fills less of its neighbour's width than this was not ended by wrapping. */
const SHORT_LINE = 0.6;
const LONGEST_TITLE = 12;

/** The end of the list marker, such as "2." or "(a)", at `index`, or 0. */
export function itemNumberEnd(text: string, index: number): number {
  return matchEnd(ITEM_NUMBER, text, index);
}

/** Characters from token `first` to token `last`, with accents and runs of spaces left out. */
function width(text: string, { starts, ends }: TokenList, first: number, last: number): number {
  let count = 0;
  for (let token = first; token <= last; token++) {
    if (token > first && starts[token]! > ends[token - 1]!) count++;
    for (let index = starts[token]!; index < ends[token]!; index++) {
      if (classAt(text, index) !== MARK) count++;
    }
  }
  return count;
}

function firstOfLine({ flags }: TokenList, token: number): number {
  let first = token;
  while (first > 0 && !(flags[first]! & STARTS_LINE)) first--;
  return first;
}

function lastOfLine({ flags, count }: TokenList, token: number): number {
  let last = token;
  while (last + 1 < count && !(flags[last + 1]! & STARTS_LINE)) last++;
  return last;
}

function isTitleCased(text: string, { starts, ends }: TokenList, first: number, end: number) {
  if (end - first > LONGEST_TITLE) return false;
  for (let token = first; token < end; token++) {
    const start = starts[token]!;
    if (classAt(text, start) === LOWER && !OPEN_ENDED_WORDS.has(text, start, ends[token]!)) {
      return false;
    }
  }
  return true;
}

function isIndented(text: string, start: number): boolean {
  return classAt(text, start - 1) !== LINE_END && skipBack(text, start, BLANK) < start;
}

/**
 * Whether the line end before `token` ends the sentence that began at token `sentenceStart`,
 * although no stop does: after a heading, or before a list item. Otherwise it is a hard wrap.
 */
export function lineEndsSentence(
  text: string,
  tokens: TokenList,
  sentenceStart: number,
  token: number,
): boolean {
  const { starts, ends, flags } = tokens;
  const start = starts[token]!;
  if (flags[token]! & STARTS_PARAGRAPH || matchEnd(BULLET, text, start)) return true;

  const previousStart = starts[token - 1]!;
  const lineStart = firstOfLine(tokens, token - 1);
  if (matchEnd(RULE, text, previousStart) && lineStart === token - 1) return true;
  const isOpenEnded = OPEN_ENDED_WORDS.has(text, previousStart, ends[token - 1]!);
  if (itemNumberEnd(text, start)) {
    return !isOpenEnded || itemNumberEnd(text, starts[sentenceStart]!) > 0;
  }
  const opening = classAt(text, start);
  if (opening === LOWER || (isOpenEnded && classAt(text, previousStart) === LOWER)) return false;

  const lineWidth = width(text, tokens, lineStart, token - 1);
  const last = charAt(text, ends[token - 1]! - 1);
  const runsOn = ',;-–—(/&'.includes(last);
  if (!runsOn && lineWidth > WIDEST_WRAP) return true;
  const isPronoun = charAt(text, start) === 'I' && ends[token] === start + 1;
  if (!runsOn && !isPronoun && opensSentence(text, start)) return true;

  const isWholeLine = lineStart === sentenceStart;
  if (isWholeLine && !isIndented(text, start) && matchEnd(BULLET, text, starts[lineStart]!)) {
    return !runsOn;
  }
  const nextWidth = width(text, tokens, token, lastOfLine(tokens, token));
  const isShort = lineWidth + ends[token]! - start < SHORT_LINE * Math.min(nextWidth, 100);
  if (!isWholeLine) return !runsOn && isShort && opening === UPPER;
  const isTitle = isTitleCased(text, tokens, lineStart, token);
  return runsOn ? last === ',' && isTitle && token - lineStart <= 4 : isShort || isTitle;
}
