import { sameItems } from '../base/same-items';

/** Below this, a probability is rounded: to about three significant digits, or finer, to STEP. */
const SMALL = 2 ** -7;
const STEP = 2 ** -22;
const DROPPED_BITS = 15;
/** The probability at which rounding to three digits gives way to rounding to STEP. */
const TINY = 2 ** -14;
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/**
 * Each fraction in an object is an allocation of its own, and collecting those costs more than
 * tagging. Most marginals are small, so objects share one copy of each rounded small value.
 */
const tiny: (number | null)[] = [];
const stepped: (number | null)[] = [];

function sharedTiny(p: number): number {
  asFloat[0] = p;
  const index = (asBits[0]! + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS;
  while (tiny.length <= index) tiny.push(null);
  asBits[0] = index << DROPPED_BITS;
  return (tiny[index] ??= asFloat[0]);
}

function sharedStep(p: number): number {
  const index = (p / STEP + 0.5) | 0;
  while (stepped.length <= index) stepped.push(null);
  return (stepped[index] ??= index * STEP);
}

type Values = readonly (number | null)[];

/**
 * Builds the marginals of the universal tags as a literal, which is many times quicker than storing
 * by key.
 */
const universalObject = (p: Values) => ({
  ADJ: p[0],
  ADP: p[1],
  ADV: p[2],
  AUX: p[3],
  CCONJ: p[4],
  DET: p[5],
  INTJ: p[6],
  NOUN: p[7],
  NUM: p[8],
  PART: p[9],
  PRON: p[10],
  PROPN: p[11],
  PUNCT: p[12],
  SCONJ: p[13],
  SYM: p[14],
  VERB: p[15],
  X: p[16],
});

function objectMakerOf(tags: readonly string[]): (values: Values) => object {
  // Fields that have once held null take shared numbers as they are, and do not copy them.
  const nulls = tags.map(() => null);
  if (sameItems(tags, Object.keys(universalObject(nulls)))) return universalObject;
  // Parsing makes each key an own property, even __proto__, and lays the object out compactly.
  const entries = tags.map((tag) => [tag, null]);
  const blank = JSON.parse(JSON.stringify(Object.fromEntries(entries))) as Record<string, unknown>;
  return (values) => {
    const byTag = { ...blank };
    for (let tag = 0; tag < tags.length; tag++) byTag[tags[tag]!] = values[tag];
    return byTag;
  };
}

type ByTag = (marginals: Float32Array, row: number) => Record<string, number>;
const known = new WeakMap<readonly string[], ByTag>();

/** Gives a function that turns a row of marginals into an object with a key for each tag. */
export function marginalsByTag(tags: readonly string[]): ByTag {
  let byTag = known.get(tags);
  if (byTag) return byTag;
  const objectOf = objectMakerOf(tags);
  const values = tags.map((): number | null => null);
  byTag = (marginals, row) => {
    for (let tag = 0; tag < values.length; tag++) {
      const p = marginals[row + tag]!;
      values[tag] = p < TINY ? sharedTiny(p) : p < SMALL ? sharedStep(p) : Math.min(1, p);
    }
    return objectOf(values) as Record<string, number>;
  };
  known.set(tags, byTag);
  return byTag;
}
