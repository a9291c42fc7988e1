// Hashes the attributes of ASCII words, with no wait for a compiler. features/attributes.ts defines
// them for all words, and a test holds the two together.
import { unitAt } from './text';
import { AS_WRITTEN, CASE, DIGITS, ENDING, LENGTH, PREFIX, SHAPE } from './token-layout';

/** FNV-1a, as `hashText`. */
export const NO_TEXT: u32 = 0x811c9dc5;

export function extended(hash: u32, unit: u32): u32 {
  return (hash ^ unit) * 0x01000193;
}

const ZERO: u32 = 48;
const LONGEST_SHAPE = 8;
/** What a word's shape has, and whether it starts with a capital. */
const HAS_LOWER = 1;
const HAS_UPPER = 2;
const HAS_DIGIT = 4;
const STARTS_UPPER = 8;

/** With `mode` ENDING the word is read in lower case, and with DIGITS each digit as 0 too. */
function hashOf(text: usize, from: usize, to: usize, mode: i32): u32 {
  let hash = NO_TEXT;
  for (; from < to; from++) {
    let unit = unitAt(text, from);
    if (mode != AS_WRITTEN && unit - 65 < 26) unit += 32;
    hash = extended(hash, mode == DIGITS && unit - ZERO < 10 ? ZERO : unit);
  }
  return hash ? hash : 1;
}

function hashOfName(name: string): u32 {
  return hashOf(changetype<usize>(name), 0, name.length, AS_WRITTEN);
}

function caseOf(traits: i32, length: usize): string {
  if (!(traits & HAS_UPPER)) return traits & HAS_LOWER ? 'lower' : 'none';
  if (!(traits & HAS_LOWER) && length > 1) return 'upper';
  return traits & STARTS_UPPER ? 'title' : 'mixed';
}

function hashOfLength(length: u32): u32 {
  return extended(length < 10 ? NO_TEXT : extended(NO_TEXT, ZERO + 1), ZERO + (length % 10));
}

/**
 * Fills a row of `values` for each of `count` words, which lie side by side in `text` up to their
 * `ends`. An attribute is a slot, a kind and a size. Overwrites `ends` with the numbers of the words
 * that are not ASCII, whose rows are of no use, and returns how many those are.
 */
export function hashAsciiWords(
  values: usize,
  rowBytes: usize,
  text: usize,
  ends: usize,
  count: usize,
  attributes: usize,
  attributeCount: usize,
): usize {
  let others: usize = 0;
  for (let word: usize = 0, start: usize = 0; word < count; word++, values += rowBytes) {
    const end = <usize>load<u32>(ends + (word << 2));
    const length = end - start;
    let shape = NO_TEXT;
    let traits = 0;
    let bits: u32 = 0;
    for (let at = start, last: u32 = -1, size = 0; at < end; at++) {
      const unit = unitAt(text, at);
      const trait =
        unit - 97 < 26 ? HAS_LOWER : unit - 65 < 26 ? HAS_UPPER : unit - ZERO < 10 ? HAS_DIGIT : 0;
      // x, X or d
      const kind = trait == HAS_LOWER ? 120 : trait == HAS_UPPER ? 88 : trait ? 100 : unit;
      bits |= unit;
      if (kind == last || size == LONGEST_SHAPE) continue;
      shape = extended(shape, (last = kind));
      traits |= size++ == 0 && trait == HAS_UPPER ? trait | STARTS_UPPER : trait;
    }
    if (bits > 127) store<u32>(ends + (others++ << 2), <u32>word);
    for (let own = attributes; own < attributes + 12 * attributeCount; own += 12) {
      const kind = load<i32>(own, 4);
      const size = <usize>load<u32>(own, 8);
      let hash: u32 = 0;
      if (kind == AS_WRITTEN) hash = hashOf(text, start, end, kind);
      else if (kind == SHAPE) hash = shape ? shape : 1;
      else if (kind == CASE) hash = hashOfName(caseOf(traits, length));
      else if (kind == LENGTH) hash = hashOfLength(<u32>min(length, size));
      else if (kind == DIGITS) hash = traits & HAS_DIGIT ? hashOf(text, start, end, kind) : 0;
      else if (kind == ENDING || size <= length) {
        const from = kind == PREFIX ? start : end - min(size, length);
        hash = hashOf(text, from, from + min(size, length), ENDING);
      }
      store<u32>(values + ((<usize>load<u32>(own)) << 2), hash);
    }
    start = end;
  }
  return others;
}
