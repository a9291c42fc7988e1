// Stored weights are i16, and so are their sums: a row of sums is padded to a multiple of eight.
import { mayHave, placeOf, referenceOf } from './key-index';
import { DENSE } from './row-size';
import { rowBytesOf } from './rows';
import { ATOM_BYTES, IN_RECORD_AT, TOKEN_BYTES } from './token-layout';

/**
 * Adds the weights of `perRow` keys to each of `count` rows of sums, `rowStep` bytes apart. Each
 * stage leaves its jobs in `queues` (16 bytes a key) without a branch, since hits and misses
 * alternate at random. Loads that nothing waits for stand in for prefetching; their sum is returned
 * so that they are not dropped.
 */
export function addFeatures(
  rows: usize,
  count: i32,
  rowStep: usize,
  keys: usize,
  perRow: i32,
  filter: usize,
  buckets: usize,
  bucketCount: u32,
  weights: usize,
  tagCount: i32,
  queues: usize,
): u32 {
  let end = queues;
  for (let i = 0; i < count; i++, rows += rowStep) {
    for (let k = 0; k < perRow; k++, keys += 4) {
      const key = load<u32>(keys);
      const passes = mayHave(load<u32>(filter + (placeOf(key, bucketCount) << 2)), key);
      store<u32>(end, rows);
      store<u32>(end, key, 4);
      end += (<usize>passes) << 3;
    }
  }
  let touched: u32 = 0;
  for (let job = queues; job < end; job += 8)
    touched += load<u32>(buckets + (placeOf(load<u32>(job, 4), bucketCount) << 6));

  let denseEnd = queues;
  let sparseEnd = end;
  for (let job = queues; job < end; job += 8) {
    const key = load<u32>(job, 4);
    const reference = referenceOf(key, buckets + (placeOf(key, bucketCount) << 6));
    const found = ((<u64>reference) << 32) | (<u64>load<u32>(job));
    store<u64>(denseEnd, found);
    store<u64>(sparseEnd, found);
    denseEnd += (<usize>((reference & DENSE) == DENSE)) << 3;
    sparseEnd += (<usize>((reference & DENSE) - 1 < <u32>DENSE - 1)) << 3;
  }
  touched += touchRows(queues, denseEnd, weights) + touchRows(end, sparseEnd, weights);
  addDense(queues, denseEnd, weights, tagCount);
  while (sparseEnd > end) sparseEnd = addFirstPairs(end, sparseEnd, weights);
  return touched;
}

function touchRows(job: usize, end: usize, weights: usize): u32 {
  let touched: u32 = 0;
  for (; job < end; job += 8)
    touched += load<u32>(weights + ((<usize>(load<u32>(job, 4) >>> 6)) << 2));
  return touched;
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
  tokens: usize,
  length: i32,
  roles: usize,
  roleCount: i32,
): void {
  const rolesEnd = roles + <usize>roleCount * ATOM_BYTES;
  for (let i = 0; i < length; i++, tokens += TOKEN_BYTES, rows += rowBytes) {
    for (let at: usize = 0; at < rowBytes; at += 16) {
      let sum = i16x8.splat(0);
      for (let role = roles; role < rolesEnd; role += ATOM_BYTES) {
        const record = <usize>load<u32>(tokens + <usize>load<i32>(role));
        sum = i16x8.add_sat_s(sum, v128.load(record + <usize>load<u32>(role, IN_RECORD_AT) + at));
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
