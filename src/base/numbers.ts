export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

/** The index of the first largest of `count` values from `start`, counted from `start`. */
export function argMax(values: ArrayLike<number>, start = 0, count = values.length): number {
  let best = 0;
  for (let i = 1; i < count; i++) if (values[start + i]! > values[start + best]!) best = i;
  return best;
}

/** A share that is 0 where there is nothing to share. */
export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** At most `count` of the items, at even steps. */
export function spreadOver<Item>(items: readonly Item[], count: number): Item[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, at) => items[Math.floor((at * items.length) / length)]!);
}

/** In items that are sorted by `keyOf`: the index of the last whose key is at most `key`, or 0. */
export function lastAtOrBefore<Item>(
  items: ArrayLike<Item>,
  keyOf: (item: Item) => number,
  key: number,
): number {
  let low = 0;
  for (let high = items.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (keyOf(items[middle]!) <= key) low = middle;
    else high = middle - 1;
  }
  return low;
}
