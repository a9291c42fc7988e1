/** Up to ten base-36 digits, from two lanes of multiplicative hashing. */
export function hashOf(content: string, length = 10): string {
  let high = 0x811c9dc5 | 0;
  let low = 0x9e3779b9 | 0;
  for (let i = 0; i < content.length; i++) {
    const code = content.charCodeAt(i);
    high = Math.imul(high ^ code, 0x9e3779b1);
    low = Math.imul(low ^ code, 0x5f356495);
    const before = high;
    high ^= low >>> 15;
    low ^= before >>> 13;
  }
  high = Math.imul(high ^ (high >>> 16), 0x85ebca6b);
  low = Math.imul(low ^ (high >>> 13), 0xc2b2ae35);
  const bits = 2 ** 32 * (high >>> 11) + ((low ^ (low >>> 16)) >>> 0);
  return bits.toString(36).padStart(length, '0').slice(-length);
}

export type NewId = () => string;

/** The same seed gives the same ids, so two branches that import one corpus write the same lines. */
export function idsFrom(seed: string): NewId {
  let count = 0;
  return () => hashOf(`${seed} ${count++}`);
}
