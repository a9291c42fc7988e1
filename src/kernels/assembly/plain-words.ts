// Hashes the affixes of plain words, as features/attributes.ts does, but with no wait for a compiler.
import { AS_WRITTEN, ENDING, LONGEST_FORM, PREFIX } from './token-layout';

const SPACE: u32 = 32;
const LOWER_CASE: u32 = 32;

/** FNV-1a, as `hashText`. `mask` is set in each letter. */
function hashOf(from: usize, to: usize, mask: u32): u32 {
  let hash: u32 = 0x811c9dc5;
  for (; from < to; from++) hash = (hash ^ (load<u8>(from) | mask)) * 0x01000193;
  return hash ? hash : 1;
}

/**
 * `text` has `count` words, each followed by a space; an empty one is passed over. Each word's row of
 * `values` starts as the row of `forms` for its case and length. Then each of `affixes`, which is a
 * slot, a kind and a size, overwrites one value.
 */
export function hashPlainWords(
  values: usize,
  rowBytes: usize,
  text: usize,
  count: i32,
  forms: usize,
  affixes: usize,
  affixCount: i32,
): void {
  for (let word = 0; word < count; word++, values += rowBytes, text++) {
    const start = text;
    while (load<u8>(text) != SPACE) text++;
    const length = text - start;
    if (length == 0) continue;
    const form =
      (min(length, <usize>LONGEST_FORM) << 1) + <usize>((load<u8>(start) & LOWER_CASE) == 0);
    for (let at: usize = 0; at < rowBytes; at += 4)
      store<u32>(values + at, load<u32>(forms + form * rowBytes + at));
    for (let affix = affixes; affix < affixes + 12 * <usize>affixCount; affix += 12) {
      const kind = load<i32>(affix, 4);
      const size = <usize>load<u32>(affix, 8);
      let hash: u32 = 0;
      if (kind == AS_WRITTEN) hash = hashOf(start, text, 0);
      else if (kind == ENDING) hash = hashOf(text - min(size, length), text, LOWER_CASE);
      else if (size <= length)
        hash =
          kind == PREFIX
            ? hashOf(start, start + size, LOWER_CASE)
            : hashOf(text - size, text, LOWER_CASE);
      store<u32>(values + 4 * <usize>load<u32>(affix), hash);
    }
  }
}
