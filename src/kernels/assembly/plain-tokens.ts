// The tokenizer's fast path, which takes most of English: words of ASCII letters and whole
// numbers between single spaces, with one mark before or after.
import { unitAt } from './text';
import { ENDS_WITH_STOP } from './token-flags';

const SPACE: u32 = 32;
const APOSTROPHE: u32 = 39;
const HYPHEN: u32 = 45;
const PERIOD: u32 = 46;
const ZERO: u32 = 48;
const COLON: u32 = 58;
const LETTER_S: u32 = 115;

/** Whether a code unit is in a set of those below 64, which has a bit for each. */
function isIn(set: u64, unit: u32): bool {
  return unit < 64 && ((set >> unit) & 1) != 0;
}

/** Space, line feed and carriage return. */
const GAPS: u64 = (1 << 32) | (1 << 10) | (1 << 13);
/** . ? ! */
const STOPS: u64 = (1 << 46) | (1 << 63) | (1 << 33);
/** , ; : ) " */
const CLOSERS: u64 = (1 << 44) | (1 << 59) | (1 << 58) | (1 << 41) | (1 << 34);
/** ( " */
const OPENERS: u64 = (1 << 40) | (1 << 34);
const OPENING_BRACKET: u32 = 91;
const CLOSING_BRACKET: u32 = 93;

function isLetter(unit: u32): bool {
  return (unit | 32) - 97 < 26;
}

/** The end of the ASCII letters from `start`, or some place beyond the `longest` of them. */
function lettersEnd(text: usize, start: u32, longest: u32): u32 {
  let end = start;
  let letters: u32;
  do {
    const at = text + ((<usize>end) << 1);
    const lower = v128.or(i8x16.narrow_i16x8_u(v128.load(at), v128.load(at, 16)), i8x16.splat(32));
    letters = ctz(~i8x16.bitmask(i8x16.lt_u(i8x16.sub(lower, i8x16.splat(97)), i8x16.splat(26))));
    end += letters;
  } while (letters == 16 && end - start < longest);
  return end;
}

/** `set` is a mask, and then the slots of a `WordSet`'s hashes. */
function mayHave(set: usize, hash: u32): bool {
  let slot = hash;
  let found: u32;
  do found = load<u32>(set + ((<usize>(slot++ & load<u32>(set))) << 2), 4);
  while (found != 0 && found != hash);
  return found != 0;
}

/** As a `WordSet` hashes. */
function hashOf(text: usize, start: u32, end: u32): u32 {
  const middle = unitAt(text, (start + end) >> 1) | 32;
  return (
    (((end - start) * 33 + (unitAt(text, start) | 32)) * 33 + middle) * 33 +
    (unitAt(text, end - 1) | 32)
  );
}

/** Whether a gap or the text's end is at `index`, or follows a mark there. */
function endsPlainly(text: usize, length: u32, index: u32): bool {
  const at = index + <u32>isIn(CLOSERS | STOPS, unitAt(text, index));
  return at >= length || isIn(GAPS, unitAt(text, at));
}

/**
 * Adds tokens from offset `index` on, and returns where it had to stop: before one of the words
 * `fused`, one of `abbreviations` with its period, one of `prefixes` with its hyphen, or anything
 * else that is not plain. `tokens` is their number, and then `capacity` starts, as many ends, and
 * as many flags.
 */
export function addPlainTokens(
  text: usize,
  length: u32,
  index: u32,
  longest: u32,
  fused: usize,
  abbreviations: usize,
  prefixes: usize,
  tokens: usize,
  capacity: usize,
): u32 {
  while (index < length) {
    let start = index;
    index = lettersEnd(text, index, longest);
    const hasLetters = index > start;
    if (!hasLetters) while (unitAt(text, index) - ZERO < 10 && index - start < longest) index++;
    const isWord = index > start;
    const unit = unitAt(text, index);
    const hash = hasLetters ? hashOf(text, start, index) : 1;
    if (index - start >= longest || (hasLetters && mayHave(fused, hash))) return start;
    if (index == length || isIn(GAPS, unit)) {
      if (isWord) add(tokens, capacity, start, index, 0);
      if (!isWord || unit != SPACE) return index;
      index++;
      continue;
    }

    const after = index + 1 < length ? unitAt(text, index + 1) : SPACE;
    if (!isWord && (isIn(OPENERS, unit) || unit == OPENING_BRACKET) && isLetter(after)) {
      add(tokens, capacity, start, ++index, 0);
      continue;
    }
    if (hasLetters && (unit == HYPHEN || unit == APOSTROPHE)) {
      // "well-known" and "Ann's", where no address or file name can go on from them.
      const end = lettersEnd(text, index + 1, longest);
      const isPair =
        unit == HYPHEN
          ? end > index + 1 && !mayHave(prefixes, hash)
          : after == LETTER_S && end == index + 2;
      if (!isPair || !endsPlainly(text, length, end)) return start;
      add(tokens, capacity, start, index, 0);
      start = index;
      index = unit == HYPHEN ? index + 1 : end;
      add(tokens, capacity, start, index, 0);
      if (unitAt(text, index) == SPACE) index++;
      continue;
    }
    if (!(isIn(CLOSERS | STOPS, unit) || unit == CLOSING_BRACKET)) return start;
    if (!isIn(GAPS, after)) {
      // Only these two marks can stand inside a token that begins with letters.
      if (!hasLetters || unit == PERIOD || unit == COLON) return start;
      add(tokens, capacity, start, index, 0);
      return index;
    }
    if (hasLetters && unit == PERIOD && (index == start + 1 || mayHave(abbreviations, hash)))
      return start;
    if (isWord) add(tokens, capacity, start, index, 0);
    add(tokens, capacity, index, ++index, isIn(STOPS, unit) ? ENDS_WITH_STOP : 0);
    if (after == SPACE && index < length) index++;
  }
  return index;
}

function add(tokens: usize, capacity: usize, start: u32, end: u32, flags: u32): void {
  const count = load<u32>(tokens) + 1;
  const at = tokens + ((<usize>count) << 2);
  store<u32>(tokens, count);
  store<u32>(at, start);
  store<u32>(at + (capacity << 2), end);
  store<u32>(at + (capacity << 3), flags);
}
