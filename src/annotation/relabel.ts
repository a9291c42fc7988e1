import { OUTSIDE } from '../document/iob';
import { type Entry, hasNotes, isComplete } from './entry';
import { labelOf, labelsOf, type Store } from './store';

/**
 * Renames a label, merges it into another that the store has, or without `to` deletes it. An accepted
 * sentence of spans stays accepted.
 */
export function relabel(store: Store, from: string, to: string | undefined): Store {
  const isSpans = store.layer === 'ner';
  const isOwn = (tag: string | undefined) => !!tag && labelOf(tag, store.layer) === from;
  const entries = store.entries.flatMap((entry): Entry | [] => {
    if (!entry.words.some(({ notes }) => isOwn(notes.tag))) return entry;
    const gone = isSpans && isComplete(entry) ? OUTSIDE : undefined;
    const words = entry.words.map((word) => {
      const { tag } = word.notes;
      if (!isOwn(tag)) return word;
      const renamed = to === undefined ? gone : tag!.slice(0, -from.length) + to;
      return { ...word, notes: { ...word.notes, tag: renamed } };
    });
    return words.some(({ notes }) => hasNotes(notes)) ? { ...entry, words } : [];
  });
  const all = labelsOf(store);
  const stays = to !== undefined && !all.includes(to);
  const labels = all.flatMap((label) => (label !== from ? label : stays ? to : []));
  return { ...store, labels, entries };
}
