import {
  charAt,
  classAt,
  DIGIT,
  LETTER,
  LOWER,
  MARK,
  matchEnd,
  skip,
  skipBack,
  UPPER,
  WORD_PART,
} from '../characters';
import { opensSentence } from './abbreviations';
import { addressEnd } from './addresses';
import {
  ABBREVIATIONS,
  CLITICS,
  DROPPED_ENDINGS,
  LEADING_ABBREVIATIONS,
  PREFIXES,
  SLASHED_WORDS,
  UNITS,
} from './english';
import { WordSet } from './word-set';

/** Telephone numbers, postal codes and dates, which keep their hyphens and slashes. */
const NUMBER_PATTERN = new RegExp(
  String.raw`(?:(?:\d-)?\d{3}[-/]\d{3}-\d{4}|(?:\d|\d{3}|\d{5})-\d{4}|\d{4}-\d\d-\d\d|` +
    String.raw`\d\d?-\d\d?-\d{2,4}|\d{1,4}/\d\d?(?:/\d{2,4})?)(?!\d)`,
  'y',
);
const DOLLARS = /(?:US|AU?|CA?|NZ|HK|[RSU])\$/y;
const DOMAIN_ENDINGS = new WordSet('com org net edu gov io dev uk de');

export function isApostrophe(character: string): boolean {
  return character === "'" || character === '’' || character === '`' || character === '´';
}

/** The end of the clitic ('s, 'll) whose apostrophe is at `index`, or 0. */
export function cliticEnd(text: string, index: number): number {
  const end = skip(text, index + 1, WORD_PART, Math.min(index + 4, text.length));
  return CLITICS.has(text, index + 1, end) ? end : 0;
}

/** Whether n't starts at `index`. */
export function startsNegation(text: string, index: number): boolean {
  const first = charAt(text, index);
  const last = charAt(text, index + 2);
  return (
    (first === 'n' || first === 'N') &&
    (last === 't' || last === 'T') &&
    isApostrophe(charAt(text, index + 1)) &&
    !(classAt(text, index + 3) & WORD_PART)
  );
}

/** The end of the digits from `start`, with their decimal points, group marks and colons. */
export function digitsEnd(text: string, start: number, limit: number): number {
  let end = skip(text, start, DIGIT, limit);
  while (end < limit && classAt(text, end + 1) === DIGIT) {
    const separator = charAt(text, end);
    if (!'.,:٫٬'.includes(separator)) break;
    end = skip(text, end + 1, DIGIT, limit);
  }
  return end;
}

/** The end of the token that starts with the digit at `start`. */
export function numberEnd(text: string, start: number, limit: number): number {
  const end = digitsEnd(text, start, limit);
  const next = charAt(text, end);
  if (next === '-' || next === '/') return matchEnd(NUMBER_PATTERN, text, start) || end;
  if (isApostrophe(next) && charAt(text, end - 1) === '0') return cliticEnd(text, end) || end;
  if (!(classAt(text, end) & WORD_PART) && next !== '_') return end;
  const whole = wordEnd(text, end, limit);
  // A capital after a number is more often part of a name: 3G, 4K, 221B.
  const isName = whole === end + 1 && classAt(text, end) === UPPER && next !== 'K';
  return !isName && UNITS.has(text, end, whole) ? end : whole;
}

/** Whether the period at `index` is inside a name (Node.js, U.S) or lacks its space (end.Next). */
function periodJoins(text: string, start: number, index: number): boolean {
  const following = classAt(text, index + 1);
  if (following === DIGIT) return !ABBREVIATIONS.has(text, start, index);
  if (following !== UPPER || classAt(text, skip(text, index + 2, MARK)) !== LOWER) return true;
  const isAbbreviation =
    LEADING_ABBREVIATIONS.has(text, start, index) || ABBREVIATIONS.has(text, start, index);
  const isInitial = classAt(text, start) & (LOWER | UPPER) && skip(text, start + 1, MARK) === index;
  if (ABBREVIATIONS.has(text, start, skip(text, index + 1, WORD_PART))) return true;
  if (isAbbreviation || isInitial || opensSentence(text, index + 1)) return false;
  return classAt(text, start) === UPPER || charAt(text, skip(text, index + 1, WORD_PART)) === '.';
}

/** Whether the character at `index`, between two word parts, keeps them in one token. */
function joins(text: string, start: number, partStart: number, index: number): boolean {
  const character = charAt(text, index);
  switch (character) {
    case '.':
      return periodJoins(text, partStart, index);
    case '-':
    case '\u2010':
    case '\u2011':
      return PREFIXES.has(text, partStart, index);
    case '&':
      return (
        classAt(text, skipBack(text, index, MARK) - 1) === UPPER &&
        classAt(text, index + 1) === UPPER
      );
    case '/':
      return SLASHED_WORDS.has(text, start, skip(text, index + 1, WORD_PART));
    case '·':
    case '׳':
    case '״':
      return true;
    case '`':
      return false;
    default:
      return isApostrophe(character) && cliticEnd(text, index) === 0;
  }
}

/** The end of the word at `start`, before any clitic and any last period. */
export function wordEnd(text: string, start: number, limit: number): number {
  let partStart = start;
  let end = skip(text, start, WORD_PART, limit);
  while (end < limit) {
    if (end > start + 1 && startsNegation(text, end - 1)) return end - 1;
    let next = end;
    while (next < limit && text[next] === '_') next++;
    if (next === end) next++;
    if (!(classAt(text, next) & (LETTER | DIGIT))) break;
    if (text[end] !== '_' && !joins(text, start, partStart, end)) break;
    partStart = next;
    end = skip(text, next, WORD_PART, limit);
  }
  return end < limit ? withSuffix(text, start, partStart, end, limit) : end;
}

/** Takes in what ends a word without being a letter: C++, C#, US$, goin', w/, the path after a domain. */
function withSuffix(text: string, start: number, lastPart: number, end: number, limit: number) {
  const next = charAt(text, end);
  const isOneLetter = end === start + 1 && charAt(text, start) < '\x80';
  if (next === '/') {
    if (isOneLetter && charAt(text, start) === 'w') return end + 1;
    const isDomain = charAt(text, lastPart - 1) === '.' && DOMAIN_ENDINGS.has(text, lastPart, end);
    return isDomain ? addressEnd(text, end, limit) : end;
  }
  if (isApostrophe(next) && DROPPED_ENDINGS.has(text, start, end))
    return cliticEnd(text, end) ? end : end + 1;
  if (isOneLetter && next === '#') return end + 1;
  if (next === '$') return matchEnd(DOLLARS, text, start) === end + 1 ? end + 1 : end;
  return isOneLetter && next === '+' && charAt(text, end + 1) === '+' ? end + 2 : end;
}
