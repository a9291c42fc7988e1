// What is counted and learned. It is worked out for each document, so a correction costs only its own.
import { weaklyMemoised } from '../base/memo';
import { sum } from '../base/numbers';
import { entriesByDocument, type Entry, hasTags, isComplete } from './entry';
import { hashOfTagged, isInDispute, united, versionsOf } from './versions';

interface Summary {
  /** Each sentence with tags once, and none whose versions disagree. */
  agreed: readonly Entry[];
  /** How many of those are finished. */
  finished: number;
  /** Changes with their words and tags, and not if they merely move. */
  hash: number;
  /** The versions of each sentence that is in dispute. */
  disputes: readonly Entry[][];
  /** Every tag that is used, with how often the agreed sentences have it. */
  tags: ReadonlyMap<string, number>;
}

const summaryOfDocument = weaklyMemoised((entries: readonly Entry[]): Summary => {
  const [agreed, disputes, tags] = [[] as Entry[], [] as Entry[][], new Map<string, number>()];
  const count = ({ words }: Entry, by: number) => {
    for (const { notes } of words)
      if (notes.tag) tags.set(notes.tag, (tags.get(notes.tag) ?? 0) + by);
  };
  for (const versions of versionsOf(entries)) {
    if (isInDispute(versions)) disputes.push(versions);
    else if (versions.some(hasTags)) agreed.push(united(versions));
  }
  for (const entry of agreed) count(entry, 1);
  for (const entry of disputes.flat()) count(entry, 0);
  return {
    agreed,
    finished: agreed.filter(isComplete).length,
    hash: sum(agreed.map(hashOfTagged)),
    disputes,
    tags,
  };
});

export const summaryOf = weaklyMemoised((entries: readonly Entry[]): Summary => {
  const parts = [...entriesByDocument(entries).values()].map(summaryOfDocument);
  const [agreed, tags] = [[] as Entry[], new Map<string, number>()];
  for (const part of parts) {
    for (const entry of part.agreed) agreed.push(entry);
    part.tags.forEach((count, tag) => tags.set(tag, (tags.get(tag) ?? 0) + count));
  }
  return {
    agreed,
    finished: sum(parts.map(({ finished }) => finished)),
    hash: sum(parts.map(({ hash }) => hash)),
    disputes: parts.flatMap(({ disputes }) => disputes),
    tags,
  };
});
