// A tag set and its annotations.
import { layerFor } from '../corpus/conllu-block';
import { OUTSIDE } from '../document/iob';
import type { Entry } from './entry';
import { summaryOf } from './summary';

export const LAYERS = ['upos', 'xpos', 'feats', 'ner'] as const;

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

/** Where a store keeps these tags of words. */
export const wordLayerFor = (tags: Iterable<string>): Store['layer'] =>
  (['upos', 'feats'] as const).find((layer) => layer === layerFor([...tags])) ?? 'xpos';

export const labelOf = (tag: string, layer: Store['layer']): string =>
  layer === 'ner' ? tag.slice(2) : tag;

/** The declared labels, and then any other that a sentence uses. */
export function labelsOf({ labels, layer, entries }: Store): string[] {
  const used = [...summaryOf(entries).tags.keys()].map((tag) => labelOf(tag, layer));
  return [...new Set([...labels, ...used.filter(Boolean).sort()])];
}

/** How many spans each label has, or else how many words. */
export function labelCountsOf(store: Store): Map<string, number> {
  const { tags } = summaryOf(store.entries);
  const prefix = store.layer === 'ner' ? 'B-' : '';
  return new Map(labelsOf(store).map((label) => [label, tags.get(prefix + label) ?? 0]));
}

/** The tags that a model of the tag set chooses from. */
export function tagsOf(store: Store): string[] {
  const labels = labelsOf(store);
  if (store.layer !== 'ner') return labels;
  return [OUTSIDE, ...labels.flatMap((label) => [`B-${label}`, `I-${label}`])];
}
