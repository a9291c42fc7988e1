// From a feature's key to its row of weights.
import { DENSE } from './row-size';

/** ⌊key × count / 2³²⌋ */
export function placeOf(key: u32, count: u32): usize {
  return <usize>((<u64>key * <u64>count) >> 32);
}

/** A Bloom filter, a word to a bucket, fits the cache and spares most absent keys a miss there. */
export function mayHave(bits: u32, key: u32): u32 {
  return (bits >>> key) & (bits >>> (key >>> 5)) & (bits >>> (key >>> 10)) & 1;
}

/**
 * A bucket is one cache line: eight keys, then their references. A full bucket spills into the
 * next, and the last is never full. A reference is an offset into the weights, in units of four
 * bytes, above six bits of size; it is 0 for an absent key. A sparse row of weights is (tag, weight)
 * pairs, and a dense one a weight a tag.
 */
export function referenceOf(key: u32, bucket: usize): u32 {
  const wanted = i32x4.splat(key);
  let hits: i32;
  bucket -= 64;
  do {
    bucket += 64;
    const low = i32x4.eq(v128.load(bucket), wanted);
    hits = i16x8.bitmask(i16x8.narrow_i32x4_s(low, i32x4.eq(v128.load(bucket, 16), wanted)));
  } while (!(hits | (<i32>(load<u32>(bucket, 28) == 0))));
  return load<u32>(bucket + ((<usize>(ctz(hits) & 7)) << 2), 32) & -(<i32>(hits != 0));
}

/**
 * Indexes `count` rows, of which the first starts at weight number `start`. Returns where the last
 * ends, or -1 if a row is not what a model file may hold.
 */
export function indexRows(
  keys: usize,
  sizes: usize,
  count: i32,
  filter: usize,
  buckets: usize,
  bucketCount: u32,
  weights: usize,
  start: u32,
  weightCount: u32,
  tagCount: u32,
): i32 {
  for (let row = 0; row < count; row++, keys += 4, sizes++) {
    const key = load<u32>(keys);
    const size = <u32>load<u8>(sizes);
    const end = start + (size == DENSE ? tagCount + (tagCount & 1) : 2 * size);
    if (key == 0 || size > <u32>DENSE || end > weightCount) return -1;
    for (let at = start; size < <u32>DENSE && at < end; at += 2)
      if (<u32>load<u16>(weights + ((<usize>at) << 1)) >= tagCount) return -1;

    const word = filter + (placeOf(key, bucketCount) << 2);
    store<u32>(word, load<u32>(word) | (1 << key) | (1 << (key >>> 5)) | (1 << (key >>> 10)));
    let slot = buckets + (placeOf(key, bucketCount) << 6);
    while (load<u32>(slot, 28) != 0) slot += 64;
    while (load<u32>(slot) != 0) slot += 4;
    store<u32>(slot, key);
    store<u32>(slot, (start << 5) | size, 32);
    start = end;
  }
  return start;
}
