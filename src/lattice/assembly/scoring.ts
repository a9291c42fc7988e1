// Stored weights are i16, and so are their sums: a row of sums is padded to a multiple of eight.
import { rowBytesOf } from './rows';

/** In the low six bits of a row's reference, in place of its number of entries. */
export const DENSE: u32 = 63;

/**
 * Replaces keys by references, or by 0. `table` is open-addressed (key, reference) pairs. A
 * reference is an offset into `weights`, in units of four bytes, above six bits of size. Loads that
 * nothing waits for stand in for prefetching; their sum is returned so that they are not dropped.
 */
export function findRows(keys: usize, count: i32, table: usize, mask: u32, weights: usize): u32 {
  const end = keys + ((<usize>count) << 2);
  let touched: u32 = 0;
  for (let at = keys; at < end; at += 4)
    touched += load<u32>(table + ((<usize>(load<u32>(at) & mask)) << 3));
  for (let at = keys; at < end; at += 4) {
    const key = load<u32>(at);
    let slot = key & mask;
    let found = load<u32>(table + ((<usize>slot) << 3));
    while ((<i32>(found != key)) & (<i32>(found != 0))) {
      slot = (slot + 1) & mask;
      found = load<u32>(table + ((<usize>slot) << 3));
    }
    const reference = load<u32>(table + ((<usize>slot) << 3), 4);
    store<u32>(at, reference);
    touched += load<u32>(weights + ((<usize>(reference >>> 6)) << 2));
  }
  return touched;
}

function addSums(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, i16x8.add_sat_s(v128.load(target + at), v128.load(source + at)));
  }
}

/**
 * Adds the weights of `perRow` references to each of `count` rows of sums, `rowStep` bytes apart.
 * A sparse row of weights is (tag, weight) pairs, and a dense one a weight a tag.
 */
export function addFeatures(
  rows: usize,
  count: i32,
  rowStep: usize,
  references: usize,
  perRow: i32,
  weights: usize,
  tagCount: i32,
): void {
  const last = (<usize>((tagCount - 1) & ~7)) << 1;
  const isTag = i16x8.lt_s(
    i16x8(0, 1, 2, 3, 4, 5, 6, 7),
    i16x8.splat(<i16>(tagCount - <i32>(last >> 1))),
  );
  for (let i = 0; i < count; i++, rows += rowStep) {
    for (let k = 0; k < perRow; k++, references += 4) {
      const reference = load<u32>(references);
      const size = reference & DENSE;
      let entry = weights + ((<usize>(reference >>> 6)) << 2);
      if (size == DENSE) {
        addSums(rows, entry, last);
        const tail = v128.and(v128.load(entry + last), isTag);
        v128.store(rows + last, i16x8.add_sat_s(v128.load(rows + last), tail));
        continue;
      }
      for (const end = entry + ((<usize>size) << 2); entry < end; entry += 4) {
        const at = rows + ((<usize>load<u16>(entry)) << 1);
        store<i16>(at, <i16>max(-32768, min(32767, <i32>load<i16>(at) + <i32>load<i16>(entry, 2))));
      }
    }
  }
}

/**
 * Starts each token's row as the sum of what the words around it say of it. A word's record has a
 * row of sums for each role; a role is a byte offset into `records` and one into the record.
 */
export function sumRoles(
  rows: usize,
  rowBytes: usize,
  records: usize,
  length: i32,
  recordStep: usize,
  roles: usize,
  roleCount: i32,
): void {
  const rolesEnd = roles + ((<usize>roleCount) << 3);
  for (let i = 0; i < length; i++, records += recordStep, rows += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += 16) {
      let sum = i16x8.splat(0);
      for (let role = roles; role < rolesEnd; role += 8) {
        const record = <usize>load<u32>(records + <usize>load<i32>(role));
        sum = i16x8.add_sat_s(sum, v128.load(record + <usize>load<u32>(role, 4) + at));
      }
      v128.store(rows + at, sum);
    }
  }
}

/** Turns rows of sums into packed rows of f32 scores. */
export function scaleSums(
  scores: usize,
  rows: usize,
  rowBytes: usize,
  count: i32,
  tagCount: i32,
  unit: f32,
): void {
  const scoreBytes = rowBytesOf(tagCount);
  for (let i = 0; i < count; i++, rows += rowBytes, scores += (<usize>tagCount) << 2) {
    for (let at: usize = 0; at < scoreBytes; at += 16) {
      const sums = f32x4.convert_i32x4_s(v128.load16x4_s(rows + (at >> 1)));
      v128.store(scores + at, f32x4.mul(sums, f32x4.splat(unit)));
    }
  }
}
