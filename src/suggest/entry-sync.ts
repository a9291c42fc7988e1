// Keeps a worker's copy of the entries in step with the stores, by sending only those that are new.
import type { Entry } from '../annotation/store/entry';
import type { Steps } from '../base/steps';

type ByLayer<Item> = ReadonlyMap<string, ReadonlyMap<string, readonly Item[]>>;

/** For each layer id, the entries of each path. As JSON they are several times smaller, and quicker to copy. */
export type EntriesByLayer = ByLayer<string>;

export interface EntryUpdate {
  /** How many updates have gone before. */
  count: number;
  /** What has changed. Each entry is JSON, or its index among the path's entries so far. */
  changes: [layerId: string, path: string, entries: (string | number)[]][];
}

export class EntrySender {
  private sent: ByLayer<Entry> = new Map();
  private count = 0;

  /** Makes the next update send everything, for a receiver that has missed one, as after a restart. */
  reset(): void {
    [this.sent, this.count] = [new Map(), 0];
  }

  *updateFor(layers: ByLayer<Entry>): Steps<EntryUpdate> {
    const changes: EntryUpdate['changes'] = [];
    for (const layerId of new Set([...layers.keys(), ...this.sent.keys()])) {
      const [now, old] = [layers.get(layerId), this.sent.get(layerId)];
      for (const path of new Set([...(now?.keys() ?? []), ...(old?.keys() ?? [])])) {
        if (now?.get(path) === old?.get(path)) continue;
        const indexes = new Map(old?.get(path)?.map((entry, index) => [entry, index]));
        const entries: (string | number)[] = [];
        for (const entry of now?.get(path) ?? []) {
          entries.push(indexes.get(entry) ?? JSON.stringify(entry));
          yield;
        }
        changes.push([layerId, path, entries]);
      }
    }
    this.sent = layers;
    return { count: this.count++, changes };
  }
}

export class EntryReceiver {
  private layers = new Map<string, Map<string, readonly string[]>>();
  private count = 0;

  /** Applies an update; undefined if one was missed. A path whose entries are the same keeps its array. */
  take({ count, changes }: EntryUpdate): EntriesByLayer | undefined {
    if (count > 0 && count !== this.count) return undefined;
    if (count === 0) this.layers = new Map();
    this.count = count + 1;
    for (const [layerId, path, entries] of changes) {
      const paths = this.layers.get(layerId) ?? new Map<string, readonly string[]>();
      const old = paths.get(path);
      this.layers.set(layerId, paths);
      if (entries.length === 0) paths.delete(path);
      else
        paths.set(
          path,
          entries.map((entry) => (typeof entry === 'string' ? entry : old![entry]!)),
        );
    }
    return this.layers;
  }
}
