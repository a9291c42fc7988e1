import { MAX_TOKEN_LENGTH } from '../limits';
import { FUSED_WORDS, MAY_OWN_PERIOD } from './english';
import { ENDS_WITH_STOP, type TokenList } from './token-list';
import { extendHash } from './word-set';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const COMMA = 44;
const PERIOD = 46;

function isAsciiLetter(code: number): boolean {
  return ((code | 32) - 97) >>> 0 < 26;
}

function isGap(code: number): boolean {
  return code === SPACE || code === LINE_FEED || code === CARRIAGE_RETURN;
}

/**
 * The fast path, which takes most of English: words of ASCII letters between single spaces, and a
 * comma or period after them. Adds such tokens from `from` on, and returns where it had to stop.
 */
export function addPlainTokens(text: string, from: number, tokens: TokenList): number {
  const { length } = text;
  let index = from;
  while (index < length) {
    const start = index;
    const limit = Math.min(length, start + MAX_TOKEN_LENGTH);
    let hash = 0;
    let code = 0;
    while (index < limit && isAsciiLetter((code = text.charCodeAt(index)))) {
      hash = extendHash(hash, code);
      index++;
    }
    if (index === start || (FUSED_WORDS.mayHave(hash) && FUSED_WORDS.has(text, start, index)))
      return start;
    if (code === SPACE) {
      tokens.add(start, index++, 0);
      continue;
    }
    if (index === length || isGap(code)) {
      tokens.add(start, index, 0);
      return index;
    }
    const after = index + 1 < length ? text.charCodeAt(index + 1) : SPACE;
    const isStop = code === PERIOD && index > start + 1 && !MAY_OWN_PERIOD.mayHave(hash);
    if (!isGap(after) || !(isStop || code === COMMA)) return start;
    tokens.add(start, index, 0);
    tokens.add(index, ++index, isStop ? ENDS_WITH_STOP : 0);
    if (after === SPACE && index < length) index++;
  }
  return index;
}
