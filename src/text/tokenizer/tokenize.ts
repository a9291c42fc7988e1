import {
  afterLineEnd,
  BLANK,
  charAt,
  classAt,
  codeAt,
  DIGIT,
  EMOJI,
  graphemeBoundary,
  LINE_END,
  MARK,
  skip,
  SPACE,
  splitsPair,
  UNSPACED,
  WORD_PART,
} from '../characters';
import { MAX_TOKEN_LENGTH } from '../limits';
import { ownsPeriod } from './abbreviations';
import { addressEnd, joinedEnd, startsPath, startsUrl } from './addresses';
import { FUSED_WORDS, fusedTailLength } from './english';
import { emojiEnd, isStop, symbolEnd } from './symbols';
import { ENDS_WITH_STOP, STARTS_LINE, STARTS_PARAGRAPH, type TokenList } from './token-list';
import { addUnspacedWords } from './unspaced';
import { numberEnd, startsNegation, wordEnd } from './words';

const BLANK_SPACE = 32;
const COMMA = 44;
const PERIOD = 46;

/** No e-mail address starts before this offset. It keeps a-b-c-... from being read many times. */
let noEmailBefore = 0;

function isAsciiLetter(code: number): boolean {
  return ((code | 32) - 97) >>> 0 < 26;
}

/** Appends the tokens of `text`. Plain words, commas and spaces never leave this loop. */
export function tokenize(text: string, tokens: TokenList): void {
  const { length } = text;
  let flags = 0;
  let index = 0;
  noEmailBefore = 0;
  while (index < length) {
    const start = index;
    let code = text.charCodeAt(index);
    if (isAsciiLetter(code)) {
      do code = ++index < length ? text.charCodeAt(index) : BLANK_SPACE;
      while (isAsciiLetter(code));
      const isPlain = code === BLANK_SPACE || code === COMMA || code === 10;
      if (isPlain && index - start <= MAX_TOKEN_LENGTH && !FUSED_WORDS.has(text, start, index)) {
        tokens.add(start, index, flags);
        if (code === BLANK_SPACE) index++;
      } else {
        index = addLongOrOdd(text, start, index, flags, tokens);
      }
    } else if (code === COMMA && codeAt(text, index + 1) === BLANK_SPACE) {
      tokens.add(start, start + 1, flags);
      index += 2;
    } else {
      const kind = classAt(text, index);
      if (kind === SPACE) {
        index++;
        continue;
      }
      if (kind === LINE_END) {
        const endsParagraph = flags !== 0 || code === 12 || code === 0x2029;
        flags = endsParagraph ? STARTS_LINE | STARTS_PARAGRAPH : STARTS_LINE;
        index = afterLineEnd(text, index);
        continue;
      }
      index = addToken(text, start, flags, tokens);
    }
    flags = 0;
  }
}

/** Adds tokens until they cover the letters text[start, end), so that none is scanned again. */
function addLongOrOdd(text: string, start: number, end: number, flags: number, tokens: TokenList) {
  let index = addToken(text, start, flags, tokens);
  while (index < end) index = addToken(text, index, 0, tokens);
  return index;
}

/** The careful path: adds the token at `start`, or the few that belong together. */
function addToken(text: string, start: number, flags: number, tokens: TokenList): number {
  const kind = classAt(text, start);
  if (kind === UNSPACED) return addUnspacedWords(text, start, flags, tokens);

  const cap = start + MAX_TOKEN_LENGTH;
  const limit = Math.min(cap + 1, text.length);
  let end: number;
  if (kind & WORD_PART) end = wordLikeEnd(text, start, limit);
  else if (kind === EMOJI) end = emojiEnd(text, start, limit);
  else end = symbolEnd(text, start, limit);
  if (codeAt(text, end) >= 0xad)
    end = skip(text, splitsPair(text, end) ? end + 1 : end, MARK, limit);
  if (end > cap) end = graphemeBoundary(text, start, cap);

  if (FUSED_WORDS.has(text, start, end) && text.slice(start, end) !== 'IM') {
    const split = end - fusedTailLength(text, start, end);
    tokens.add(start, split, flags);
    tokens.add(split, end, 0);
  } else {
    tokens.add(start, end, isStop(charAt(text, end - 1)) ? flags | ENDS_WITH_STOP : flags);
  }
  return end;
}

/** The end of the address, number or word that starts with the letter or digit at `start`. */
function wordLikeEnd(text: string, start: number, limit: number): number {
  if (startsNegation(text, start)) return start + 3;
  const runEnd = skip(text, start, WORD_PART, limit);
  const next = charAt(text, runEnd);
  const goesOn = !(classAt(text, runEnd) & BLANK) && !(classAt(text, runEnd + 1) & BLANK);
  if (goesOn) {
    if ((next === ':' || next === '.') && (startsUrl(text, start) || startsPath(text, start))) {
      return addressEnd(text, start, limit);
    }
    const email = emailEnd(text, start, limit);
    if (email > 0) return email;
  }
  if (classAt(text, start) === DIGIT) return numberEnd(text, start, limit);
  const end = goesOn || next === '/' || next === '#' ? wordEnd(text, start, limit) : runEnd;
  const hasPeriod = codeAt(text, end) === PERIOD && codeAt(text, end + 1) !== PERIOD;
  return hasPeriod && ownsPeriod(text, start, end) ? end + 1 : end;
}

function emailEnd(text: string, start: number, limit: number): number {
  if (start < noEmailBefore) return 0;
  const at = joinedEnd(text, start, limit, '._-+');
  if (charAt(text, at) === '@' && classAt(text, at + 1) & WORD_PART) {
    return joinedEnd(text, at + 1, limit, '._-');
  }
  noEmailBefore = at;
  return 0;
}
