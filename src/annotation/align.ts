/** For each item of `from`, its index in `to` by their longest common subsequence, or -1. */
export function align(from: readonly string[], to: readonly string[]): number[] {
  const width = to.length + 1;
  const common = new Uint16Array((from.length + 1) * width);
  for (let i = from.length - 1; i >= 0; i--) {
    for (let j = to.length - 1; j >= 0; j--) {
      const at = i * width + j;
      common[at] =
        from[i] === to[j]
          ? common[at + width + 1]! + 1
          : Math.max(common[at + width]!, common[at + 1]!);
    }
  }
  const indexes = from.map(() => -1);
  for (let i = 0, j = 0; i < from.length && j < to.length;) {
    if (from[i] === to[j]) indexes[i++] = j++;
    else if (common[(i + 1) * width + j]! >= common[i * width + j + 1]!) i++;
    else j++;
  }
  return indexes;
}

/** As `align`, but -1 too where an item could as well be another of the same spelling. */
export function alignSurely(from: readonly string[], to: readonly string[]): number[] {
  const backward = align(from.toReversed(), to.toReversed()).reverse();
  return align(from, to).map((index, i) => (backward[i] === to.length - 1 - index ? index : -1));
}
