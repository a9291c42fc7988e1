// What is counted and learned, from the store alone. A correction costs only its own sentence.
import { groupedBy } from '../../base/grouped-by';
import { weaklyMemoised } from '../../base/memo';
import { sum } from '../../base/numbers';
import { hullOf, type Range } from '../../base/range';
import type { Sentence } from '../../corpus/sentence';
import { spanTagsOf } from '../../document/iob';
import { tagsOf as project } from '../../document/projection';
import { type Entry, isLabelled, piecesIn, type Row, sentenceText, withoutSpace } from './entry';
import { hashOf } from './ids';
import { disputedLinksOf, placed, resolve, type Resolved } from './resolve';
import { inOrder, type Store } from './store';

/** A stored sentence with what all its versions say. Offsets count in its words without spaces. */
export interface Example extends Resolved {
  /** The stored versions of the sentence; the first one's words are used. */
  versions: readonly Entry[];
  places: Range[];
  /** The words with their tags, as a model learns them. */
  sentence: Sentence;
  isDisputed: boolean;
  isFinished: boolean;
  /** A hash of the words and tags, which stays the same when the sentence moves. */
  hash: number;
}

const spelled = weaklyMemoised(({ words }: Entry) => sentenceText(words));

export function placesIn({ words }: Pick<Entry, 'words'>): Range[] {
  let end = 0;
  return words.map(({ form }) => ({ start: end, end: (end += withoutSpace(form).length) }));
}

function exampleOf(given: readonly Entry[]): Example {
  const cutCount = ({ rows }: Entry) => rows.filter(({ kind }) => kind === 'cut').length;
  const versions = given.toSorted((a, b) => cutCount(b) - cutCount(a));
  const all = versions.flatMap((entry) => {
    const places = placesIn(entry);
    return entry.rows.flatMap((row) => {
      const own = piecesIn(row, entry.id).filter(({ start, end }) => start < end);
      return own.length > 0
        ? placed(
            row,
            own.map(({ start, end }) => hullOf(places.slice(start, end))),
          )
        : [];
    });
  });
  const [resolved, places] = [resolve(all, versions), placesIn(versions[0]!)];
  const tags = project(places, resolved.agreed);
  const tokens = versions[0]!.words.map(({ form, hidden }, at) => ({
    text: form,
    hidden,
    tag: tags[at],
  }));
  return {
    agreed: resolved.agreed,
    disputes: resolved.disputes,
    all: resolved.all,
    versions,
    places,
    sentence: { tokens },
    isDisputed:
      resolved.disputes.length > 0 || versions.some((each) => disputedLinksOf(each).length > 0),
    isFinished: tokens.every(({ hidden, tag }) => hidden ?? tag),
    hash: parseInt(
      hashOf(
        tokens
          .map(({ text, hidden, tag }) => `${text}${hidden ? '' : ' '}\t${tag ?? ''}`)
          .join('\n'),
        6,
      ),
      36,
    ),
  };
}

const known = new WeakMap<Entry, Example>();

/**
 * One example for each different sentence. A merge or an import can leave a sentence in a store
 * twice.
 */
function examplesIn(entries: readonly Entry[]): Example[] {
  const groups = groupedBy(entries, (entry) => `${entry.copy?.number ?? 1} ${spelled(entry)}`);
  return [...groups.values()].flatMap((group) => {
    const first = (entry: Entry) =>
      group.find(({ before, after }) => before === entry.before || after === entry.after);
    return [...groupedBy(group, first).values()].map((versions) => {
      const example = known.get(versions[0]!);
      const isCurrent =
        example?.versions.length === versions.length &&
        versions.every((each) => example.versions.includes(each));
      return isCurrent ? example : known.set(versions[0]!, exampleOf(versions)).get(versions[0]!)!;
    });
  });
}

interface Summary {
  /** Each sentence with tags once, and none that is in dispute. */
  agreed: readonly Example[];
  disputed: readonly Example[];
  finished: number;
  hash: number;
  /** Every label in use, with its number of spans or words in the agreed sentences. */
  counts: ReadonlyMap<string, number>;
}

/**
 * Whether an example is worth learning. What is left of a reworded sentence teaches nothing unless
 * it holds a label.
 */
const isTelling = ({ versions, agreed, sentence }: Example) =>
  versions.every(({ isFormer }) => isFormer)
    ? agreed.some(isLabelled)
    : sentence.tokens.some(({ tag }) => tag);

const summaryOfEntries = weaklyMemoised((entries: readonly Entry[]): Summary => {
  const [examples, counts] = [examplesIn(entries), new Map<string, number>()];
  for (const { all, versions, isDisputed } of examples) {
    for (const { label, row } of all.filter(isLabelled)) {
      const startsHere = versions.some(({ id }) => id === row.at![0]!.sentence);
      counts.set(label, (counts.get(label) ?? 0) + Number(startsHere && !isDisputed));
    }
  }
  const agreed = examples.filter((each) => !each.isDisputed && isTelling(each));
  return {
    agreed,
    disputed: examples.filter(({ isDisputed }) => isDisputed),
    finished: agreed.filter(({ isFinished }) => isFinished).length,
    hash: sum(agreed.map(({ hash }) => hash)),
    counts,
  };
});

const summaryOfDocuments = weaklyMemoised((documents: Store['documents']): Summary => {
  const [parts, counts] = [
    [...documents.values()].map(summaryOfEntries),
    new Map<string, number>(),
  ];
  for (const part of parts)
    part.counts.forEach((count, label) => counts.set(label, (counts.get(label) ?? 0) + count));
  return {
    agreed: parts.flatMap(({ agreed }) => agreed),
    disputed: parts.flatMap(({ disputed }) => disputed),
    finished: sum(parts.map(({ finished }) => finished)),
    hash: sum(parts.map(({ hash }) => hash)),
    counts,
  };
});

export const summaryOf = (store: Store): Summary => summaryOfDocuments(store.documents);

/** The declared labels, and then any other that is in use. */
export function labelsOf(store: Store): string[] {
  const declared = store
    .rowsOf('declaration')
    .sort(inOrder)
    .map(({ label }) => label);
  return [...new Set([...declared, ...[...summaryOf(store).counts.keys()].sort()])];
}

/** How many spans each label has, or else how many words. */
export function labelCountsOf(store: Store): Map<string, number> {
  const { counts } = summaryOf(store);
  return new Map(labelsOf(store).map((label) => [label, counts.get(label) ?? 0]));
}

/** The tags that a model of the tag set chooses from. */
export function tagsOf(store: Store): string[] {
  const labels = labelsOf(store);
  return store.isSpans ? spanTagsOf(labels) : labels;
}

/** What a merge or an edit by hand has left without an end or a sentence. */
export function danglingOf(store: Store): Row[] {
  const linked = (['link', 'attribute', 'note', 'label'] as const).flatMap((kind) =>
    store.rowsOf(kind),
  );
  return [
    ...linked.filter(({ ends }) => ends!.some(({ id }) => store.versionsOf(id).length === 0)),
    ...store.looseRows.filter(({ at }) => at?.length),
  ];
}
