import { rowBytesOf } from './rows';

/** In the low six bits of a row's reference, in place of its number of entries. */
export const DENSE: u32 = 63;

/**
 * Adds the weights of `perRow` keys to each of `count` packed rows, `rowStep` bytes apart. `table`
 * is open-addressed (key, reference) pairs. A reference is an offset into `weights`, in units of
 * four bytes, above six bits of size. A dense row is i16 weights; a sparse one (u16 tag, i16 weight).
 */
export function addFeatures(
  rows: usize,
  count: i32,
  rowStep: usize,
  keys: usize,
  perRow: i32,
  table: usize,
  tableMask: u32,
  weights: usize,
  unit: f32,
  tagCount: i32,
): void {
  // Looking all keys up first lets the processor overlap their cache misses.
  const keysEnd = keys + ((<usize>(count * perRow)) << 2);
  for (let at = keys; at < keysEnd; at += 4) {
    const key = load<u32>(at);
    let slot = key & tableMask;
    let found = load<u32>(table + ((<usize>slot) << 3));
    while ((<i32>(found != key)) & (<i32>(found != 0))) {
      slot = (slot + 1) & tableMask;
      found = load<u32>(table + ((<usize>slot) << 3));
    }
    store<u32>(at, load<u32>(table + ((<usize>slot) << 3), 4));
  }

  const rowBytes = rowBytesOf(tagCount);
  for (let i = 0; i < count; i++, rows += rowStep) {
    for (let k = 0; k < perRow; k++, keys += 4) {
      const reference = load<u32>(keys);
      const size = reference & DENSE;
      let entry = weights + ((<usize>(reference >>> 6)) << 2);
      if (size == DENSE) {
        for (let at = rows; at < rows + rowBytes; at += 16, entry += 8) {
          const weight = f32x4.convert_i32x4_s(v128.load16x4_s(entry));
          v128.store(at, f32x4.add(v128.load(at), f32x4.mul(weight, f32x4.splat(unit))));
        }
      } else {
        for (const end = entry + ((<usize>size) << 2); entry < end; entry += 4) {
          const at = rows + ((<usize>load<u16>(entry)) << 2);
          store<f32>(at, load<f32>(at) + <f32>load<i16>(entry, 2) * unit);
        }
      }
    }
  }
}

/**
 * Starts each token's packed row as the sum of what the words around it say of it. A word's record
 * has a row for each role; a role is a byte offset into `records` and one into the record.
 */
export function sumRoles(
  rows: usize,
  records: usize,
  length: i32,
  recordStep: usize,
  roles: usize,
  roleCount: i32,
  tagCount: i32,
): void {
  const rowBytes = rowBytesOf(tagCount);
  const rolesEnd = roles + ((<usize>roleCount) << 3);
  for (let i = 0; i < length; i++, records += recordStep, rows += (<usize>tagCount) << 2) {
    for (let at: usize = 0; at < rowBytes; at += 16) {
      let sum = f32x4.splat(0);
      for (let role = roles; role < rolesEnd; role += 8) {
        const record = <usize>load<u32>(records + <usize>load<i32>(role));
        sum = f32x4.add(sum, v128.load(record + <usize>load<u32>(role, 4) + at));
      }
      v128.store(rows + at, sum);
    }
  }
}
