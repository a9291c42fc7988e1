import {
  BLANK,
  charAt,
  classAt,
  LINE_END,
  LOWER,
  MARK,
  matchEnd,
  seek,
  UPPER,
} from '../characters';
import { opensSentence } from './abbreviations';
import { OPEN_ENDED_WORDS } from './english';
import { STARTS_LINE, STARTS_PARAGRAPH, type TokenList } from './token-list';

const BULLET = /(?:[-*+•◦▪‣●]|#{1,6})[ \t\xa0]{1,8}\S|[-=*_~]{3}/y;
const ITEM_NUMBER = /\(?(?:\d{1,3}(?:\.\d{1,2}){0,3}|[a-z]|[ivx]{2,4})[.)][ \t\xa0]{1,8}\S/y;
const FIRST_ITEM = /\(?[1ai][.)]/y;
const RULE = /[-=*_~]{3}/y;

/** Nobody wraps text wider than this, so a longer line was ended on purpose. */
const WIDEST_WRAP = 140;
/** A line that fills less of its neighbour's width than this was not ended by wrapping. */
const SHORT_LINE = 0.6;
const USUAL_WRAP = 100;
const WIDEST_TITLE = 56;
const GREETING = /(?:Dear|Hi|Hello|Hey|Regards|Sincerely|Thanks|Cheers|Best|Yours)\b/y;

/** Whether a list marker such as "2." or "(a)" stands at `index`. */
export function startsItemNumber(text: string, index: number): boolean {
  return matchEnd(ITEM_NUMBER, text, index) > 0;
}

function startsItem(text: string, index: number): boolean {
  return matchEnd(BULLET, text, index) > 0 || startsItemNumber(text, index);
}

/** The length of text[start, end) without accents, which is the same composed and decomposed. */
function widthOf(text: string, start: number, end: number): number {
  let width = 0;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    const continuesHangul = code >= 0x1160 && code <= 0x11ff;
    if (classAt(text, index) !== MARK && !continuesHangul) width++;
  }
  return width;
}

/** The width of a line, from its first token to its last. */
function textWidth(text: string, { starts, ends, flags, count }: TokenList, first: number) {
  let last = first;
  while (last + 1 < count && !(flags[last + 1]! & STARTS_LINE)) last++;
  return widthOf(text, starts[first]!, ends[last]!);
}

function firstOfLine({ flags }: TokenList, token: number): number {
  let first = token;
  while (first > 0 && !(flags[first]! & STARTS_LINE)) first--;
  return first;
}

function isTitleCased(text: string, { starts, ends }: TokenList, first: number, end: number) {
  let capitals = 0;
  for (let token = first; token < end; token++) {
    const kind = classAt(text, starts[token]!);
    if (kind === UPPER) capitals++;
    if (kind === LOWER && !OPEN_ENDED_WORDS.has(text, starts[token]!, ends[token]!)) return false;
  }
  return capitals > 0;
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
  if (startsItemNumber(text, start)) {
    const isInList = [sentenceStart, lineStart].some((first) => startsItem(text, starts[first]!));
    if (isInList || (!isOpenEnded && matchEnd(FIRST_ITEM, text, start))) return true;
  }
  if (classAt(text, start) === LOWER || ',.;:)\ufffc'.includes(charAt(text, start))) return false;
  if (isOpenEnded && classAt(text, previousStart) === LOWER) return false;
  return endsOnPurpose(text, tokens, sentenceStart, lineStart, token);
}

/** Judges the line from token `first` to before `token` by its width and its capitals. */
function endsOnPurpose(
  text: string,
  tokens: TokenList,
  sentenceStart: number,
  first: number,
  token: number,
): boolean {
  const { starts, ends } = tokens;
  const start = starts[token]!;
  const last = charAt(text, ends[token - 1]! - 1);
  const isWholeLine = first === sentenceStart;
  // Markup that is masked at the line's end took room when the line was wrapped.
  const width = widthOf(text, starts[first]!, seek(text, ends[token - 1]!, LINE_END));
  const isTitle = isWholeLine && width <= WIDEST_TITLE && isTitleCased(text, tokens, first, token);
  // A letter's greeting is the one line that a comma ends.
  if (last === ',') return isTitle && matchEnd(GREETING, text, starts[first]!) > 0;
  if (';-–—(/&=，、'.includes(last)) return false;
  if (width > WIDEST_WRAP) return true;
  const isIndented = classAt(text, start - 1) !== LINE_END;
  if (isWholeLine && !isIndented && startsItem(text, starts[first]!)) return true;

  // A wrapped line has no room for the next word.
  const needed = width + 1 + widthOf(text, start, seek(text, start, BLANK));
  const above = first > sentenceStart ? textWidth(text, tokens, firstOfLine(tokens, first - 1)) : 0;
  const margin = Math.min(Math.max(above, textWidth(text, tokens, token)), USUAL_WRAP);
  const isPronoun = charAt(text, start) === 'I' && ends[token] === start + 1;
  if (last === ':' || (!isPronoun && opensSentence(text, start))) {
    return needed <= margin || (isWholeLine && width <= WIDEST_TITLE);
  }
  if (isTitle) return needed <= margin || token - first <= 3;
  return needed < SHORT_LINE * margin && (isWholeLine || classAt(text, start) === UPPER);
}
