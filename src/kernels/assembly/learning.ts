// While learning, weights are f32. A reference is an index into them above six bits of size, and
// `tags` (u16, parallel to the weights) names the tag of each entry of a sparse row.
import { addRows, maxOfRow } from './rows';
import { DENSE } from './row-size';

/**
 * Copies `perRow` references for each of `count` tokens, without a share `rate` of them. Those that
 * are left close up, and empty rows follow, since gaps at random would defeat branch prediction.
 */
export function dropFeatures(
  target: usize,
  source: usize,
  count: i32,
  perRow: usize,
  rate: f64,
  seed: u32,
): void {
  const threshold = <u32>(rate * 4294967295.0);
  for (let i = 0; i < count; i++) {
    const end = target + perRow * 4;
    for (const last = source + perRow * 4; source < last; source += 4) {
      seed = seed * 1664525 + 1013904223;
      const reference = load<u32>(source);
      store<u32>(target, reference);
      target += ((<usize>(seed >= threshold)) & (<usize>(reference != 0))) << 2;
    }
    for (; target < end; target += 4) store<u32>(target, 0);
  }
}

/** rows[i] = initial[i] + `scale` times the weights of token i's `perRow` references. */
export function sumRows(
  rows: usize,
  count: i32,
  rowBytes: usize,
  initial: usize,
  initialStep: usize,
  references: usize,
  perRow: i32,
  weights: usize,
  tags: usize,
  scale: f32,
): void {
  for (let i = 0; i < count; i++, rows += rowBytes, initial += initialStep) {
    for (let at: usize = 0; at < rowBytes; at += 16) v128.store(rows + at, f32x4.splat(0));
    for (let k = 0; k < perRow; k++, references += 4) {
      const reference = load<u32>(references);
      const size = <usize>(reference & DENSE);
      const first = <usize>(reference >>> 6);
      if (size == <usize>DENSE) {
        addRows(rows, rows, weights + (first << 2), rowBytes);
        continue;
      }
      for (let entry = first; entry < first + size; entry++) {
        const at = rows + ((<usize>load<u16>(tags + (entry << 1))) << 2);
        store<f32>(at, load<f32>(at) + load<f32>(weights + (entry << 2)));
      }
    }
    for (let at: usize = 0; at < rowBytes; at += 16) {
      const sum = f32x4.mul(v128.load(rows + at), f32x4.splat(scale));
      v128.store(rows + at, f32x4.add(sum, v128.load(initial + at)));
    }
  }
}

/** For each token, adds `scale` times its row of `gradients` to the rows that it refers to. */
export function addToRows(
  gradients: usize,
  count: i32,
  rowBytes: usize,
  references: usize,
  perRow: i32,
  weights: usize,
  tags: usize,
  scale: f32,
): void {
  for (let i = 0; i < count; i++, gradients += rowBytes, references += (<usize>perRow) << 2) {
    if (maxOfRow(gradients, rowBytes) == 0) continue;
    for (let k: usize = 0; k < <usize>perRow; k++) {
      const reference = load<u32>(references + (k << 2));
      const size = <usize>(reference & DENSE);
      const first = <usize>(reference >>> 6);
      if (size == <usize>DENSE) {
        for (let at: usize = 0; at < rowBytes; at += 16) {
          const change = f32x4.mul(v128.load(gradients + at), f32x4.splat(scale));
          const weight = weights + (first << 2) + at;
          v128.store(weight, f32x4.add(v128.load(weight), change));
        }
        continue;
      }
      for (let entry = first; entry < first + size; entry++) {
        const gradient = load<f32>(gradients + ((<usize>load<u16>(tags + (entry << 1))) << 2));
        store<f32>(weights + (entry << 2), load<f32>(weights + (entry << 2)) + gradient * scale);
      }
    }
  }
}

/**
 * AdaGrad: squares += g², weight -= rate * g / sqrt(squares). Rows whose gradient nowhere exceeds
 * `negligible` are passed over, which is most of them after the first epoch.
 */
export function adagradRows(
  gradients: usize,
  count: i32,
  rowBytes: usize,
  references: usize,
  perRow: i32,
  weights: usize,
  tags: usize,
  squares: usize,
  rate: f32,
  negligible: f32,
): void {
  for (let i = 0; i < count; i++, gradients += rowBytes, references += (<usize>perRow) << 2) {
    if (maxOfRow(gradients, rowBytes) < negligible) continue;
    for (let k: usize = 0; k < <usize>perRow; k++) {
      const reference = load<u32>(references + (k << 2));
      const size = <usize>(reference & DENSE);
      const first = <usize>(reference >>> 6);
      if (size == <usize>DENSE) {
        for (let at: usize = 0; at < rowBytes; at += 16) {
          const g = v128.load(gradients + at);
          const offset = (first << 2) + at;
          const square = f32x4.add(v128.load(squares + offset), f32x4.mul(g, g));
          const step = f32x4.div(f32x4.mul(g, f32x4.splat(rate)), f32x4.sqrt(square));
          v128.store(squares + offset, square);
          v128.store(weights + offset, f32x4.sub(v128.load(weights + offset), step));
        }
        continue;
      }
      for (let entry = first; entry < first + size; entry++) {
        const g = load<f32>(gradients + ((<usize>load<u16>(tags + (entry << 1))) << 2));
        const offset = entry << 2;
        const square = load<f32>(squares + offset) + g * g;
        store<f32>(squares + offset, square);
        store<f32>(weights + offset, load<f32>(weights + offset) - (g * rate) / sqrt<f32>(square));
      }
    }
  }
}

/** One proximal step on l1 |w| + l2 w², each weight at its own AdaGrad rate. */
export function regularise(
  weights: usize,
  squares: usize,
  count: i32,
  rate: f32,
  l1: f32,
  l2: f32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const step = f32x4.div(f32x4.splat(rate), f32x4.sqrt(v128.load(squares + at)));
    const weight = v128.load(weights + at);
    const pull = f32x4.mul(step, f32x4.splat(l1));
    const shrunk = f32x4.sub(weight, f32x4.pmin(f32x4.pmax(weight, f32x4.neg(pull)), pull));
    const decay = f32x4.add(f32x4.splat(1), f32x4.mul(step, f32x4.splat(2 * l2)));
    v128.store(weights + at, f32x4.div(shrunk, decay));
  }
}
