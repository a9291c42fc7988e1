// A word list is sorted hashes of words, and beside them the numbers of their labels. A label is
// values with tabs between, and all labels lie in one text.
import { unitAt } from './text';
import { extended, NO_TEXT } from './word-attributes';

const TAB: u32 = 9;

/** The index of a hash among sorted ones, or -1. They are spread evenly, so a few guesses land close. */
function findHash(sorted: usize, count: i32, hash: i32): i32 {
  let low = 0;
  let high = count - 1;
  let at = <i32>((<u64>(<u32>(hash ^ i32.MIN_VALUE)) * <u64>count) >> 32);
  for (let guesses = 8; low <= high; guesses--) {
    at = guesses > 0 ? max(low, min(high, at)) : (low + high) >>> 1;
    const found = load<i32>(sorted + ((<usize>at) << 2));
    if (found == hash) return at;
    if (found < hash) low = at + 1;
    else high = at - 1;
    at += <i32>(((<i64>hash - <i64>found) * <i64>count) >> 32);
  }
  return -1;
}

/**
 * Looks each of `count` rows up by the hash in its last slot. `fields` are pairs of a slot, and the
 * number of the value whose hash goes there. A value that is not there counts as empty.
 */
export function hashListedValues(
  rows: usize,
  rowBytes: usize,
  count: i32,
  keys: usize,
  keyCount: i32,
  labelNumbers: usize,
  labels: usize,
  labelEnds: usize,
  labelCount: usize,
  fields: usize,
  fieldCount: usize,
): void {
  for (; count > 0; count--, rows += rowBytes) {
    const index = findHash(keys, keyCount, load<i32>(rows + rowBytes - 4));
    const label: usize = index < 0 ? 0 : <usize>load<u16>(labelNumbers + ((<usize>index) << 1));
    const isThere = label > 0 && label < labelCount;
    const start: usize = isThere ? <usize>load<u32>(labelEnds + ((label - 1) << 2)) : 0;
    const end: usize = isThere ? <usize>load<u32>(labelEnds + (label << 2)) : 0;
    for (let field = fields; field < fields + 8 * fieldCount; field += 8) {
      let at = start;
      for (let tabs = load<i32>(field, 4); tabs > 0 && at < end; at++)
        if (unitAt(labels, at) == TAB) tabs--;
      let hash = NO_TEXT;
      for (; at < end && unitAt(labels, at) != TAB; at++) hash = extended(hash, unitAt(labels, at));
      store<u32>(rows + ((<usize>load<u32>(field)) << 2), hash ? hash : 1);
    }
  }
}
