export function rowBytesOf(tagCount: i32): usize {
  return (<usize>((tagCount + 3) & ~3)) << 2;
}

export function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, f32x4.shuffle(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function maxOfRow(row: usize, rowBytes: usize): f32 {
  let top = v128.load(row);
  for (let at: usize = 16; at < rowBytes; at += 16) top = f32x4.pmax(top, v128.load(row + at));
  top = f32x4.pmax(top, f32x4.shuffle(top, top, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(top, f32x4.shuffle(top, top, 1, 0, 3, 2)), 0);
}

function copyRow(target: usize, source: usize, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) v128.store(target + at, v128.load(source + at));
}

export function addRows(target: usize, left: usize, right: usize, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(target + at, f32x4.add(v128.load(left + at), v128.load(right + at)));
  }
}

/** Spreads `count` packed rows of scores out to padded rows; the padding is -Infinity. */
export function padRows(target: usize, source: usize, count: i32, tagCount: i32): void {
  const rowBytes = rowBytesOf(tagCount);
  const last = rowBytes - 16;
  const isTag = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(tagCount - <i32>(last >> 2)));
  for (let i = 0; i < count; i++, target += rowBytes, source += (<usize>tagCount) << 2) {
    copyRow(target, source, last);
    const tail = v128.bitselect(v128.load(source + last), f32x4.splat(-Infinity), isTag);
    v128.store(target + last, tail);
  }
}

/** Takes the padding out of `count` rows, in place. */
export function packRows(rows: usize, count: i32, tagCount: i32): void {
  const rowBytes = rowBytesOf(tagCount);
  let target = rows;
  for (let i = 0; i < count; i++, rows += rowBytes, target += (<usize>tagCount) << 2)
    copyRow(target, rows, rowBytes);
}
