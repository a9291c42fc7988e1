// A change to a store, before it has revisions.
import { groupedBy } from '../../base/grouped-by';
import { quoteOf, type Row, type Stored, type StoredSentence } from './entry';
import { hashOf, type NewId } from './ids';
import { historyOf, revised } from './revisions';
import type { Patch, Store } from './store';

/** An annotation to delete. Its links go to `heir`, and without one they are deleted too. */
export interface Removal {
  id: string;
  heir?: string;
}

export interface Draft {
  /** The file of the sentences that have none yet. */
  path?: string;
  /** New sentences, and those whose surroundings have changed. */
  sentences?: readonly StoredSentence[];
  order?: Patch['order'];
  /** New annotations and new revisions. Several with one id are the sides of a dispute. */
  put?: readonly Stored[];
  /** Rows that keep their revision, and stand on other words. */
  moved?: readonly Row[];
  remove?: readonly Removal[];
}

export interface Author {
  name?: string;
  newId: NewId;
}

/** Two branches that begin to annotate one file give it one id. */
function fileRowFor(store: Store, path: string): Row {
  const label = store.paths.toStore(path);
  for (let count = 1; ; count++) {
    const id = hashOf(`${label} ${count}`);
    const [known] = store.versionsOf(id);
    if (known?.label === label) return known;
    if (known) {
      const renamed = store.rowsOf('file').find((row) => row.label === label);
      if (renamed) return renamed;
    } else return revised({ id, kind: 'file', label }, '', historyOf(store.headsOf(id)));
  }
}

/** The links of what is removed follow its heir, or else are removed too, and so are their own. */
function withDependents(store: Store, { put = [], remove = [] }: Draft) {
  const written = groupedBy(put, ({ id }) => id);
  const heirs = new Map(remove.map(({ id, heir }) => [id, heir]));
  const orphans: Row[] = [];
  for (const [id, heir] of heirs) {
    for (const link of store.dependentsOf(id)) {
      if (heirs.has(link.id)) continue;
      const versions = written.get(link.id) ?? store.versionsOf(link.id);
      if (!versions.some(({ ends }) => ends?.some((end) => end.id === id))) continue;
      const followed = ({ ends, ...rest }: Stored) => ({
        ...rest,
        ends: ends?.map((end) => (end.id === id ? { ...end, id: heir! } : end)),
      });
      if (heir) written.set(link.id, versions.map(followed));
      else {
        heirs.set(link.id, undefined);
        orphans.push(link);
      }
    }
  }
  for (const id of heirs.keys())
    written.set(
      id,
      store
        .versionsOf(id)
        .slice(0, 1)
        .map(({ kind }) => ({ id, kind, label: '', deleted: true })),
    );
  return { written, orphans };
}

/**
 * Gives a draft's rows their revisions. `orphans` are the links, attributes and notes that go with
 * what the draft removes.
 */
export function patchOf(store: Store, draft: Draft, author: Author) {
  const file = draft.path !== undefined && draft.sentences?.length && fileRowFor(store, draft.path);
  const sentences = new Map(
    draft.sentences?.map((each) => [each.id, { ...each, file: each.file ?? (file as Row).id }]),
  );
  const sentenceOf = (id: string) => sentences.get(id) ?? store.sentenceOf(id);
  const { written, orphans } = withDependents(store, draft);
  const rows = draft.moved?.filter(({ id }) => !written.has(id)) ?? [];
  for (const [id, versions] of written) {
    versions.forEach((version, index) => {
      // A further side of a dispute must not look like a change of the first.
      const was = index === 0 ? historyOf(store.headsOf(id)) : (version.was ?? []);
      const stored = { ...version, by: 'by' in version ? version.by : author.name };
      const salt = was.length > 0 ? author.newId() : '';
      rows.push(revised(stored, quoteOf(version, sentenceOf), was, salt));
    });
  }
  const needed = new Set([
    ...sentences.keys(),
    ...rows.flatMap(({ at = [] }) => at.map(({ sentence }) => sentence)),
  ]);
  const all = [...needed].flatMap((id) => sentenceOf(id) ?? []);
  const files = [...new Set(all.map((each) => each.file!))].flatMap((id) =>
    file && id === file.id ? file : store.versionsOf(id),
  );
  const patch: Patch = { sentences: all, rows: [...files, ...rows], order: draft.order };
  return { patch, orphans };
}
