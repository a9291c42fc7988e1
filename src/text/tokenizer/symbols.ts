import {
  BLANK,
  charAt,
  classAt,
  DIGIT,
  EMOJI,
  LETTER,
  MARK,
  matchEnd,
  skip,
  skipBack,
  UNSPACED,
  WORD_PART,
} from '../characters';
import { opensSentence } from './abbreviations';
import { addressEnd, joinedEnd, startsPath } from './addresses';
import { CLIPPED_WORDS } from './english';
import { cliticEnd, digitsEnd, isApostrophe } from './words';

const EMOTICON = /[:;=][-']?(?:\){1,9}|\({1,9}|[DPpO/|\]])|<3|\^_{0,3}\^|-_-/y;
const OPERATOR = /<=>|<->|[-=]{1,2}>|<[-=]|[>!]=|\+\/-/y;
/** Unlike _emphasis_. */
const UNDERSCORED_NAME =
  /(?:__[a-z]{1,30}__|_{1,2}[a-z]{1,30}(?:_[a-z]{1,30}){1,8})(?![\p{L}\p{M}\d_])/uy;
const SHORT_YEAR = /['’]\d\ds?(?![\p{L}\p{M}\d'’])/uy;
const OTHER_STOPS = '…。！？｡．؟۔।॥։።။។‼⁇⁈⁉';
const REPEATING = "-*=_~+#<>/\\$,'‘’`^|&—–:%@";
const ZERO_WIDTH_JOINER = '\u200d';

/** Whether the character is one that may end a sentence. */
export function isStop(character: string): boolean {
  if (character === '.' || character === '!' || character === '?') return true;
  return character !== '' && character.charCodeAt(0) > 127 && OTHER_STOPS.includes(character);
}

export function startsEmoticon(text: string, index: number): boolean {
  return emoticonEnd(text, index) > 0;
}

function emoticonEnd(text: string, start: number): number {
  const end = matchEnd(EMOTICON, text, start);
  return end > 0 && !(classAt(text, end) & WORD_PART) && charAt(text, end) !== '/' ? end : 0;
}

function isRegionalIndicator(text: string, index: number): boolean {
  const codePoint = text.codePointAt(index) ?? 0;
  return codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
}

function afterCodePoint(text: string, index: number): number {
  return index + (text.codePointAt(index)! > 0xffff ? 2 : 1);
}

/** The end of one emoji: a flag, or pictures that joiners connect, with their modifiers. */
export function emojiEnd(text: string, start: number, limit: number): number {
  if (isRegionalIndicator(text, start) && isRegionalIndicator(text, start + 2)) return start + 4;
  let end = start;
  do end = skip(text, afterCodePoint(text, end), MARK, limit);
  while (end < limit && text[end - 1] === ZERO_WIDTH_JOINER && classAt(text, end) === EMOJI);
  return end;
}

/** The end of a token that is a word or number although it starts with a symbol, or 0. */
function prefixedWordEnd(text: string, start: number, limit: number): number {
  const character = charAt(text, start);
  const following = classAt(text, start + 1);
  const previous = classAt(text, skipBack(text, start, MARK) - 1);
  if (isApostrophe(character)) {
    const clitic = cliticEnd(text, start);
    if (clitic > 0) return previous & BLANK && isApostrophe(charAt(text, clitic)) ? 0 : clitic;
    if (previous & (WORD_PART | UNSPACED)) return 0;
    if (following === DIGIT) return matchEnd(SHORT_YEAR, text, start);
    const end = skip(text, start + 1, WORD_PART, limit);
    return CLIPPED_WORDS.has(text, start + 1, end) ? end : 0;
  }
  if (!(previous & BLANK) && charAt(text, start - 1) !== '(') return 0;
  if (character === '@' || character === '#') {
    return following & LETTER ? joinedEnd(text, start + 1, limit, '_') : 0;
  }
  if (following === DIGIT && '.+'.includes(character)) return digitsEnd(text, start + 1, limit);
  if (character === '.' && following & LETTER) {
    return opensSentence(text, start + 1) ? 0 : joinedEnd(text, start + 1, limit, '._');
  }
  if (character === '_') return matchEnd(UNDERSCORED_NAME, text, start);
  return './~'.includes(character) && startsPath(text, start) ? addressEnd(text, start, limit) : 0;
}

/** The end of the token that starts with the punctuation mark or symbol at `start`. */
export function symbolEnd(text: string, start: number, limit: number): number {
  const single = afterCodePoint(text, start);
  if (classAt(text, single) & (BLANK | MARK)) return single;
  const special =
    prefixedWordEnd(text, start, limit) ||
    emoticonEnd(text, start) ||
    matchEnd(OPERATOR, text, start);
  if (special > 0 && classAt(text, special) !== MARK) return special;

  const character = charAt(text, start);
  const stops = isStop(character);
  if (!stops && !REPEATING.includes(character)) return single;
  let end = single;
  while (end < limit && (stops ? isStop(text[end]!) : text[end] === character)) {
    if (classAt(text, end + 1) === MARK) break;
    end++;
  }
  return end;
}
