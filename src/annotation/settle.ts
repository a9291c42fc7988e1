// Writes the outcome of a disagreement into a store.
import { sameItems } from '../base/same-items';
import type { Disagreement } from './agreement';
import { type Entry, withoutSpace, type Word } from './entry';
import { laterTag } from './pieces';
import { spellingOfEntry, taggedWordsOf, united, versionsOf, disagree } from './versions';

/** The tags for some of a sentence. `at` counts in its text without white space. */
export interface Settlement {
  spelling: string;
  /** Where a store has given it; a corpus does not know. */
  place?: { document: string; copy: number };
  pieces: { at: number; text: string; tag: string | undefined }[];
}

export function settlementOf({ sides, pieces, start, end }: Disagreement, side: 0 | 1): Settlement {
  const entry = sides[0].entry ?? sides[1].entry;
  return {
    spelling: pieces.map(({ text }) => text).join(''),
    place: entry && { document: entry.document, copy: entry.copy?.number ?? 1 },
    pieces: pieces.slice(start, end).map(({ at, text, tags }) => ({ at, text, tag: tags[side] })),
  };
}

/** A word is split where the tags change inside it. */
function withPieces(entry: Entry, pieces: Settlement['pieces'], shift: number): Entry {
  let next = shift;
  const words = entry.words.flatMap((word): Word | Word[] => {
    if (word.hidden) return word;
    const [start, end] = [next, (next += withoutSpace(word.form).length)];
    const own = pieces.filter(({ at }) => at >= start && at < end);
    if (own.length === 0) return word;
    const tagged = (tag: string | undefined) => ({ ...word, notes: { ...word.notes, tag } });
    const goesOn = (tag: string | undefined, at: number) =>
      at === 0 || tag === laterTag(own[0]!.tag);
    const isWhole = own.map(({ text }) => text).join('') === word.form;
    if (!isWhole || word.source || own.every(({ tag }, at) => goesOn(tag, at)))
      return tagged(own[0]!.tag);
    return own.map(({ text, tag }, at) => ({
      form: text,
      markup: at === 0 ? word.markup : undefined,
      spaceAfter: at + 1 === own.length && word.spaceAfter,
      notes: { sentence: at === 0 ? word.notes.sentence : undefined, fixed: true, tag },
    }));
  });
  const tagsOf = (each: Entry) => taggedWordsOf(each).map(({ tag }) => tag);
  return sameItems(tagsOf({ ...entry, words }), tagsOf(entry))
    ? entry
    : { ...entry, words, unique: words.length === entry.words.length ? entry.unique : undefined };
}

/** Undefined if the entries do not have the sentence. Versions that then agree become one. */
export function settled(entries: readonly Entry[], { spelling, place, pieces }: Settlement) {
  const { at } = pieces[0]!;
  // The other side may have several of the entries' sentences as one.
  const shiftOf = (entry: Entry) => {
    const own = spellingOfEntry(entry);
    const shift = spelling.lastIndexOf(own, at);
    return shift >= 0 && at < shift + own.length ? shift : -1;
  };
  const merit = ([entry]: Entry[]) =>
    4 * Number(spellingOfEntry(entry!) === spelling) +
    2 * Number(entry!.document === place?.document) +
    Number((entry!.copy?.number ?? 1) === place?.copy);
  const [versions] = versionsOf(entries)
    .filter((each) => shiftOf(each[0]!) >= 0 && merit(each) >= 2)
    .sort((a, b) => merit(b) - merit(a));
  if (!versions) return undefined;
  const changed = versions.map((version) => withPieces(version, pieces, shiftOf(version)));
  const agree = !changed.some((a) => changed.some((b) => disagree(a, b)));
  const kept = agree ? [{ ...united(changed), id: versions[0]!.id }] : changed;
  if (changed.length === 1 && changed[0] === versions[0]) return entries;
  return entries.flatMap((entry) =>
    entry === versions[0] ? kept : versions.includes(entry) ? [] : entry,
  );
}
