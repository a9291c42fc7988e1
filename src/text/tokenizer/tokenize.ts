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
import {
  addressEnd,
  emailEnd,
  endsWithExtension,
  joinedEnd,
  startsPath,
  startsUrl,
} from './addresses';
import { FUSED_WORDS, fusedTailLength } from './english';
import { emojiEnd, isStop, symbolEnd } from './symbols';
import { ENDS_WITH_STOP, STARTS_LINE, STARTS_PARAGRAPH, TokenList } from './token-list';
import { addUnspacedWords } from './unspaced';
import { numberEnd, startsNegation, wordEnd } from './words';

const PERIOD = 46;

/** No address or file name starts before this offset, which keeps a-b-c-... linear. */
let noNameBefore = 0;

/** The tokens are valid until the next call. */
export function tokenize(text: string): TokenList {
  const tokens = TokenList.for(text);
  noNameBefore = 0;
  let flags = 0;
  let index = 0;
  while (index < text.length) {
    const kind = classAt(text, index);
    if (kind === SPACE) {
      index++;
    } else if (kind === LINE_END) {
      const endsParagraph = flags !== 0 || text[index] === '\f' || text[index] === '\u2029';
      flags = endsParagraph ? STARTS_LINE | STARTS_PARAGRAPH : STARTS_LINE;
      index = afterLineEnd(text, index);
    } else {
      const first = tokens.count;
      const plainEnd = tokens.addPlain(index);
      index = plainEnd > index ? plainEnd : addToken(text, index, tokens);
      tokens.flags[first]! |= flags;
      flags = 0;
    }
  }
  return tokens;
}

/** The careful path: adds the token at `start`, or the few that belong together. */
function addToken(text: string, start: number, tokens: TokenList): number {
  const kind = classAt(text, start);
  if (kind === UNSPACED) return addUnspacedWords(text, start, tokens);

  const cap = start + MAX_TOKEN_LENGTH;
  const limit = Math.min(cap + 1, text.length);
  let end: number;
  if (kind & WORD_PART) end = wordLikeEnd(text, start, limit);
  else if (kind === EMOJI) end = emojiEnd(text, start, limit);
  else end = symbolEnd(text, start, limit);
  if (codeAt(text, end) >= 0xad)
    end = skip(text, splitsPair(text, end) ? end + 1 : end, MARK, limit);
  if (end > cap) end = graphemeBoundary(text, start, cap);

  const split = FUSED_WORDS.has(text, start, end) ? end - fusedTailLength(text, start, end) : end;
  if (split < end) {
    tokens.add(start, split, 0);
    tokens.add(split, end, 0);
  } else {
    tokens.add(start, end, isStop(charAt(text, end - 1)) ? ENDS_WITH_STOP : 0);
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
    const isPath = text.startsWith(':\\', runEnd) && startsPath(text, start);
    if (isPath || ((next === ':' || next === '.') && startsUrl(text, start)))
      return addressEnd(text, start, limit);
    const name = nameEnd(text, start, limit);
    if (name > 0) return name;
  }
  if (classAt(text, start) === DIGIT) return numberEnd(text, start, limit);
  const end = wordEnd(text, start, limit);
  return codeAt(text, end) === PERIOD && ownsPeriod(text, start, end) ? end + 1 : end;
}

/** The end of the e-mail address or file name at `start`, or 0. */
function nameEnd(text: string, start: number, limit: number): number {
  if (start < noNameBefore) return 0;
  const end = joinedEnd(text, start, limit, '._-+/');
  const name = emailEnd(text, end, limit) || (endsWithExtension(text, start, end) ? end : 0);
  if (name === 0) noNameBefore = end;
  return name;
}
