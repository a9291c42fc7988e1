// A tag set and its annotations.
import { groupedBy } from '../base/grouped-by';
import { weaklyMemoised } from '../base/memo';
import { OUTSIDE } from '../corpus/spans';
import type { Entry } from './entry';
import { agreedEntries } from './versions';

export const STORE_FOLDER = 'annotations';
export const STORE_EXTENSION = '.conllu';
export const LAYERS = ['upos', 'xpos', 'ner'] as const;

export interface Store {
  /** Where the tags stand. With `ner` they mark spans. */
  layer: (typeof LAYERS)[number];
  labels: readonly string[];
  /** The model that the annotations correct. Without one, the tag set is the user's own. */
  model?: string;
  /** For a tag set of the user's own: `none`, or the encoder that it learns with. */
  encoder?: string;
  entries: readonly Entry[];
}

export const labelOf = (tag: string, layer: Store['layer']): string =>
  layer === 'ner' ? tag.slice(2) : tag;

/** With repeats, and without O. */
const tagsIn = weaklyMemoised(({ words }: Entry) =>
  words.flatMap(({ notes: { tag } }) => (tag && tag !== OUTSIDE ? tag : [])),
);
const hasOutside = weaklyMemoised(({ words }: Entry) => words.some((w) => w.notes.tag === OUTSIDE));

/** The declared labels, and then any other that a sentence uses. */
export const labelsOf = weaklyMemoised(({ labels, layer, entries }: Store): readonly string[] => {
  const tags = new Set<string>();
  for (const entry of entries) for (const tag of tagsIn(entry)) tags.add(tag);
  if (layer !== 'ner' && entries.some(hasOutside)) tags.add(OUTSIDE);
  return [...new Set([...labels, ...[...tags].map((tag) => labelOf(tag, layer)).sort()])];
});

/** How many spans each label has, or else how many words. */
export const labelCountsOf = weaklyMemoised((store: Store): ReadonlyMap<string, number> => {
  const counts = new Map(labelsOf(store).map((label) => [label, 0]));
  const isSpans = store.layer === 'ner';
  for (const entry of agreedEntries(store.entries)) {
    for (const tag of isSpans ? tagsIn(entry) : entry.words.map(({ notes }) => notes.tag)) {
      if (!tag || (isSpans && !tag.startsWith('B-'))) continue;
      const label = labelOf(tag, store.layer);
      counts.set(label, counts.get(label)! + 1);
    }
  }
  return counts;
});

/** The tags that a model of the tag set chooses from. */
export function tagsOf(store: Store): string[] {
  const labels = labelsOf(store);
  if (store.layer !== 'ner') return [...labels];
  return [OUTSIDE, ...labels.flatMap((label) => [`B-${label}`, `I-${label}`])];
}

export const entriesByDocument = weaklyMemoised(
  (entries: readonly Entry[]): ReadonlyMap<string, readonly Entry[]> =>
    groupedBy(entries, ({ document }) => document),
);
