// Three-way merges: of two windows' stores, and of an undo with what has happened since.
import { range } from '../base/numbers';
import { sameItems } from '../base/same-items';
import { commonItems } from './anchoring/text-alignment';
import { type Entry, hasNotes, newId, NOTE_KEYS, type Notes, type Word } from './entry';
import type { Store } from './store';

const formsOf = ({ words }: Entry) => words.map(({ form }) => form);
const sameWords = (a: Entry, b: Entry) => formsOf(a).join('\t') === formsOf(b).join('\t');
const sameNotes = (a: Notes, b: Notes) => NOTE_KEYS.every((key) => a[key] === b[key]);
const surroundingsOf = ({ document, before, after, copy }: Entry) =>
  JSON.stringify([document, before, after, copy]);
const placeOf = (entry: Entry) =>
  surroundingsOf(entry) + JSON.stringify([entry.unique ?? [], entry.comments ?? []]);
const sameWord = (a: Word, b: Word) =>
  a.form === b.form &&
  a.source === b.source &&
  a.multiword === b.multiword &&
  a.markup === b.markup &&
  a.spaceAfter === b.spaceAfter &&
  sameNotes(a.notes, b.notes);

export function sameEntry(a: Entry | undefined, b: Entry | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  return (
    a.words.length === b.words.length &&
    a.words.every((word, i) => sameWord(word, b.words[i]!)) &&
    placeOf(a) === placeOf(b)
  );
}

const blank = (entry: Entry): Entry => ({
  ...entry,
  words: entry.words.map((word) => ({ ...word, notes: {} })),
});

/** For each word of `entry`, its index in `other`, or -1. */
function align(entry: Entry, other: Entry): number[] {
  const common = new Map(commonItems(formsOf(entry), formsOf(other)));
  return entry.words.map((_, index) => common.get(index) ?? -1);
}

/** The notes that `other` has for each word of `entry`. */
const notesFor = (entry: Entry, other: Entry): Notes[] =>
  align(entry, other).map((index) => other.words[index]?.notes ?? {});

/** The merged entry; and after it, to be kept apart, new notes on words that it no longer has. */
function mergeEntry(was: Entry | undefined, mine: Entry | undefined, other: Entry | undefined) {
  if (sameEntry(was, mine) || sameEntry(mine, other)) return other ? [other] : [];
  if (sameEntry(was, other)) return mine ? [mine] : [];
  // Two windows with different texts may give one id to different copies of a sentence.
  if (!was && surroundingsOf(mine!) !== surroundingsOf(other!))
    return [other!, { ...mine!, id: '' }];
  const base = was ?? blank(other!);
  const [ours, theirs] = [mine ?? blank(base), other ?? blank(base)];
  const [kept, dropped] = sameWords(base, ours) ? [theirs, ours] : [ours, theirs];
  const [inBase, inOurs, inTheirs] = [base, ours, theirs].map((entry) => notesFor(kept, entry));
  // In two wordings of a sentence, what looks like one word may be two, so neither new tag wins.
  const clashes = (i: number) => {
    const [old, ...tags] = [inBase!, inOurs!, inTheirs!].map((notes) => notes[i]!.tag);
    return (
      tags[0] !== tags[1] && tags.every((tag) => tag && tag !== old) && !sameWords(ours, theirs)
    );
  };
  const words = kept.words.map((word, i) => {
    if (clashes(i)) return word;
    const notes = NOTE_KEYS.map((key) => {
      const side = inOurs![i]![key] === inBase![i]![key] ? inTheirs : inOurs;
      return [key, side![i]![key]];
    });
    return { ...word, notes: Object.fromEntries(notes) as Notes };
  });
  const [places, earlier] = [align(dropped, kept), notesFor(dropped, base)];
  const strays = dropped.words.map((word, i) =>
    (places[i]! < 0 || clashes(places[i]!)) && !sameNotes(word.notes, earlier[i]!)
      ? word
      : { ...word, notes: {} },
  );
  const { document } = ours.document === base.document ? theirs : ours;
  const marked = [...(kept.unique ?? []), ...(dropped.unique ?? []).map((index) => places[index])];
  const unique = range(words.length).filter((index) => marked.includes(index));
  return [
    { ...kept, document, words, unique },
    { ...dropped, document, words: strays, id: '' },
  ].filter((entry) => entry.words.some(({ notes }) => hasNotes(notes)));
}

const byId = (entries: readonly Entry[]) => new Map(entries.map((entry) => [entry.id, entry]));

/** Makes in `theirs` the changes that lead from `base` to `ours`. Where both changed a tag, ours wins. */
export function mergeEntries(
  base: readonly Entry[],
  ours: readonly Entry[],
  theirs: readonly Entry[],
): Entry[] {
  const [was, mine, other] = [byId(base), byId(ours), byId(theirs)];
  // What only we have goes after the entry that it follows here.
  const followers = new Map<string | undefined, string[]>();
  let previous: string | undefined;
  for (const { id } of ours) {
    if (other.has(id)) previous = id;
    else if (!followers.get(previous)?.push(id)) followers.set(previous, [id]);
  }
  const order = [
    ...(followers.get(undefined) ?? []),
    ...theirs.flatMap(({ id }) => [id, ...(followers.get(id) ?? [])]),
  ];
  const taken = new Set(order);
  return order
    .flatMap((id) => mergeEntry(was.get(id), mine.get(id), other.get(id)))
    .map((entry) => {
      if (!entry.id) return { ...entry, id: newId(formsOf(entry).join(), taken) };
      // An entry that is still the same object need not be looked for in its document again.
      return sameEntry(entry, mine.get(entry.id)) ? mine.get(entry.id)! : entry;
    });
}

/** As `mergeEntries`. A renamed label keeps its place, and so its key. */
export function mergeLabels(
  base: readonly string[],
  ours: readonly string[],
  theirs: readonly string[],
): readonly string[] {
  if (sameItems(base, theirs)) return ours;
  const kept = theirs.filter((label) => ours.includes(label) || !base.includes(label));
  return [...new Set([...kept, ...ours.filter((label) => !base.includes(label))])];
}

export function mergeStores(base: Store | undefined, ours: Store, theirs: Store): Store {
  return {
    ...theirs,
    encoder: ours.encoder === base?.encoder ? theirs.encoder : ours.encoder,
    labels: mergeLabels(base?.labels ?? [], ours.labels, theirs.labels),
    entries: mergeEntries(base?.entries ?? [], ours.entries, theirs.entries),
  };
}
