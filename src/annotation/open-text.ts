import { sameItems } from '../base/same-items';
import type { AnnotatedText } from './annotated-text';
import { entriesByDocument, type Entry, type Ids, newId, withDocument } from './entry';
import type { Change } from './rewrite';
import type { SyncedStore } from './synced-store';

export type LayerStore = Pick<SyncedStore, 'store' | 'entries' | 'change'> & {
  readonly layerId: string;
};

/** The ids that a new entry must not have. */
export function idsIn(stores: readonly LayerStore[]): Ids {
  const added = new Set<string>();
  return {
    has: (id) =>
      added.has(id) || stores.some(({ entries }) => entries.some((entry) => entry.id === id)),
    add: (id) => added.add(id),
  };
}

/** Of several stores of one layer, that which has the document, or else the first. */
function ownersOf(stores: readonly LayerStore[], path: string): LayerStore[] {
  const holders = stores.filter(({ entries }) => entriesByDocument(entries).has(path));
  return [
    ...new Map(
      [...holders, ...stores].toReversed().map((store) => [store.layerId, store]),
    ).values(),
  ];
}

function storeIn(owner: LayerStore, path: string, own: Entry[]): void {
  if (owner.store)
    void owner.change({ ...owner.store, entries: withDocument(owner.entries, path, own) });
}

/** Keeps the annotations of a file that is open in step with the stores. */
export class OpenText {
  /** What `text` was last given or gave, by layer id. */
  private readonly known = new Map<string, readonly Entry[]>();
  private hasStoredUnsaved = false;

  constructor(
    readonly path: string,
    readonly text: AnnotatedText,
    private readonly stores: () => readonly LayerStore[],
  ) {}

  /** Takes in what the stores have now. Returns whether that is anything new. */
  update(): boolean {
    const now = new Map([...this.known.keys()].map((layerId) => [layerId, [] as readonly Entry[]]));
    for (const { layerId, entries } of ownersOf(this.stores(), this.path))
      now.set(layerId, entriesByDocument(entries).get(this.path) ?? []);
    const changed = [...now].filter(
      ([layerId, own]) => !sameItems(own, this.known.get(layerId) ?? []),
    );
    for (const [layerId, own] of changed) {
      this.known.set(layerId, own);
      this.text.setEntries(layerId, own);
    }
    return changed.length > 0;
  }

  /** `asStep` wraps the change itself, without what editing has done to its sentences. */
  annotate(
    groups: readonly (readonly Change[])[],
    isUnsaved: boolean,
    asStep = (act: () => void) => act(),
  ): void {
    const ids = idsIn(this.stores());
    this.hasStoredUnsaved ||= isUnsaved;
    for (const [change] of groups) if (change) this.text.settle(ids, change);
    this.commit();
    asStep(() => {
      this.text.annotateEach(groups, ids);
      this.commit();
    });
  }

  /** Until a save the stores describe the file on disk, but for the sentences that were tagged meanwhile. */
  saved(): void {
    this.hasStoredUnsaved = false;
    this.text.settle(idsIn(this.stores()));
    this.commit();
  }

  /** The text is as on disk again, so no entry may go on describing one that is gone. */
  reverted(): void {
    if (this.hasStoredUnsaved) this.saved();
  }

  /** Gives a file with the same text copies of the entries, as they are on screen. */
  copyTo(path: string): void {
    const stores = this.stores();
    const ids = idsIn(stores);
    const copy = this.text.copy(path);
    copy.settle(ids);
    for (const owner of ownersOf(stores, this.path)) {
      const own = copy
        .entriesOf(owner.layerId)
        .map((entry) => ({ ...entry, document: path, id: newId(path + entry.id, ids) }));
      if (own.length > 0) storeIn(owner, path, own);
    }
  }

  private commit(): void {
    const changed = ownersOf(this.stores(), this.path).flatMap((owner) => {
      const own = this.text.entriesOf(owner.layerId);
      return owner.store && !sameItems(own, this.known.get(owner.layerId) ?? [])
        ? { owner, own }
        : [];
    });
    // A change calls `update`, which leaves alone the layers whose turn has not come.
    for (const { owner, own } of changed) {
      this.known.set(owner.layerId, own);
      storeIn(owner, this.path, own);
    }
  }
}
