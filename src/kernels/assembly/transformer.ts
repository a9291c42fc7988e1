// The parts of a transformer's layer other than its matrices. A row is a piece's `width` f32.
import { exponentiate } from './forward-backward';
import { rounded } from './matrices';
import { sumLanes } from './rows';

/** rows = (x - mean) / sqrt(variance + epsilon) * gains + biases, where x = rows + added */
export function addAndNormalise(
  rows: usize,
  added: usize,
  count: usize,
  width: usize,
  gains: usize,
  biases: usize,
  epsilon: f32,
): void {
  const rowBytes = width * 4;
  for (const end = rows + count * rowBytes; rows < end; rows += rowBytes, added += rowBytes) {
    let sum = f32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const x = f32x4.add(v128.load(rows + at), v128.load(added + at));
      v128.store(rows + at, x);
      sum = f32x4.add(sum, x);
    }
    const mean = f32x4.splat(sumLanes(sum) / <f32>width);
    let squares = f32x4.splat(0);
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const gap = f32x4.sub(v128.load(rows + at), mean);
      squares = f32x4.add(squares, f32x4.mul(gap, gap));
    }
    const scale = f32x4.splat(1 / Mathf.sqrt(sumLanes(squares) / <f32>width + epsilon));
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const standard = f32x4.mul(f32x4.sub(v128.load(rows + at), mean), scale);
      const gained = f32x4.mul(standard, v128.load(gains + at));
      v128.store(rows + at, f32x4.add(gained, v128.load(biases + at)));
    }
  }
}

/** x Φ(x), in place, to within 3e-4: from -4 to 4, Φ is 1/2 plus an odd polynomial. */
export function gelu(values: usize, count: usize): void {
  for (const end = values + count * 4; values < end; values += 16) {
    const x = f32x4.pmax(v128.load(values), f32x4.splat(-4));
    const near = f32x4.pmin(x, f32x4.splat(4));
    const square = f32x4.mul(near, near);
    let p = f32x4.splat(-1.1861356e-9);
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(9.76852049e-8));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(-3.51199076e-6));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(7.32515227e-5));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(-0.000997560834));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(0.00948407918));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(-0.0658830318));
    p = f32x4.add(f32x4.mul(p, square), f32x4.splat(0.398705914));
    v128.store(values, f32x4.mul(x, f32x4.add(f32x4.mul(p, near), f32x4.splat(0.5))));
  }
}

/**
 * target = softmax(Q Kᵀ / sqrt(headWidth)) V for each head. A row of `source` is a piece's queries,
 * keys and values. `headWidth` is a multiple of 16. `scratch` needs headWidth + 2 rows of `count`
 * f32, rounded up to a multiple of 16.
 */
export function attend(
  target: usize,
  source: usize,
  count: usize,
  width: usize,
  headWidth: usize,
  scratch: usize,
): void {
  const rowBytes = width * 4;
  const lineBytes = ((count + 15) & ~15) * 4;
  const scores = scratch + headWidth * lineBytes;
  const sharpness = <f32>1 / Mathf.sqrt(<f32>headWidth);
  for (let head: usize = 0; head < rowBytes; head += headWidth * 4) {
    memory.fill(scratch, 0, headWidth * lineBytes);
    for (let piece: usize = 0; piece < count; piece++) {
      const key = source + (3 * piece + 1) * rowBytes + head;
      for (let at: usize = 0; at < headWidth; at++)
        store<f32>(scratch + at * lineBytes + piece * 4, load<f32>(key + at * 4));
    }
    // Two pieces at a time. A last one without a partner is its own.
    for (let piece: usize = 0; piece < count; piece += 2) {
      const down = piece + 1 < count ? rowBytes : 0;
      const query = source + 3 * piece * rowBytes + head;
      weighRows(scores, lineBytes, lineBytes, query, 3 * down, headWidth, scratch, lineBytes, 1, 1);
      const first = <f32>1 / shareOut(scores, count, sharpness);
      const second = <f32>1 / shareOut(scores + lineBytes, count, sharpness);
      const mixed = target + piece * rowBytes + head;
      const values = source + 2 * rowBytes + head;
      weighRows(
        mixed,
        down,
        headWidth * 4,
        scores,
        lineBytes,
        count,
        values,
        3 * rowBytes,
        first,
        second,
      );
    }
  }
}

/** Turns scores into the numerators of their softmax, and returns its denominator. */
function shareOut(scores: usize, count: usize, sharpness: f32): f32 {
  const usedBytes = ((count + 3) & ~3) * 4;
  for (let at = count * 4; at < usedBytes; at += 4) store<f32>(scores + at, -Infinity);
  exponentiate(scores, scores, usedBytes, sharpness);
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < usedBytes; at += 16) sum = f32x4.add(sum, v128.load(scores + at));
  return sumLanes(sum);
}

/** target = scale * Σ weights[i] * rows[i], for two targets with their weights, 16 f32 at a time. */
function weighRows(
  target: usize,
  targetStep: usize,
  bytes: usize,
  weights: usize,
  weightsStep: usize,
  count: usize,
  rows: usize,
  rowStep: usize,
  firstScale: f32,
  secondScale: f32,
): void {
  for (let at: usize = 0; at < bytes; at += 64) {
    let a0 = f32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    let row = rows + at;
    for (let next = weights, end = weights + count * 4; next < end; next += 4, row += rowStep) {
      const x0 = v128.load(row);
      const x1 = v128.load(row, 16);
      const x2 = v128.load(row, 32);
      const x3 = v128.load(row, 48);
      const ofA = v128.load32_splat(next);
      a0 = f32x4.add(a0, f32x4.mul(ofA, x0));
      a1 = f32x4.add(a1, f32x4.mul(ofA, x1));
      a2 = f32x4.add(a2, f32x4.mul(ofA, x2));
      a3 = f32x4.add(a3, f32x4.mul(ofA, x3));
      const ofB = v128.load32_splat(next + weightsStep);
      b0 = f32x4.add(b0, f32x4.mul(ofB, x0));
      b1 = f32x4.add(b1, f32x4.mul(ofB, x1));
      b2 = f32x4.add(b2, f32x4.mul(ofB, x2));
      b3 = f32x4.add(b3, f32x4.mul(ofB, x3));
    }
    storeScaled(target + at, f32x4.splat(firstScale), a0, a1, a2, a3);
    storeScaled(target + targetStep + at, f32x4.splat(secondScale), b0, b1, b2, b3);
  }
}

function storeScaled(target: usize, by: v128, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(target, f32x4.mul(a, by));
  v128.store(target, f32x4.mul(b, by), 16);
  v128.store(target, f32x4.mul(c, by), 32);
  v128.store(target, f32x4.mul(d, by), 48);
}

/** target = ((first + last) / 2 - centres) * scales, as i8 that stop at their limits. */
export function poolWord(
  target: usize,
  first: usize,
  last: usize,
  centres: usize,
  scales: usize,
  width: usize,
): void {
  for (let at: usize = 0; at < width * 4; at += 16, target += 4) {
    const sum = f32x4.add(v128.load(first + at), v128.load(last + at));
    const gap = f32x4.sub(f32x4.mul(sum, f32x4.splat(0.5)), v128.load(centres + at));
    const whole = rounded(f32x4.mul(gap, v128.load(scales + at)));
    const narrow = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(target, i8x16.narrow_i16x8_s(narrow, narrow), 0);
  }
}

/** target = scale * source, from i8 to f32. */
export function scaleBytes(target: usize, source: usize, scale: f32, count: usize): void {
  for (let at: usize = 0; at < count; at += 4) {
    const whole = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(source + at)));
    v128.store(target + at * 4, f32x4.mul(f32x4.convert_i32x4_s(whole), f32x4.splat(scale)));
  }
}
