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
    let token = records;
    let target = keys;
    for (let i = 0; i < length; i++, token += recordStep, target += keyStep) {
      let key = seed;
      let fires = true;
      for (let atom = atoms; atom < program; atom += 8) {
        const record = <usize>load<u32>(token + <usize>load<i32>(atom));
        const value = load<u32>(record + <usize>load<u32>(atom, 4));
        fires = <bool>((<i32>fires) & (<i32>(value != 0)));
        key = (key ^ value) * 0x9e3779b1;
        key ^= key >>> 15;
      }
      store<u32>(target, select<u32>(key, 0, fires));
    }
  }
}
