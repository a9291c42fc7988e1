import {
  ATOM_BYTES,
  ATOM_COUNT_AT,
  IN_RECORD_AT,
  TEMPLATE_BYTES,
  TOKEN_BYTES,
} from './token-layout';

/**
 * Writes a key for each token and template, `keys[token * templateCount + template]`; 0 where the
 * template does not fire. Stored models depend on this arithmetic.
 */
export function featureKeys(
  keys: usize,
  tokens: usize,
  length: i32,
  program: usize,
  templateCount: i32,
): void {
  const keyStep = (<usize>templateCount) << 2;
  for (let template = 0; template < templateCount; template++, keys += 4) {
    const seed = load<u32>(program);
    const atoms = program + TEMPLATE_BYTES;
    program = atoms + <usize>load<u32>(program, ATOM_COUNT_AT) * ATOM_BYTES;
    // Four tokens at a time. Where fewer are left, the last is done more than once.
    for (let i = 0; i < length; i += 4) {
      const b = <usize>min(i + 1, length - 1);
      const c = <usize>min(i + 2, length - 1);
      const d = <usize>min(i + 3, length - 1);
      let key = i32x4.splat(seed);
      let lacking = i32x4.splat(0);
      for (let atom = atoms; atom < program; atom += ATOM_BYTES) {
        const pointers = tokens + <usize>load<i32>(atom);
        const at = <usize>load<u32>(atom, IN_RECORD_AT);
        let value = v128.load32_zero(at + load<u32>(pointers + <usize>i * TOKEN_BYTES));
        value = v128.load32_lane(at + load<u32>(pointers + b * TOKEN_BYTES), value, 1);
        value = v128.load32_lane(at + load<u32>(pointers + c * TOKEN_BYTES), value, 2);
        value = v128.load32_lane(at + load<u32>(pointers + d * TOKEN_BYTES), value, 3);
        lacking = v128.or(lacking, i32x4.eq(value, i32x4.splat(0)));
        key = i32x4.mul(v128.xor(key, value), i32x4.splat(0x9e3779b1));
        key = v128.xor(key, i32x4.shr_u(key, 15));
      }
      key = v128.andnot(key, lacking);
      v128.store32_lane(keys + <usize>i * keyStep, key, 0);
      v128.store32_lane(keys + b * keyStep, key, 1);
      v128.store32_lane(keys + c * keyStep, key, 2);
      v128.store32_lane(keys + d * keyStep, key, 3);
    }
  }
}
