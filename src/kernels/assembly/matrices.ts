// Products of 16-bit integer matrices. Their sums are exact, so every machine gives the same result.
// A packed matrix has its outputs in panels of eight. A panel holds, for each pair of inputs, that
// pair's two weights for each of its outputs: what `i32x4.dot_i16x8_s` multiplies and adds.

/** Packs rows of weights, a row for each output: 8-bit ones, or 16-bit if `isWide`. */
export function packMatrix(
  packed: usize,
  source: usize,
  outputs: usize,
  inputs: usize,
  isWide: bool,
): void {
  for (let output: usize = 0; output < outputs; output++) {
    let target = packed + (output >> 3) * inputs * 16 + (output & 7) * 4;
    for (const end = target + inputs * 16; target < end; target += 32, source += isWide ? 4 : 2) {
      const pair = isWide ? v128.load32_zero(source) : v128.load8x8_s(source);
      v128.store32_lane(target, pair, 0);
    }
  }
}

/** Rounds each row of f32 to i16 within ±`levels`, and notes what a step of that row is worth. */
export function quantiseRows(
  target: usize,
  steps: usize,
  source: usize,
  count: usize,
  width: usize,
  levels: f32,
): void {
  for (let row: usize = 0; row < count; row++) {
    const end = source + width * 4;
    let top = f32x4.splat(1e-20);
    for (let at = source; at < end; at += 16) top = f32x4.pmax(top, f32x4.abs(v128.load(at)));
    top = f32x4.pmax(top, f32x4.shuffle(top, top, 2, 3, 0, 1));
    top = f32x4.pmax(top, f32x4.shuffle(top, top, 1, 0, 3, 2));
    store<f32>(steps + row * 4, f32x4.extract_lane(top, 0) / levels);
    const scale = f32x4.div(f32x4.splat(levels), top);
    for (; source < end; source += 32, target += 16) {
      const low = rounded(f32x4.mul(v128.load(source), scale));
      const high = rounded(f32x4.mul(v128.load(source, 16), scale));
      v128.store(target, i16x8.narrow_i32x4_s(low, high));
    }
  }
}

/** The nearest integers, for |x| < 2²². Adding 1.5 × 2²³ leaves them in the low bits. */
export function rounded(x: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(x, shift), shift);
}

/** Widens i8 to i16; `count` is a multiple of eight. */
export function widenBytes(target: usize, source: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += 8)
    v128.store(target + at * 2, v128.load8x8_s(source + at));
}

/**
 * target[row][output] = steps[row] * scales[output] * Σ rows[row][input] * packed[output][input]
 * + biases[output]. `outputs` and `inputs` are multiples of eight.
 */
export function multiply(
  target: usize,
  rows: usize,
  steps: usize,
  count: usize,
  packed: usize,
  scales: usize,
  biases: usize,
  outputs: usize,
  inputs: usize,
): void {
  const rowBytes = inputs * 2;
  const targetBytes = outputs * 4;
  for (let column: usize = 0; column < targetBytes; column += 32, packed += rowBytes * 8) {
    let row: usize = 0;
    for (; row + 4 <= count; row += 4) {
      const cells = target + row * targetBytes + column;
      sumFourRows(cells, targetBytes, rows + row * rowBytes, rowBytes, packed);
    }
    for (; row < count; row++)
      sumOneRow(target + row * targetBytes + column, rows + row * rowBytes, rowBytes, packed);
  }
  for (let row: usize = 0; row < count; row++, target += targetBytes) {
    const step = v128.load32_splat(steps + row * 4);
    for (let at: usize = 0; at < targetBytes; at += 16) {
      const sum = f32x4.mul(f32x4.convert_i32x4_s(v128.load(target + at)), step);
      const scaled = f32x4.mul(sum, v128.load(scales + at));
      v128.store(target + at, f32x4.add(scaled, v128.load(biases + at)));
    }
  }
}

function sumFourRows(
  cells: usize,
  cellBytes: usize,
  a: usize,
  rowBytes: usize,
  panel: usize,
): void {
  let a0 = i32x4.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  const end = a + rowBytes;
  let b = end;
  let c = b + rowBytes;
  let d = c + rowBytes;
  do {
    let low = v128.load(panel);
    let high = v128.load(panel, 16);
    let pair = v128.load32_splat(a);
    a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, low));
    a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(b);
    b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, low));
    b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(c);
    c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, low));
    c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(d);
    d0 = i32x4.add(d0, i32x4.dot_i16x8_s(pair, low));
    d1 = i32x4.add(d1, i32x4.dot_i16x8_s(pair, high));
    low = v128.load(panel, 32);
    high = v128.load(panel, 48);
    pair = v128.load32_splat(a, 4);
    a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, low));
    a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(b, 4);
    b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, low));
    b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(c, 4);
    c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, low));
    c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, high));
    pair = v128.load32_splat(d, 4);
    d0 = i32x4.add(d0, i32x4.dot_i16x8_s(pair, low));
    d1 = i32x4.add(d1, i32x4.dot_i16x8_s(pair, high));
    panel += 64;
    a += 8;
    b += 8;
    c += 8;
    d += 8;
  } while (a < end);
  storePair(cells, a0, a1);
  storePair(cells + cellBytes, b0, b1);
  storePair(cells + 2 * cellBytes, c0, c1);
  storePair(cells + 3 * cellBytes, d0, d1);
}

function sumOneRow(cells: usize, row: usize, rowBytes: usize, panel: usize): void {
  let low = i32x4.splat(0);
  let high = low;
  for (const end = row + rowBytes; row < end; row += 8, panel += 64) {
    const first = v128.load32_splat(row);
    const second = v128.load32_splat(row, 4);
    low = i32x4.add(low, dotTwice(first, v128.load(panel), second, v128.load(panel, 32)));
    high = i32x4.add(high, dotTwice(first, v128.load(panel, 16), second, v128.load(panel, 48)));
  }
  storePair(cells, low, high);
}

function dotTwice(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, b), i32x4.dot_i16x8_s(c, d));
}

function storePair(cells: usize, low: v128, high: v128): void {
  v128.store(cells, low);
  v128.store(cells, high, 16);
}
