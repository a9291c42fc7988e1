/** Values computed from texts; the least recently used go once the texts pass `capacity` in length. */
export class TextCache<Value> {
  private readonly entries = new Map<string, { key: string; value: Value }>();
  private size = 0;

  constructor(private readonly capacity: number) {}

  get(key: string, compute: () => Value): Value {
    let entry = this.entries.get(key);
    if (entry) {
      this.entries.delete(key);
    } else {
      entry = { key, value: compute() };
      this.size += key.length;
    }
    this.entries.set(entry.key, entry);
    for (const oldest of this.entries.keys()) {
      if (this.size <= this.capacity || oldest === key) break;
      this.entries.delete(oldest);
      this.size -= oldest.length;
    }
    return entry.value;
  }
}
