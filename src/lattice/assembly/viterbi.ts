import { addRows, maxOfRow, rowBytesOf } from './rows';

/**
 * Writes the best path and returns whether there is one. `cells` holds the emissions and is
 * overwritten. Tags more than `beam` behind the leader are not extended. No back-pointers are
 * stored: they are recomputed along the best path alone. `active` is scratch, 8 bytes a tag.
 */
export function viterbi(
  cells: usize,
  length: i32,
  chain: usize,
  tagCount: i32,
  beam: f32,
  active: usize,
  path: usize,
): bool {
  const rowBytes = rowBytesOf(tagCount);
  const start = chain + <usize>tagCount * rowBytes;
  addRows(cells, cells, start, rowBytes);

  // cell[i][y] = emission[i][y] + max over p of (cell[i-1][p] - leader + next[p][y])
  let row = cells;
  for (let i = 1; i < length; i++) {
    const leader = maxOfRow(row, rowBytes);
    if (leader == -Infinity) return false;
    let activeEnd = active;
    for (let p = 0; p < tagCount; p++) {
      const behind = load<f32>(row + ((<usize>p) << 2)) - leader;
      store<f32>(activeEnd, behind);
      store<u32>(activeEnd, <u32>(chain + <usize>p * rowBytes), 4);
      activeEnd += (<usize>(behind > -beam)) << 3;
    }
    row += rowBytes;
    for (let at: usize = 0; at < rowBytes; at += 16) {
      let best = f32x4.splat(-Infinity);
      for (let entry = active; entry < activeEnd; entry += 8) {
        const next = v128.load(<usize>load<u32>(entry, 4) + at);
        best = f32x4.pmax(best, f32x4.add(v128.load32_splat(entry), next));
      }
      v128.store(row + at, f32x4.add(best, v128.load(row + at)));
    }
  }

  let scores = start + rowBytes;
  let step: usize = 4;
  for (let i = length - 1; i >= 0; i--, row -= rowBytes) {
    const tag = bestTag(row, scores, step, tagCount);
    if (tag < 0) return false;
    store<i32>(path + ((<usize>i) << 2), tag);
    scores = chain + ((<usize>tag) << 2);
    step = rowBytes;
  }
  return true;
}

function bestTag(row: usize, scores: usize, step: usize, tagCount: i32): i32 {
  let best: f32 = -Infinity;
  let found = -1;
  for (let tag = 0; tag < tagCount; tag++, row += 4, scores += step) {
    const score = load<f32>(row) + load<f32>(scores);
    if (score > best) {
      best = score;
      found = tag;
    }
  }
  return found;
}
