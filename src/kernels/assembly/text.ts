// A text is its UTF-16 code units, and then a zero.

export function unitAt(text: usize, index: usize): u32 {
  return load<u16>(text + (index << 1));
}

/** Decodes well-formed UTF-8 into `length` code units. The source may start `length` bytes into the target. */
export function decodeText(target: usize, source: usize, length: usize): void {
  for (const end = target + (length << 1); target < end;) {
    const bytes = v128.load(source);
    if (!i8x16.bitmask(bytes) && target + 32 <= end) {
      v128.store(target, i16x8.extend_low_i8x16_u(bytes));
      v128.store(target, i16x8.extend_high_i8x16_u(bytes), 16);
      source += 16;
      target += 32;
      continue;
    }
    let code = <u32>load<u8>(source++);
    const size = clz(~code << 24);
    code &= 0x7f >> size;
    for (let more = size; more > 1; more--) code = (code << 6) | (load<u8>(source++) & 63);
    if (code > 0xffff) {
      store<u16>(target, 0xd7c0 + (code >> 10));
      target += 2;
      code = 0xdc00 | (code & 1023);
    }
    store<u16>(target, code);
    target += 2;
  }
}
