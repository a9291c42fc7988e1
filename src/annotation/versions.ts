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

const placeKeyOf = weaklyMemoised(
  (entry: Entry) => `${entry.document}\n${entry.copy?.number ?? 1}\n${spellingOfEntry(entry)}`,
);

/** Each sentence's versions; nearly always one. */
export const versionsOf = weaklyMemoised((entries: readonly Entry[]): Entry[][] =>
  [...groupedBy(entries, placeKeyOf).values()].flatMap((group) => {
    if (group.length === 1) return [group];
    const first = (entry: Entry) =>
      group.find(({ before, after }) => before === entry.before || after === entry.after);
    return [...groupedBy(group, first).values()];
  }),
);

export const disagree = (a: Entry, b: Entry): boolean =>
  piecesOf(taggedWordsOf(a), taggedWordsOf(b)).some(isDisputed);

const isInDispute = (versions: readonly Entry[]) =>
  versions.length > 1 &&
  versions.some((a, at) => versions.slice(0, at).some((b) => disagree(a, b)));

export const disputesIn = (entries: readonly Entry[]): Entry[][] =>
  versionsOf(entries).filter(isInDispute);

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

/** Each sentence once, and none whose versions disagree: what is counted and learned. */
export const agreedEntries = weaklyMemoised((entries: readonly Entry[]): readonly Entry[] =>
  versionsOf(entries)
    .filter((versions) => !isInDispute(versions))
    .map(united),
);
