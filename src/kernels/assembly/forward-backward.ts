import { maxOfRow, rowBytesOf, sumLanes } from './rows';

/** With a larger backward weight, mass that underflowed in the forward pass could have mattered. */
const LARGEST_SAFE_WEIGHT: f32 = 1e22;

/** e^x for x <= 0: 2^k times a polynomial of the remainder. Flushes to 0 well before denormals. */
function exp4(x: v128): v128 {
  const k = f32x4.nearest(f32x4.mul(x, f32x4.splat(1.44269504)));
  let r = f32x4.sub(x, f32x4.mul(k, f32x4.splat(0.693359375)));
  r = f32x4.add(r, f32x4.mul(k, f32x4.splat(2.1219444e-4)));
  let p = f32x4.add(f32x4.mul(r, f32x4.splat(1 / 720.0)), f32x4.splat(1 / 120.0));
  p = f32x4.add(f32x4.mul(p, r), f32x4.splat(1 / 24.0));
  p = f32x4.add(f32x4.mul(p, r), f32x4.splat(1 / 6.0));
  p = f32x4.add(f32x4.mul(p, r), f32x4.splat(0.5));
  p = f32x4.add(f32x4.mul(p, r), f32x4.splat(1));
  p = f32x4.add(f32x4.mul(p, r), f32x4.splat(1));
  // Adding 2^23 + 127 leaves the biased exponent in the low bits.
  const power = i32x4.shl(f32x4.add(k, f32x4.splat(8388735)), 23);
  return v128.and(f32x4.mul(p, power), f32x4.gt(x, f32x4.splat(-70)));
}

/** Writes exp((source - its maximum) * sharpness), and returns the maximum times sharpness. */
export function exponentiate(target: usize, source: usize, bytes: usize, sharpness: f32): f64 {
  const top = maxOfRow(source, bytes);
  for (let at: usize = 0; at < bytes; at += 16) {
    const shifted = f32x4.sub(v128.load(source + at), f32x4.splat(top));
    v128.store(target + at, exp4(f32x4.mul(shifted, f32x4.splat(sharpness))));
  }
  return <f64>top * <f64>sharpness;
}

/** Divides a row by its sum, which it returns. */
function normalise(row: usize, rowBytes: usize): f32 {
  const total = sumOfRow(row, rowBytes);
  const inverse = f32x4.splat(1 / total);
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(row + at, f32x4.mul(v128.load(row + at), inverse));
  }
  return total;
}

function sumOfRow(row: usize, rowBytes: usize): f32 {
  let sum = v128.load(row);
  for (let at: usize = 16; at < rowBytes; at += 16) sum = f32x4.add(sum, v128.load(row + at));
  return sumLanes(sum);
}

function multiply(target: usize, left: usize, right: usize, by: f32, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const scaled = f32x4.mul(v128.load(right + at), f32x4.splat(by));
    v128.store(target + at, f32x4.mul(v128.load(left + at), scaled));
  }
}

/** counts += by * left * right */
function count(counts: usize, left: usize, right: usize, by: f32, rowBytes: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 16) {
    const product = f32x4.mul(v128.load(left + at), v128.load(right + at));
    const scaled = f32x4.mul(product, f32x4.splat(by));
    v128.store(counts + at, f32x4.add(v128.load(counts + at), scaled));
  }
}

/** Turns a row of scores into probabilities, and returns its log-sum-exp. */
export function softmax(row: usize, rowBytes: usize): f64 {
  const top = exponentiate(row, row, rowBytes, 1);
  return top + Math.log(normalise(row, rowBytes));
}

/**
 * Scaled forward-backward. Writes the marginals and returns log Z, less the shift that
 * `exponentiate` took out of `factors` (a chain); or NaN where f32 cannot vouch for the result.
 * `cells` holds the emissions and is overwritten. A tag whose forward share is under `floor` is not
 * extended. If `counts` (a chain) is not 0, `countWeight` times each expected transition is added.
 * `scratch` needs 4 bytes a token and four rows.
 */
export function forwardBackward(
  cells: usize,
  length: i32,
  factors: usize,
  tagCount: i32,
  sharpness: f32,
  floor: f32,
  marginals: usize,
  counts: usize,
  countWeight: f32,
  scratch: usize,
): f64 {
  const rowBytes = rowBytesOf(tagCount);
  const startAt = <usize>tagCount * rowBytes;
  const stopAt = startAt + rowBytes;
  const beta = scratch;
  const onward = beta + rowBytes;
  const active = onward + rowBytes;
  const scales = active + 2 * rowBytes;

  // alpha[i][y] = e[i][y] * sum over p of alpha[i-1][p] * next[p][y], divided by scale[i]
  let logZ: f64 = 0;
  let product: f64 = 1;
  let e = cells;
  let alpha = marginals;
  for (let i = 0; i < length; i++, e += rowBytes, alpha += rowBytes) {
    logZ += exponentiate(e, e, rowBytes, sharpness);
    if (i == 0) multiply(alpha, e, factors + startAt, 1, rowBytes);
    else advance(alpha, e, factors, tagCount, floor, active);
    const scale = normalise(alpha, rowBytes);
    if (!(scale * LARGEST_SAFE_WEIGHT > 1)) return NaN;
    store<f32>(scales + ((<usize>i) << 2), scale);
    product *= scale;
    if (product < 1e-200 || product > 1e200) {
      logZ += Math.log(product);
      product = 1;
    }
  }
  e -= rowBytes;
  alpha -= rowBytes;
  multiply(onward, alpha, factors + stopAt, 1, rowBytes);
  const ending = sumOfRow(onward, rowBytes);
  if (!(ending * LARGEST_SAFE_WEIGHT > 1)) return NaN;
  for (let at: usize = 0; at < rowBytes; at += 16) {
    v128.store(beta + at, f32x4.div(v128.load(factors + stopAt + at), f32x4.splat(ending)));
  }
  if (counts) count(counts + stopAt, alpha, beta, countWeight, rowBytes);

  // beta[i-1][p] = sum over y of next[p][y] * onward[y], onward = e[i] * beta[i] / scale[i]
  for (let i = length - 1; ; i--, e -= rowBytes) {
    const inverseScale = <f32>1 / load<f32>(scales + ((<usize>i) << 2));
    if (!(maxOfRow(beta, rowBytes) * inverseScale < LARGEST_SAFE_WEIGHT)) return NaN;
    multiply(onward, e, beta, inverseScale, rowBytes);
    multiply(alpha, alpha, beta, 1, rowBytes);
    normalise(alpha, rowBytes);
    if (i == 0) break;
    alpha -= rowBytes;
    for (let p: usize = 0; p < <usize>tagCount; p++) {
      const share = load<f32>(alpha + (p << 2));
      let sum = f32x4.splat(0);
      if (share >= floor) {
        const next = factors + p * rowBytes;
        for (let at: usize = 0; at < rowBytes; at += 16) {
          sum = f32x4.add(sum, f32x4.mul(v128.load(next + at), v128.load(onward + at)));
        }
        if (counts) count(counts + p * rowBytes, next, onward, share * countWeight, rowBytes);
      }
      store<f32>(beta + (p << 2), sumLanes(sum));
    }
  }
  if (counts) count(counts + startAt, factors + startAt, onward, countWeight, rowBytes);
  return logZ + Math.log(product * ending);
}

function advance(
  alpha: usize,
  e: usize,
  factors: usize,
  tagCount: i32,
  floor: f32,
  active: usize,
): void {
  const rowBytes = rowBytesOf(tagCount);
  let activeEnd = active;
  for (let p: usize = 0; p < <usize>tagCount; p++) {
    const share = load<f32>(alpha - rowBytes + (p << 2));
    store<f32>(activeEnd, share);
    store<u32>(activeEnd, <u32>(factors + p * rowBytes), 4);
    activeEnd += (<usize>(share > floor)) << 3;
  }
  // A cache line at a time, since the rows of a large tag set lie far apart.
  let at: usize = 0;
  for (; at + 64 <= rowBytes; at += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = active; entry < activeEnd; entry += 8) {
      const share = v128.load32_splat(entry);
      const next = <usize>load<u32>(entry, 4) + at;
      a = f32x4.add(a, f32x4.mul(share, v128.load(next)));
      b = f32x4.add(b, f32x4.mul(share, v128.load(next, 16)));
      c = f32x4.add(c, f32x4.mul(share, v128.load(next, 32)));
      d = f32x4.add(d, f32x4.mul(share, v128.load(next, 48)));
    }
    v128.store(alpha + at, f32x4.mul(a, v128.load(e + at)));
    v128.store(alpha + at, f32x4.mul(b, v128.load(e + at, 16)), 16);
    v128.store(alpha + at, f32x4.mul(c, v128.load(e + at, 32)), 32);
    v128.store(alpha + at, f32x4.mul(d, v128.load(e + at, 48)), 48);
  }
  for (; at < rowBytes; at += 16) {
    let sum = f32x4.splat(0);
    for (let entry = active; entry < activeEnd; entry += 8) {
      const next = v128.load(<usize>load<u32>(entry, 4) + at);
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(entry), next));
    }
    v128.store(alpha + at, f32x4.mul(sum, v128.load(e + at)));
  }
}
