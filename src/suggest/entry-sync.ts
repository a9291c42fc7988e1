// Keeps a worker's copy of the entries in step with the stores, by sending only those that are new.
import type { Entry } from '../annotation/store/entry';
import { sameItems } from '../base/same-items';

/** For each layer id, the entries of each path. */
export type EntriesByLayer = ReadonlyMap<string, ReadonlyMap<string, readonly Entry[]>>;

export interface EntryUpdate {
  /** For each layer and path, the numbers of its entries. */
  numbers: [layerId: string, path: string, numbers: number[]][];
  /** The entries that the last update lacked, as JSON, which is many times quicker to copy than objects. */
  added: [number: number, json: string][];
}

export class EntrySender {
  private sent = new Map<Entry, number>();
  private count = 0;

  /** Makes the next update send everything, for a receiver that has missed one, as after a restart. */
  reset(): void {
    this.sent.clear();
  }

  updateFor(layers: EntriesByLayer): EntryUpdate {
    const [earlier, added] = [this.sent, [] as EntryUpdate['added']];
    this.sent = new Map();
    const numberOf = (entry: Entry) => {
      const number = earlier.get(entry) ?? this.count++;
      if (!earlier.has(entry)) added.push([number, JSON.stringify(entry)]);
      this.sent.set(entry, number);
      return number;
    };
    const numbers = [...layers].flatMap(([layerId, documents]) =>
      [...documents].map(([path, entries]): EntryUpdate['numbers'][number] => [
        layerId,
        path,
        entries.map(numberOf),
      ]),
    );
    return { numbers, added };
  }
}

export class EntryReceiver {
  private known = new Map<number, Entry>();
  private layers: EntriesByLayer = new Map();

  /**
   * Applies an update; undefined if one was missed. A path whose entries are the same keeps its
   * array.
   */
  take({ numbers, added }: EntryUpdate): EntriesByLayer | undefined {
    for (const [number, json] of added) this.known.set(number, JSON.parse(json) as Entry);
    const all = numbers.flatMap(([, , own]) => own);
    if (!all.every((number) => this.known.has(number))) return undefined;
    this.known = new Map(all.map((number) => [number, this.known.get(number)!]));
    const layers = new Map<string, Map<string, readonly Entry[]>>();
    for (const [layerId, path, own] of numbers) {
      const [old, entries] = [
        this.layers.get(layerId)?.get(path),
        own.map((number) => this.known.get(number)!),
      ];
      const documents = layers.get(layerId) ?? new Map<string, readonly Entry[]>();
      layers.set(layerId, documents.set(path, old && sameItems(old, entries) ? old : entries));
    }
    return (this.layers = layers);
  }
}
