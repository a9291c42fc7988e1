// A worker is sent entries as text, which is many times quicker to copy than their objects.
import type { Entry } from './entry';
import type { Store } from './store';
import { formatEntry } from './store-format';
import { parseEntries } from './store-parser';

export type PackedStore = Omit<Store, 'entries'> & { entries: string[] };

export const pack = (store: Store): PackedStore => ({
  ...store,
  entries: store.entries.map((entry) => formatEntry(entry, store.layer)),
});

/** Unpacks the versions of one store. An entry that has not changed stays the same object. */
export function unpacker(): (packed: PackedStore) => Store {
  let known = new Map<string, Entry>();
  let knownLayer: string | undefined;
  return (packed) => {
    const { layer, entries: texts } = packed;
    const earlier = knownLayer === layer ? known : new Map<string, Entry>();
    const missing = texts.filter((text) => !earlier.has(text));
    parseEntries(missing.join(''), layer, '').forEach((entry, at) =>
      earlier.set(missing[at]!, entry),
    );
    const entries = texts.map((text) => earlier.get(text)!);
    [known, knownLayer] = [new Map(texts.map((text, at) => [text, entries[at]!])), layer];
    return { ...packed, entries };
  };
}
