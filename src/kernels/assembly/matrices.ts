// Products of 16-bit integer matrices. Their sums are exact, so every machine gives the same result.
// A packed matrix has its outputs in panels of 16, and takes room for whole ones. A panel holds, for
// each pair of inputs, that pair's two weights for each of its outputs: what `i32x4.dot_i16x8_s` multiplies and adds.

/** Packs rows of weights, a row for each output: 8-bit ones, or 16-bit if `isWide`. */
export function packMatrix(
  packed: usize,
  source: usize,
  outputs: usize,
  inputs: usize,
  isWide: bool,
): void {
  for (let output: usize = 0; output < outputs; output++) {
    let target = packed + (output >> 4) * inputs * 32 + (output & 15) * 4;
    for (const end = target + inputs * 32; target < end; target += 64, source += isWide ? 4 : 2) {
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
  for (let column: usize = 0; column < targetBytes; column += 64, packed += rowBytes * 16) {
    const isHalf = column + 32 == targetBytes;
    // Two rows at a time. A last one without a partner is its own.
    for (let first: usize = 0; first < count; first += 2) {
      const second = min(first + 1, count - 1);
      let a0 = i32x4.splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      let a = rows + first * rowBytes;
      let b = rows + second * rowBytes;
      let panel = packed;
      const end = packed + rowBytes * 16;
      // V8 loads all that a round reads before it multiplies, so a longer round would push the sums
      // out of the registers.
      do {
        const w0 = v128.load(panel);
        const w1 = v128.load(panel, 16);
        const w2 = v128.load(panel, 32);
        const w3 = v128.load(panel, 48);
        const ofA = v128.load32_splat(a);
        a0 = i32x4.add(a0, i32x4.dot_i16x8_s(ofA, w0));
        a1 = i32x4.add(a1, i32x4.dot_i16x8_s(ofA, w1));
        a2 = i32x4.add(a2, i32x4.dot_i16x8_s(ofA, w2));
        a3 = i32x4.add(a3, i32x4.dot_i16x8_s(ofA, w3));
        const ofB = v128.load32_splat(b);
        b0 = i32x4.add(b0, i32x4.dot_i16x8_s(ofB, w0));
        b1 = i32x4.add(b1, i32x4.dot_i16x8_s(ofB, w1));
        b2 = i32x4.add(b2, i32x4.dot_i16x8_s(ofB, w2));
        b3 = i32x4.add(b3, i32x4.dot_i16x8_s(ofB, w3));
        panel += 64;
        a += 4;
        b += 4;
      } while (panel < end);
      storeSums(
        target + first * targetBytes + column,
        steps + first * 4,
        scales + column,
        biases + column,
        isHalf,
        a0,
        a1,
        a2,
        a3,
      );
      storeSums(
        target + second * targetBytes + column,
        steps + second * 4,
        scales + column,
        biases + column,
        isHalf,
        b0,
        b1,
        b2,
        b3,
      );
    }
  }
}

function storeSums(
  cells: usize,
  stepAt: usize,
  scales: usize,
  biases: usize,
  isHalf: bool,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
): void {
  const step = v128.load32_splat(stepAt);
  v128.store(cells, scaled(a, step, v128.load(scales), v128.load(biases)));
  v128.store(cells, scaled(b, step, v128.load(scales, 16), v128.load(biases, 16)), 16);
  if (isHalf) return;
  v128.store(cells, scaled(c, step, v128.load(scales, 32), v128.load(biases, 32)), 32);
  v128.store(cells, scaled(d, step, v128.load(scales, 48), v128.load(biases, 48)), 48);
}

function scaled(sums: v128, step: v128, scales: v128, biases: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(sums), step), scales), biases);
}
