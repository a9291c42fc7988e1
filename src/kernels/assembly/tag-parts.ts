import { maxOfRow, rowBytesOf } from './rows';

/**
 * target[tag] = initial[tag] + the `scores` of its parts. Those lie on the way to its leaf in a tree
 * whose `nodes` are each a parent and a part, parents first. `sums` is scratch, 4 bytes a node.
 */
export function sumParts(
  target: usize,
  initial: usize,
  scores: usize,
  nodes: usize,
  nodeCount: i32,
  leaves: usize,
  tagCount: i32,
  sums: usize,
): void {
  for (let node: usize = 1; node < <usize>nodeCount; node++) {
    const parent = load<f32>(sums + (load<usize>(nodes + (node << 3)) << 2));
    const own = load<f32>(scores + (load<usize>(nodes + (node << 3), 4) << 2));
    store<f32>(sums + (node << 2), parent + own);
  }
  for (let at: usize = 0; at < (<usize>tagCount) << 2; at += 4) {
    const sum = load<f32>(sums + (load<usize>(leaves + at) << 2));
    store<f32>(target + at, load<f32>(initial + at) + sum);
  }
}

/** Writes a row's best tags, best first: at most `most`, within `beam` of the top. Returns their number. */
export function shortlist(target: usize, row: usize, tagCount: i32, beam: f32, most: i32): i32 {
  const rowBytes = rowBytesOf(tagCount);
  const last = (<usize>(most - 1)) << 2;
  let least = maxOfRow(row, rowBytes) - beam;
  let count = 0;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    let above = i32x4.bitmask(f32x4.gt(v128.load(row + at), f32x4.splat(least)));
    for (; above != 0; above &= above - 1) {
      const tag = (at >> 2) + <usize>ctz(above);
      const score = load<f32>(row + (tag << 2));
      if (score <= least) continue;
      if (count < most) count++;
      let place = (<usize>(count - 1)) << 2;
      for (; place > 0; place -= 4) {
        const better = load<usize>(target + place - 4);
        if (load<f32>(row + (better << 2)) >= score) break;
        store<usize>(target + place, better);
      }
      store<usize>(target + place, tag);
      if (count == most) least = load<f32>(row + (load<usize>(target + last) << 2));
    }
  }
  return count;
}
