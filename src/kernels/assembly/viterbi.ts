import { addRows, maxOfRow, padRows, rowBytesOf } from './rows';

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
    const activeEnd = listActive(row, rowBytes, leader, beam, chain, active);
    // A lone survivor precedes whatever tag comes next.
    const survivor = <i32>((<usize>load<u32>(active, 4) - chain) / rowBytes);
    store<i32>(path + ((<usize>(i - 1)) << 2), survivor | -(<i32>(activeEnd > active + 8)));
    row += rowBytes;
    extend(row, rowBytes, active, activeEnd);
  }

  let scores = start + rowBytes;
  let step: usize = 4;
  for (let i = length - 1; i >= 0; i--, row -= rowBytes) {
    let tag = i < length - 1 ? load<i32>(path + ((<usize>i) << 2)) : -1;
    if (tag < 0) tag = bestTag(row, scores, step, tagCount);
    if (tag < 0) return false;
    store<i32>(path + ((<usize>i) << 2), tag);
    scores = chain + ((<usize>tag) << 2);
    step = rowBytes;
  }
  return true;
}

/**
 * Runs `viterbi` on `count` sentences, whose packed `emissions` follow one another. `ends` count
 * tokens from `first` before those. The path of a sentence that has none starts with -1.
 */
export function viterbiEach(
  emissions: usize,
  first: i32,
  ends: usize,
  count: i32,
  cells: usize,
  chain: usize,
  tagCount: i32,
  beam: f32,
  active: usize,
  paths: usize,
): void {
  for (; count > 0; count--, ends += 4) {
    const length = load<i32>(ends) - first;
    padRows(cells, emissions, length, tagCount);
    if (!viterbi(cells, length, chain, tagCount, beam, active, paths)) store<i32>(paths, -1);
    first += length;
    emissions += (<usize>length * <usize>tagCount) << 2;
    paths += (<usize>length) << 2;
  }
}

/** Lists (score less the leader's, row of transitions) for the tags within the beam. */
function listActive(
  row: usize,
  rowBytes: usize,
  leader: f32,
  beam: f32,
  chain: usize,
  active: usize,
): usize {
  for (let first: usize = 0; first < rowBytes; first += 128) {
    let within = 0;
    for (let at: usize = 0; at < 128 && first + at < rowBytes; at += 16) {
      const behind = f32x4.sub(v128.load(row + first + at), f32x4.splat(leader));
      within |= i32x4.bitmask(f32x4.gt(behind, f32x4.splat(-beam))) << i32(at >> 2);
    }
    for (; within != 0; within &= within - 1, active += 8) {
      const tag = (first >> 2) + <usize>ctz(within);
      store<f32>(active, load<f32>(row + (tag << 2)) - leader);
      store<u32>(active, <u32>(chain + tag * rowBytes), 4);
    }
  }
  return active;
}

/** Adds to each cell the best of the active (score, row of transitions) pairs, a cache line at a time. */
function extend(row: usize, rowBytes: usize, active: usize, activeEnd: usize): void {
  let at: usize = 0;
  for (; at + 64 <= rowBytes; at += 64) {
    let a = f32x4.splat(-Infinity);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = active; entry < activeEnd; entry += 8) {
      const score = v128.load32_splat(entry);
      const next = <usize>load<u32>(entry, 4) + at;
      a = f32x4.pmax(a, f32x4.add(score, v128.load(next)));
      b = f32x4.pmax(b, f32x4.add(score, v128.load(next, 16)));
      c = f32x4.pmax(c, f32x4.add(score, v128.load(next, 32)));
      d = f32x4.pmax(d, f32x4.add(score, v128.load(next, 48)));
    }
    v128.store(row + at, f32x4.add(a, v128.load(row + at)));
    v128.store(row + at, f32x4.add(b, v128.load(row + at, 16)), 16);
    v128.store(row + at, f32x4.add(c, v128.load(row + at, 32)), 32);
    v128.store(row + at, f32x4.add(d, v128.load(row + at, 48)), 48);
  }
  for (; at < rowBytes; at += 16) {
    let best = f32x4.splat(-Infinity);
    for (let entry = active; entry < activeEnd; entry += 8) {
      const next = v128.load(<usize>load<u32>(entry, 4) + at);
      best = f32x4.pmax(best, f32x4.add(v128.load32_splat(entry), next));
    }
    v128.store(row + at, f32x4.add(best, v128.load(row + at)));
  }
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
