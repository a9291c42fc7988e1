/**
 * Writes a key for each token and template, `keys[token * templateCount + template]`; 0 where the
 * template does not fire. `records` holds, for each token, the address of its value hashes, and is
 * padded at both ends. A template is its seed, its atom count, then each atom's byte offset into
 * `records` and into the record. Stored models depend on this arithmetic.
 */
export function featureKeys(
  keys: usize,
  records: usize,
  length: i32,
  recordStep: usize,
  program: usize,
  templateCount: i32,
): void {
  const keyStep = (<usize>templateCount) << 2;
  for (let template = 0; template < templateCount; template++, keys += 4) {
    const seed = load<u32>(program);
    const atoms = program + 8;
    program = atoms + ((<usize>load<u32>(program, 4)) << 3);
    // Four tokens at a time. Where fewer are left, the last is done more than once.
    for (let i = 0; i < length; i += 4) {
      const b = <usize>min(i + 1, length - 1);
      const c = <usize>min(i + 2, length - 1);
      const d = <usize>min(i + 3, length - 1);
      let key = i32x4.splat(seed);
      let lacking = i32x4.splat(0);
      for (let atom = atoms; atom < program; atom += 8) {
        const pointers = records + <usize>load<i32>(atom);
        const at = <usize>load<u32>(atom, 4);
        let value = v128.load32_zero(at + load<u32>(pointers + <usize>i * recordStep));
        value = v128.load32_lane(at + load<u32>(pointers + b * recordStep), value, 1);
        value = v128.load32_lane(at + load<u32>(pointers + c * recordStep), value, 2);
        value = v128.load32_lane(at + load<u32>(pointers + d * recordStep), value, 3);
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
