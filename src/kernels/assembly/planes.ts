/** Makes `count` integers of their bytes, which lie in four planes `planeBytes` apart, lowest first. */
export function joinPlanes(target: usize, planes: usize, planeBytes: usize, count: i32): void {
  for (let i = 0; i < count; i += 4, planes += 4, target += 16) {
    let bytes = v128.load32_zero(planes);
    bytes = v128.load32_lane(planes + planeBytes, bytes, 1);
    bytes = v128.load32_lane(planes + 2 * planeBytes, bytes, 2);
    bytes = v128.load32_lane(planes + 3 * planeBytes, bytes, 3);
    v128.store(
      target,
      i8x16.shuffle(bytes, bytes, 0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15),
    );
  }
}
