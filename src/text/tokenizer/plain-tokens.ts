import { MAX_TOKEN_LENGTH } from '../limits';
import { FUSED_WORDS, MAY_OWN_PERIOD } from './english';
import { ENDS_WITH_STOP, type TokenList } from './token-list';
import { extendHash } from './word-set';

const SPACE = 32;
const PERIOD = 46;

/** What an ASCII character is to the fast path. */
const GAP = 1;
const OPENER = 2;
const CLOSER = 4;
const STOP = 8;
const roles = new Uint8Array(128);
for (const [role, characters] of [
  [GAP, ' \n\r'],
  [OPENER, '(["'],
  [CLOSER, ',;:)]"'],
  [STOP, '.?!'],
] as const) {
  for (const character of characters) roles[character.charCodeAt(0)]! |= role;
}

function roleOf(code: number): number {
  return code < 128 ? roles[code]! : 0;
}

function isAsciiLetter(code: number): boolean {
  return ((code | 32) - 97) >>> 0 < 26;
}

/**
 * The fast path, which takes most of English: words of ASCII letters between single spaces, with
 * one mark before or after. Adds such tokens from `from` on, and returns where it had to stop.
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
    if (FUSED_WORDS.mayHave(hash) && FUSED_WORDS.has(text, start, index)) return start;
    if (code === SPACE && index > start) {
      tokens.add(start, index++, 0);
      continue;
    }

    const role = index < length ? roleOf(code) : GAP;
    const after = index + 1 < length ? text.charCodeAt(index + 1) : SPACE;
    if (role === GAP) {
      if (index > start) tokens.add(start, index, 0);
      return index;
    }
    if (index === start && role & OPENER && isAsciiLetter(after)) {
      tokens.add(start, ++index, 0);
      continue;
    }
    if (!(role & (CLOSER | STOP)) || roleOf(after) !== GAP) return start;
    if (index > start) {
      if (code === PERIOD && (index === start + 1 || MAY_OWN_PERIOD.mayHave(hash))) return start;
      tokens.add(start, index, 0);
    }
    tokens.add(index, ++index, role === STOP ? ENDS_WITH_STOP : 0);
    if (after === SPACE && index < length) index++;
  }
  return index;
}
