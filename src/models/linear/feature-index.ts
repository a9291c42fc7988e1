/** Numbers feature keys from 1 in order of arrival. Key 0 is feature 0. */
export class FeatureIndex {
  size = 1;
  keys: Int32Array = new Int32Array(1 << 12);
  /** Where each feature first stood. */
  origins: Int32Array = new Int32Array(1 << 12);
  /** A table with open addressing: each key is followed by its number. */
  private slots = new Int32Array(1 << 14);

  /** Replaces each of the keys from `start` to `end` by its number. Their indexes are the origins. */
  internAll(values: Int32Array, start: number, end: number): void {
    this.reserve(this.size + end - start);
    const { slots, keys, origins } = this;
    const mask = slots.length - 2;
    for (let at = start; at < end; at++) {
      const key = values[at]!;
      let slot = (key << 1) & mask;
      while (slots[slot] !== key && slots[slot] !== 0) slot = (slot + 2) & mask;
      if (slots[slot] !== key) {
        slots[slot] = keys[this.size] = key;
        origins[this.size] = at;
        slots[slot + 1] = this.size++;
      }
      values[at] = slots[slot + 1]!;
    }
  }

  /** Makes room for so many features in all. */
  reserve(count: number): void {
    if (count <= this.keys.length) return;
    const capacity = 2 ** Math.ceil(Math.log2(count));
    const grown = (values: Int32Array): Int32Array => {
      const result = new Int32Array(capacity);
      result.set(values);
      return result;
    };
    this.keys = grown(this.keys);
    this.origins = grown(this.origins);
    const slots = (this.slots = new Int32Array(4 * capacity));
    const mask = slots.length - 2;
    for (let feature = 1; feature < this.size; feature++) {
      let slot = (this.keys[feature]! << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = this.keys[feature]!;
      slots[slot + 1] = feature;
    }
  }
}
