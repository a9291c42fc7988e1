// A merge or an import can leave a sentence in a store twice.
import { groupedBy } from '../base/grouped-by';
import { weaklyMemoised } from '../base/memo';
import type { Entry } from './entry';
import { isDisputed, piecesOf, spellingOfAll, type TaggedWord } from './pieces';

export const taggedWordsOf = ({ words }: Entry): TaggedWord[] =>
  words.flatMap(({ form, hidden, notes, spaceAfter }) =>
    hidden ? [] : { text: form, tag: notes.tag, spaceAfter },
  );

export const spellingOfEntry = weaklyMemoised((entry: Entry) =>
  spellingOfAll(taggedWordsOf(entry)),
);

/** FNV-1a, without building a string: a large store is hashed whole when it opens. */
function hashWith(hash: number, text: string): number {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code !== 32) hash = Math.imul(hash ^ code, 0x01000193);
  }
  return hash;
}

/** Of all that a model learns from the entry. */
export const hashOfTagged = weaklyMemoised(({ words }: Entry) =>
  words.reduce(
    (hash, { form, notes }) => hashWith(hashWith(hash ^ 1, form) ^ 2, notes.tag ?? ''),
    0,
  ),
);

/** Versions have the same, and so may a few other entries. */
const hashOfPlace = weaklyMemoised(({ document, copy, words }: Entry) =>
  words.reduce(
    (hash, { form, hidden }) => (hidden ? hash : hashWith(hash, form)),
    hashWith(copy?.number ?? 1, document),
  ),
);

const areVersions = (a: Entry, b: Entry) =>
  a.document === b.document &&
  (a.before === b.before || a.after === b.after) &&
  spellingOfEntry(a) === spellingOfEntry(b);

/** Each sentence's versions; nearly always one. */
export const versionsOf = weaklyMemoised((entries: readonly Entry[]): Entry[][] =>
  [...groupedBy(entries, hashOfPlace).values()].flatMap((group) => {
    if (group.length === 1) return [group];
    const first = (entry: Entry) => group.find((other) => areVersions(other, entry));
    return [...groupedBy(group, first).values()];
  }),
);

export const disagree = (a: Entry, b: Entry): boolean =>
  piecesOf(taggedWordsOf(a), taggedWordsOf(b)).some(isDisputed);

export const isInDispute = (versions: readonly Entry[]) =>
  versions.length > 1 &&
  versions.some((a, at) => versions.slice(0, at).some((b) => disagree(a, b)));

/** One entry with what all the versions say, which must not disagree. */
export function united(versions: readonly Entry[]): Entry {
  if (versions.length === 1) return versions[0]!;
  const count = ({ words }: Entry) => words.filter(({ notes }) => notes.tag).length;
  const fullest = versions.toSorted((a, b) => count(b) - count(a))[0]!;
  const forms = ({ words }: Entry) => words.map(({ form }) => form).join('\t');
  const alike = versions.filter((version) => forms(version) === forms(fullest));
  const words = fullest.words.map((word, i) => {
    const tag = alike.map((version) => version.words[i]!.notes.tag).find(Boolean);
    return { ...word, notes: { ...word.notes, tag } };
  });
  return { ...fullest, words, comments: versions.find(({ comments }) => comments)?.comments };
}
