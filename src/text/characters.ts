/** Character classes, one bit each, so that a set of them is tested with one `&`. */
export const LOWER = 1;
export const UPPER = 2;
/** A letter of a script that has spaces but no case: Arabic, Devanagari, Hangul. */
export const CASELESS = 4;
export const DIGIT = 8;
/** Continues the grapheme or word before it: an accent, a joiner, a skin tone, a soft hyphen. */
export const MARK = 16;
/** A letter of a script that is written without spaces: Chinese, Japanese, Thai. */
export const UNSPACED = 32;
export const SPACE = 64;
export const LINE_END = 128;
export const EMOJI = 256;
const SYMBOL = 512;

export const LETTER = LOWER | UPPER | CASELESS;
export const WORD_PART = LETTER | DIGIT | MARK;
export const BLANK = SPACE | LINE_END;

const DEFINITIONS: readonly (readonly [number, RegExp])[] = [
  [LINE_END, /[\n\v\f\r\x85\u2028\u2029]/],
  // Byte-order marks, zero-width spaces and direction marks are as invisible as a space.
  [SPACE, /[\s\p{Cc}\p{Bidi_Control}\u200b\ufeff]/u],
  // Signs that are written before a number or letter and form one grapheme with it.
  [CASELESS, /[\u0600-\u0605\u06dd\u070f\u0890\u0891\u08e2\u{110bd}\u{110cd}]/u],
  [MARK, /[\p{M}\p{Cf}\p{Grapheme_Extend}\p{Emoji_Modifier}\u0e33\u0eb3]/u],
  [DIGIT, /\p{Nd}/u],
  [EMOJI, /[\p{Extended_Pictographic}\p{Regional_Indicator}]/u],
  [SYMBOL, /[^\p{L}\p{Nl}]/u],
  [UNSPACED, /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\u30fc\uff70]/u],
  [UNSPACED, /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u],
  [LOWER, /\p{Ll}/u],
  [UPPER, /[\p{Lu}\p{Lt}]/u],
];

/** Each code point's class; 0 until the character is first met. */
const classes = new Uint16Array(0x110000);
// Unicode classes take milliseconds to compile, which ASCII, dashes and quotation marks do without.
classes.fill(SPACE, 0, 128).fill(SYMBOL, 33, 127).fill(SYMBOL, 0x2010, 0x2028);
classes.fill(LINE_END, 10, 14).fill(DIGIT, 48, 58).fill(UPPER, 65, 91).fill(LOWER, 97, 123);

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  const found = DEFINITIONS.find(([, pattern]) => pattern.test(character))?.[0] ?? CASELESS;
  classes[codePoint] = found;
  return found;
}

function classOfRareUnit(text: string, index: number, unit: number): number {
  if (unit < 0xd800 || unit > 0xdfff) return classify(unit);
  const codePoint = text.codePointAt(splitsPair(text, index) ? index - 1 : index)!;
  if (codePoint <= 0xffff) return SYMBOL;
  return classes[codePoint]! || classify(codePoint);
}

/**
 * A character's class, which both halves of a surrogate pair have. Beyond either end of the text is
 * a line end.
 */
export function classAt(text: string, index: number): number {
  if (index >= text.length || index < 0) return LINE_END;
  const unit = text.charCodeAt(index);
  return classes[unit]! || classOfRareUnit(text, index, unit);
}

/** The code unit at `index`, or 0 outside the text, where `charCodeAt` would deoptimise. */
export function codeAt(text: string, index: number): number {
  return index < text.length && index >= 0 ? text.charCodeAt(index) : 0;
}

/** The character at `index`, or '' outside the text. */
export function charAt(text: string, index: number): string {
  return index < text.length && index >= 0 ? text[index]! : '';
}

/** The first index from `start`, and at most `limit`, whose character is not of these classes. */
export function skip(text: string, start: number, mask: number, limit = text.length): number {
  let index = start;
  while (index < limit && classAt(text, index) & mask) index++;
  return index;
}

/** The first index from `start`, and at most `limit`, whose character is of these classes. */
export function seek(text: string, start: number, mask: number, limit = text.length): number {
  return skip(text, start, ~mask, limit);
}

/** The start of the run of these classes that ends at `end`, and at least `limit`. */
export function skipBack(text: string, end: number, mask: number, limit = 0): number {
  let index = end;
  while (index > limit && classAt(text, index - 1) & mask) index--;
  return index;
}

/** The index after the line end at `index`, where CR LF is one line end. */
export function afterLineEnd(text: string, index: number): number {
  return codeAt(text, index) === 13 && codeAt(text, index + 1) === 10 ? index + 2 : index + 1;
}

export function splitsPair(text: string, index: number): boolean {
  return (codeAt(text, index) & 0xfc00) === 0xdc00 && (codeAt(text, index - 1) & 0xfc00) === 0xd800;
}

let graphemes: Intl.Segmenter | undefined;

/** The last grapheme boundary in (start, index]; a code point's, if one grapheme fills it all. */
export function graphemeBoundary(text: string, start: number, index: number): number {
  if (codeAt(text, index) < 0x300 && codeAt(text, index - 1) < 0x300) return index;
  graphemes ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const offset = graphemes.segment(text.slice(start, index + 2)).containing(index - start)?.index;
  if (offset) return start + offset;
  return splitsPair(text, index) ? index - 1 : index;
}

/** Where a match of the sticky `pattern` at `index` ends, or 0 if there is none. */
export function matchEnd(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(text) ? pattern.lastIndex : 0;
}
