import {
  BLANK,
  charAt,
  classAt,
  EMOJI,
  LETTER,
  LOWER,
  matchEnd,
  UPPER,
  WORD_PART,
} from '../characters';
import { MAX_SENTENCE_TOKENS } from '../limits';
import { endsSentence, opensSentence } from './abbreviations';
import { startsItemNumber, lineEndsSentence } from './line-breaks';

import { isStop, startsEmoticon } from './symbols';
import { ENDS_WITH_STOP, STARTS_LINE, type TokenList } from './token-list';

const CLOSERS = ')]}”’»›」』）】》';
/** Marks that close or open, according to what they touch. */
const TWO_WAY_MARKS = `"'*_“«`;
const PRONOUN = /I(?![\p{L}\p{M}])/uy;
const ASIDE = /[-–—]{1,2} ?\p{Ll}|\([\d\p{Ll}]/uy;
const CONTINUERS = ',;:，、；';

/** Whether the straight quotation mark that is `token` has a partner earlier in the sentence. */
function closesQuotation(text: string, tokens: TokenList, first: number, token: number): boolean {
  let isOpen = false;
  for (let index = first; index < token; index++) {
    if (text[tokens.starts[index]!] === '"') isOpen = !isOpen;
  }
  return isOpen;
}

/** Whether `token`, which follows a stop, still belongs to the sentence: a bracket, an emoji. */
function trailsStop(text: string, tokens: TokenList, first: number, token: number): boolean {
  if (tokens.flags[token]! & STARTS_LINE) return false;
  const start = tokens.starts[token]!;
  const kind = classAt(text, start);
  if (kind & WORD_PART || (text[start] === '’' && classAt(text, start + 1) & LETTER)) return false;
  const character = charAt(text, start);
  const endsWord = (classAt(text, tokens.ends[token]!) & BLANK) !== 0;
  if (isStop(character)) return endsWord || start === tokens.ends[token - 1];
  if (TWO_WAY_MARKS.includes(character)) {
    if (start === tokens.ends[token - 1]) return endsWord || character === '"';
    return endsWord && character === '"' && closesQuotation(text, tokens, first, token);
  }
  return CLOSERS.includes(character) || kind === EMOJI || startsEmoticon(text, start);
}

/** The token after a citation such as [12] that starts at `token`, else `token`. */
function afterCitation(
  text: string,
  { starts, ends, flags, count }: TokenList,
  token: number,
): number {
  const isCitation =
    token + 2 < count &&
    text[starts[token]!] === '[' &&
    ((flags[token]! & ~STARTS_LINE) | flags[token + 1]! | flags[token + 2]!) === 0 &&
    text[starts[token + 2]!] === ']' &&
    ends[token + 2]! - starts[token]! <= 5 &&
    !(classAt(text, starts[token + 1]!) & LETTER);
  return isCitation ? token + 3 : token;
}

/** Whether the stop at token `stop` ends the sentence, given that `next` would start another. */
function stopEnds(text: string, tokens: TokenList, first: number, stop: number, next: number) {
  const start = tokens.starts[stop]!;
  const end = tokens.ends[stop]!;
  const nextStart = tokens.starts[next]!;
  if (classAt(text, start) & WORD_PART) return endsSentence(text, start, end);

  if (stop === first || isItemNumber(text, tokens, first, stop - 1)) return false;

  const following = classAt(text, nextStart);
  const mark = text.slice(start, end);
  if (following === UPPER && mark === '.') return true;
  if (CONTINUERS.includes(charAt(text, nextStart))) return false;
  if (mark.endsWith('..') || mark === '…') {
    return following === UPPER && nextStart > end && !matchEnd(PRONOUN, text, nextStart);
  }
  // "Why?" she asked. Oklahoma! (1943) was a hit.
  if (mark !== '.' && '-–—('.includes(text[nextStart]!) && matchEnd(ASIDE, text, nextStart))
    return false;
  return following !== LOWER || (next === stop + 1 && nextStart > end);
}

/** Whether `token` numbers an item, at the start of the sentence or after a colon. */
function isItemNumber(text: string, { starts }: TokenList, first: number, token: number): boolean {
  const before = token === first ? ':' : text[starts[token - 1]!];
  const mayBe = before === ':' || before === '*' || before === '#';
  return mayBe && startsItemNumber(text, starts[token]!);
}

/** How good a place the start of `token` is to cut a sentence that is too long. */
function cutQuality(text: string, { starts, ends, flags }: TokenList, token: number): number {
  const previous = charAt(text, ends[token - 1]! - 1);
  if (';:；'.includes(previous) || isStop(previous)) return 5;
  if (flags[token]! & STARTS_LINE) return 4;
  if (',，、'.includes(previous)) return 3;
  if (starts[token] === ends[token - 1]) return 0;
  return opensSentence(text, starts[token]!) ? 2 : 1;
}

function bestCut(text: string, tokens: TokenList, first: number): number {
  let best = 0;
  let bestQuality = -1;
  const earliest = first + MAX_SENTENCE_TOKENS / 2;
  for (let token = first + MAX_SENTENCE_TOKENS; token > earliest; token--) {
    const quality = cutQuality(text, tokens, token);
    if (quality > bestQuality) [best, bestQuality] = [token, quality];
  }
  return best;
}

/** The exclusive token index of each sentence's end. */
export function findSentenceEnds(text: string, tokens: TokenList): number[] {
  const { flags, count } = tokens;
  const sentenceEnds: number[] = [];
  let first = 0;
  for (let token = 0; token < count; token++) {
    if (token - first === MAX_SENTENCE_TOKENS)
      sentenceEnds.push((first = bestCut(text, tokens, first)));
    const flag = flags[token]!;
    if (flag === 0) continue;
    if (flag & STARTS_LINE && token > first && lineEndsSentence(text, tokens, first, token)) {
      sentenceEnds.push((first = token));
    }
    if (!(flag & ENDS_WITH_STOP)) continue;

    const limit = Math.min(count, first + MAX_SENTENCE_TOKENS);
    let next = token + 1;
    while (next < limit && trailsStop(text, tokens, first, next)) next++;
    while (next + 3 <= limit && afterCitation(text, tokens, next) > next) next += 3;
    if (next < count && stopEnds(text, tokens, first, token, next))
      sentenceEnds.push((first = next));
    token = next - 1;
  }
  if (first < count) sentenceEnds.push(count);
  return sentenceEnds;
}
