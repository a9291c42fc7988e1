// Stored weights are i16, and so are their sums: a row of sums is padded to a multiple of eight.
import { rowBytesOf } from './rows';

/** In the low six bits of a row's reference, in place of its number of entries. */
export const DENSE: u32 = 63;

/**
 * The index is buckets of one cache line: eight keys, then their references. A full bucket spills
 * into the next, and the last is never full.
 */
function bucketOf(key: u32, index: usize, bucketCount: u32): usize {
  return index + ((<usize>((<u64>key * <u64>bucketCount) >> 32)) << 6);
}

/**
 * Replaces keys by references, or by 0. A reference is an offset into `weights`, in units of four
 * bytes, above six bits of size. Loads that nothing waits for stand in for prefetching; their sum
 * is returned so that they are not dropped.
 */
export function findRows(
  keys: usize,
  count: i32,
  index: usize,
  bucketCount: u32,
  weights: usize,
): u32 {
  const end = keys + ((<usize>count) << 2);
  let touched: u32 = 0;
  for (let at = keys; at < end; at += 4)
    touched += load<u32>(bucketOf(load<u32>(at), index, bucketCount));
  for (let at = keys; at < end; at += 4) {
    const wanted = v128.load32_splat(at);
    let bucket = bucketOf(load<u32>(at), index, bucketCount) - 64;
    let hits: i32;
    do {
      bucket += 64;
      const low = i32x4.eq(v128.load(bucket), wanted);
      hits = i16x8.bitmask(i16x8.narrow_i32x4_s(low, i32x4.eq(v128.load(bucket, 16), wanted)));
    } while (!(hits | (<i32>(load<u32>(bucket, 28) == 0))));
    const reference = load<u32>(bucket + ((<usize>(ctz(hits) & 7)) << 2), 32) & -(<i32>(hits != 0));
    store<u32>(at, reference);
    touched += load<u32>(weights + ((<usize>(reference >>> 6)) << 2));
  }
  return touched;
}

/**
 * Adds the weights of `perRow` references to each of `count` rows of sums, `rowStep` bytes apart.
 * A sparse row of weights is (tag, weight) pairs, and a dense one a weight a tag. The two kinds
 * alternate at random, so they are sorted into `queues` (16 bytes a reference) without a branch.
 */
export function addFeatures(
  rows: usize,
  count: i32,
  rowStep: usize,
  references: usize,
  perRow: i32,
  weights: usize,
  tagCount: i32,
  queues: usize,
): void {
  const sparse = queues + ((<usize>(count * perRow)) << 3);
  let denseEnd = queues;
  let sparseEnd = sparse;
  for (let i = 0; i < count; i++, rows += rowStep) {
    for (let k = 0; k < perRow; k++, references += 4) {
      const reference = load<u32>(references);
      const job = ((<u64>reference) << 32) | (<u64>rows);
      store<u64>(denseEnd, job);
      store<u64>(sparseEnd, job);
      denseEnd += (<usize>((reference & DENSE) == DENSE)) << 3;
      sparseEnd += (<usize>((reference & DENSE) - 1 < DENSE - 1)) << 3;
    }
  }
  addDense(queues, denseEnd, weights, tagCount);
  while (sparseEnd > sparse) sparseEnd = addFirstPairs(sparse, sparseEnd, weights);
}

/** A job is the address of a row of sums, and a reference. */
function addDense(job: usize, end: usize, weights: usize, tagCount: i32): void {
  const last = (<usize>((tagCount - 1) & ~7)) << 1;
  const isTag = i16x8.lt_s(
    i16x8(0, 1, 2, 3, 4, 5, 6, 7),
    i16x8.splat(<i16>(tagCount - <i32>(last >> 1))),
  );
  for (; job < end; job += 8) {
    const row = <usize>load<u32>(job);
    const entry = weights + ((<usize>(load<u32>(job, 4) >>> 6)) << 2);
    for (let at: usize = 0; at < last; at += 16)
      v128.store(row + at, i16x8.add_sat_s(v128.load(row + at), v128.load(entry + at)));
    const tail = v128.and(v128.load(entry + last), isTag);
    v128.store(row + last, i16x8.add_sat_s(v128.load(row + last), tail));
  }
}

/** Adds each job's first pair, keeps the jobs that have more, and returns where those end. */
function addFirstPairs(job: usize, end: usize, weights: usize): usize {
  let kept = job;
  for (; job < end; job += 8) {
    const row = load<u32>(job);
    const reference = load<u32>(job, 4);
    const entry = weights + ((<usize>(reference >>> 6)) << 2);
    const at = <usize>row + ((<usize>load<u16>(entry)) << 1);
    const sum = i16x8.add_sat_s(v128.load16_splat(at), v128.load16_splat(entry, 2));
    v128.store16_lane(at, sum, 0);
    store<u32>(kept, row);
    // One pair further on, and one fewer.
    store<u32>(kept, reference + 64 - 1, 4);
    kept += (<usize>((reference & DENSE) > 1)) << 3;
  }
  return kept;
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
