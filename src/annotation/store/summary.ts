// What is counted and learned, from the store alone. A correction costs only its own sentence.
import { groupedBy } from '../../base/grouped-by';
import { weaklyMemoised } from '../../base/memo';
import { sum } from '../../base/numbers';
import { finish, type Steps } from '../../base/steps';
import { spanTagsOf } from '../../document/iob';
import { type Entry, type Row, sentenceText } from './entry';
import { Example } from './example';
import { inOrder, type Store } from './store';

const spelled = weaklyMemoised(
  (entry: Entry) => `${entry.copy?.number ?? 1} ${sentenceText(entry.words)}`,
);
const known = new WeakMap<Entry, Example>();

/**
 * One example for each different sentence. A merge or an import can leave a sentence in a store
 * twice.
 */
function* examplesIn(entries: readonly Entry[]): Steps<Example[]> {
  const examples: Example[] = [];
  for (const group of groupedBy(entries, spelled).values()) {
    const first = (entry: Entry) =>
      group.find(({ before, after }) => before === entry.before || after === entry.after);
    for (const versions of groupedBy(group, first).values()) {
      const example = known.get(versions[0]!);
      const isCurrent =
        example?.versions.length === versions.length &&
        versions.every((each) => example.versions.includes(each));
      if (!isCurrent) known.set(versions[0]!, new Example(versions));
      examples.push(known.get(versions[0]!)!);
      if (!isCurrent) yield;
    }
  }
  return examples;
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

const summaries = new WeakMap<readonly Entry[], Summary>();

function* summaryOfEntries(entries: readonly Entry[]): Steps<Summary> {
  if (summaries.has(entries)) return summaries.get(entries)!;
  const [examples, counts] = [yield* examplesIn(entries), new Map<string, number>()];
  for (const { labels, isDisputed } of examples)
    for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + Number(!isDisputed));
  const agreed = examples.filter(({ isDisputed, isTelling }) => !isDisputed && isTelling);
  const summary = {
    agreed,
    disputed: examples.filter(({ isDisputed }) => isDisputed),
    finished: agreed.filter(({ isFinished }) => isFinished).length,
    hash: sum(agreed.map(({ hash }) => hash)),
    counts,
  };
  summaries.set(entries, summary);
  return summary;
}

/** Does the work of a first `summaryOf` beforehand, in steps. */
export function* summingUp(store: Store): Steps<void> {
  for (const entries of store.documents.values()) yield* summaryOfEntries(entries);
}

const summaryOfDocuments = weaklyMemoised((documents: Store['documents']): Summary => {
  const [parts, counts] = [
    [...documents.values()].map((entries) => finish(summaryOfEntries(entries))),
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
