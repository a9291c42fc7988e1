/** Below this, a probability is rounded to about three significant digits. */
const TINY = 2 ** -14;
const DROPPED_BITS = 15;
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/**
 * Each fraction in an object is an allocation of its own, and collecting those costs more than
 * tagging. Most marginals are tiny, so objects share one copy of each rounded tiny value.
 */
const shared: (number | null)[] = [];

function sharedTiny(p: number): number {
  asFloat[0] = p;
  const index = (asBits[0]! + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS;
  while (shared.length <= index) shared.push(null);
  asBits[0] = index << DROPPED_BITS;
  return (shared[index] ??= asFloat[0]);
}

type Marginals = Record<string, number>;
const blanks = new WeakMap<readonly string[], Marginals>();

/** Gives a function that turns a row of marginals into an object with a key for each tag. */
export function marginalsByTag(
  tags: readonly string[],
): (marginals: Float32Array, row: number) => Marginals {
  // Parsing makes each key an own property, even __proto__, and lays the object out compactly.
  const blank =
    blanks.get(tags) ??
    (JSON.parse(JSON.stringify(Object.fromEntries(tags.map((tag) => [tag, null])))) as Marginals);
  blanks.set(tags, blank);
  return (marginals, row) => {
    const byTag = { ...blank };
    for (let tag = 0; tag < tags.length; tag++) {
      const p = marginals[row + tag]!;
      byTag[tags[tag]!] = p < TINY ? sharedTiny(p) : Math.min(1, p);
    }
    return byTag;
  };
}
