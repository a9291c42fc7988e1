// Whole-vector arithmetic on f32; `count` is a multiple of four.

export function dot(left: usize, right: usize, count: i32): f64 {
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const product = f32x4.mul(v128.load(left + at), v128.load(right + at));
    const pairs = f32x4.add(product, f32x4.shuffle(product, product, 2, 3, 0, 1));
    sum = f64x2.add(sum, f64x2.promote_low_f32x4(pairs));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/** target = left + scale * right */
export function addScaled(target: usize, left: usize, scale: f32, right: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const scaled = f32x4.mul(v128.load(right + at), f32x4.splat(scale));
    v128.store(target + at, f32x4.add(v128.load(left + at), scaled));
  }
}

/** target = left - right, on i8 that stop at their limits; `count` is a multiple of sixteen. */
export function subtractBytes(target: usize, left: usize, right: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += 16)
    v128.store(target + at, i8x16.sub_sat_s(v128.load(left + at), v128.load(right + at)));
}
