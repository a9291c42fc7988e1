// A word list is sorted hashes of words, and beside them the numbers of their labels. A label is
// values with tabs between, and all labels lie in one text.
import { unitAt } from './text';
import { extended, NO_TEXT } from './word-attributes';

const TAB: u32 = 9;
/** Each leaves about the square root of the last one's error. */
const GUESSES = 4;

/** Where a hash would stand among sorted ones, judged from the one at `at`. They are spread evenly. */
function guessFrom(sorted: usize, count: i32, at: i32, hash: i32): i32 {
  const gap = <i64>hash - <i64>load<i32>(sorted + ((<usize>at) << 2));
  return max(0, min(count - 1, at + <i32>((gap * <i64>count) >> 32)));
}

/** The index of a hash among sorted ones, or -1. The search widens from `at`, and then halves. */
function findHash(sorted: usize, count: i32, at: i32, hash: i32): i32 {
  let low = 0;
  let high = count - 1;
  for (let step = 1; low <= high; step = min(2 * step, count)) {
    if (at < low || at > high) at = (low + high) >>> 1;
    const found = load<i32>(sorted + ((<usize>at) << 2));
    if (found == hash) return at;
    if (found < hash) low = at + 1;
    else high = at - 1;
    at += found < hash ? step : -step;
  }
  return -1;
}

/**
 * Looks each of `count` rows up by the hash in its last slot. `fields` are pairs of a slot, and the
 * number of the value whose hash goes there. A value that is not there counts as empty.
 * Each step is taken for all rows before the next, so that their cache misses overlap.
 */
export function hashListedValues(
  rows: usize,
  rowBytes: usize,
  count: usize,
  keys: usize,
  keyCount: i32,
  labelNumbers: usize,
  labels: usize,
  labelEnds: usize,
  labelCount: usize,
  fields: usize,
  fieldCount: usize,
): u32 {
  const last = rows + count * rowBytes;
  // Until its value is there, a field's slot holds the result of the last step.
  const found = (<usize>load<u32>(fields)) << 2;
  for (let guess = 0; guess < GUESSES; guess++) {
    for (let row = rows; row < last; row += rowBytes) {
      const from = guess > 0 ? load<i32>(row + found) : keyCount >> 1;
      store<i32>(row + found, guessFrom(keys, keyCount, from, load<i32>(row + rowBytes - 4)));
    }
  }
  for (let row = rows; row < last; row += rowBytes) {
    const hash = load<i32>(row + rowBytes - 4);
    store<i32>(row + found, findHash(keys, keyCount, load<i32>(row + found), hash));
  }
  let touched: u32 = 0;
  for (let row = rows; row < last; row += rowBytes) {
    const index = load<i32>(row + found);
    const number = <usize>load<u16>(labelNumbers + ((<usize>max(index, 0)) << 1));
    const label: usize = select<usize>(number, 0, index >= 0 && number < labelCount);
    store<u32>(row + found, <u32>label);
    touched += unitAt(labels, load<u32>(labelEnds + (label << 2)));
  }
  for (; rows < last; rows += rowBytes) {
    const label = <usize>load<u32>(rows + found);
    const start: usize = label ? <usize>load<u32>(labelEnds + ((label - 1) << 2)) : 0;
    const end: usize = label ? <usize>load<u32>(labelEnds + (label << 2)) : 0;
    for (let field = fields; field < fields + 8 * fieldCount; field += 8) {
      let at = start;
      for (let tabs = load<i32>(field, 4); tabs > 0 && at < end; at++)
        if (unitAt(labels, at) == TAB) tabs--;
      let hash = NO_TEXT;
      for (; at < end && unitAt(labels, at) != TAB; at++) hash = extended(hash, unitAt(labels, at));
      store<u32>(rows + ((<usize>load<u32>(field)) << 2), hash ? hash : 1);
    }
  }
  return touched;
}
