/** Counts of values, by key. */
export class Counts extends Map<string, Map<string, number>> {
  add(key: string, value: string, amount = 1): void {
    const values = this.get(key) ?? new Map<string, number>();
    this.set(key, values.set(value, (values.get(value) ?? 0) + amount));
  }

  total(key: string): number {
    return [...(this.get(key)?.values() ?? [])].reduce((a, b) => a + b, 0);
  }

  /** The values that make up at least a share of the key's total, the commonest first. */
  commonest(key: string, share = 0): string[] {
    const least = share * this.total(key);
    const values = [...(this.get(key) ?? [])].filter(([, count]) => count >= least);
    return values.sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).map(([value]) => value);
  }
}
