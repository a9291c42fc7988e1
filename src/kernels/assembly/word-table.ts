// A hash table from a word's letters to its number, so that most tokens need no string. Up to twelve
// letters of Latin-1 are their own key. Until a word's number is known, ~n stands for the nth miss.
import {
  MAX_OFFSET,
  OWN_RECORD_AT,
  TOKEN_BYTES,
  WORD_RECORD_AT,
  WORD_SLOT_BYTES,
} from './token-layout';

const KEY_BYTES: usize = 12;

/** A word's letters as bytes; all zeros if it has no key. */
function keyOf(word: usize, length: usize): v128 {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const isInWord = i8x16.lt_s(lanes, i8x16.splat(<i8>length));
  const key = v128.and(i8x16.narrow_i16x8_u(v128.load(word), v128.load(word, 16)), isInWord);
  // Narrowing makes 0 or 255 of any other character.
  const isOther = v128.and(i8x16.lt_u(i8x16.add(key, i8x16.splat(1)), i8x16.splat(2)), isInWord);
  return length > KEY_BYTES || v128.any_true(isOther) ? i8x16.splat(0) : key;
}

/**
 * Writes a number for each token, whose offsets count from `origin` before `text`. Lists the misses
 * as pairs of a token and its new slot, which is 0 if it has no key, and returns how many they are.
 * `keys` is scratch, 16 bytes a token.
 */
export function findWords(
  ids: usize,
  text: usize,
  origin: usize,
  starts: usize,
  ends: usize,
  count: usize,
  slots: usize,
  slotBits: u32,
  misses: usize,
  keys: usize,
): i32 {
  // Loads that nothing waits for stand in for prefetching. Their sum is stored so that they are not dropped.
  let touched: u32 = 0;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const start = <usize>load<u32>(starts + at);
    const key = keyOf(text + ((start - origin) << 1), <usize>load<u32>(ends + at) - start);
    const mixed = <u64>i64x2.extract_lane(key, 0) + <u64>i64x2.extract_lane(key, 1) * 0x85ebca6b;
    const place = <u32>((mixed * (((<u64>0x9e3779b9) << 32) | 0x7f4a7c15)) >> (64 - slotBits));
    v128.store(keys + (at << 2), i32x4.replace_lane(key, 3, place));
  }
  for (let key = keys; key < keys + (count << 4); key += 16)
    touched += load<u32>(slots + <usize>load<u32>(key, KEY_BYTES) * WORD_SLOT_BYTES);
  store<u32>(misses, touched);

  let missCount = 0;
  for (let at: usize = 0; at < count << 2; at += 4) {
    const key = v128.load(keys + (at << 2));
    let slot: usize = 0;
    if (i32x4.extract_lane(key, 0)) {
      let place = <usize>i32x4.extract_lane(key, 3);
      let isSame: bool;
      do {
        slot = slots + (place++ & ((1 << slotBits) - 1)) * WORD_SLOT_BYTES;
        isSame = (i32x4.bitmask(i32x4.eq(key, v128.load(slot))) & 7) == 7;
      } while (!isSame && load<u32>(slot));
      if (isSame) {
        store<i32>(ids + at, load<i32>(slot, KEY_BYTES));
        continue;
      }
      v128.store(slot, i32x4.replace_lane(key, 3, ~missCount));
    }
    store<i32>(ids + at, ~missCount);
    store<u32>(misses + ((<usize>missCount) << 3), <u32>(at >> 2));
    store<u32>(misses + ((<usize>missCount) << 3), <u32>slot, 4);
    missCount++;
  }
  return missCount;
}

/** Finishes `findWords`, once each miss has its word's number in the place of its token. */
export function settleWords(ids: usize, count: usize, misses: usize, missCount: usize): void {
  for (const end = ids + (count << 2); ids < end; ids += 4) {
    const id = load<i32>(ids);
    if (id < 0) store<i32>(ids, load<i32>(misses + ((<usize>~id) << 3)));
  }
  for (const end = misses + (missCount << 3); misses < end; misses += 8) {
    const slot = <usize>load<u32>(misses, 4);
    if (slot) store<i32>(slot, load<i32>(misses), KEY_BYTES);
  }
}

/**
 * Lays a sentence out from its words' numbers. The padding has the first two records, and `before` or
 * `after` as its own. Brings the records into the cache, and returns a sum of no meaning.
 */
export function layOutTokens(
  tokens: usize,
  ids: usize,
  length: usize,
  records: u32,
  recordBytes: u32,
  before: u32,
  after: u32,
): u32 {
  let touched: u32 = 0;
  for (let at: usize = 0; at < length; at++) {
    const record = records + load<u32>(ids + (at << 2)) * recordBytes;
    store<u32>(tokens + at * TOKEN_BYTES, record, WORD_RECORD_AT);
    for (let line: u32 = 0; line < recordBytes; line += 64) touched += load<u32>(record + line);
  }
  for (let at: usize = 0; at < <usize>MAX_OFFSET; at++) {
    store<u32>(tokens - (at + 1) * TOKEN_BYTES, records, WORD_RECORD_AT);
    store<u32>(tokens - (at + 1) * TOKEN_BYTES, before, OWN_RECORD_AT);
    store<u32>(tokens + (length + at) * TOKEN_BYTES, records + recordBytes, WORD_RECORD_AT);
    store<u32>(tokens + (length + at) * TOKEN_BYTES, after, OWN_RECORD_AT);
  }
  return touched;
}

/**
 * Gives each of `count` words a blank record, with the first `keptBytes` of its row of values at
 * `offset`. Each also gets a token, whose address has the whole row where a record would have it.
 */
export function startRecords(
  records: usize,
  recordBytes: usize,
  offset: usize,
  keptBytes: usize,
  tokens: usize,
  values: usize,
  rowBytes: usize,
  count: usize,
): void {
  memory.fill(records, 0, count * recordBytes);
  for (; count > 0; count--, records += recordBytes, tokens += TOKEN_BYTES, values += rowBytes) {
    store<u32>(tokens, <u32>(values - offset), WORD_RECORD_AT);
    for (let at: usize = 0; at < keptBytes; at += 4)
      store<u32>(records + offset + at, load<u32>(values + at));
  }
}
