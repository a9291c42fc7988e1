// Confirmed tags belong to their tag set, so a model finds those that were made under another.
import { wordLayerFor } from '../annotation/editing/relabel';
import type { Store } from '../annotation/store/store';
import { labelsOf } from '../annotation/store/summary';
import type { Project } from './project';

export interface ModelTags {
  /** The id of the tag set that holds the model's corrections, unless it shares another. */
  id: string;
  isSpans: boolean;
  labels: readonly string[];
  /** A bundled model was not made from a tag set of the user's, whose texts may be in any language. */
  isBundled: boolean;
}

function hasSameTags({ isSpans, labels, isBundled }: ModelTags, store: Store): boolean {
  const [{ layer, model }, known] = [store.header, labelsOf(store)];
  if (store.isSpans !== isSpans || known.length === 0) return false;
  // A tag set of the user's may have gained labels since the model was saved.
  if (!model) return !isBundled && labels.every((label) => known.includes(label));
  if (isSpans || layer === 'xpos') return known.every((label) => labels.includes(label));
  return layer === wordLayerFor(labels);
}

/**
 * For each model, the id of its tag set: its own if that has annotations, or else one with the same
 * tags. Models that are in use together tag different files, and share none.
 */
export function tagSetIdsFor(
  project: Project,
  models: readonly ModelTags[],
  inUse: readonly string[],
): string[] {
  const taken = new Set([...inUse, ...models.map(({ id }) => id)]);
  const found = new Map<string, string>();
  for (const model of models) {
    if (found.has(model.id) || project.tagSetOf(model.id)) continue;
    const same = project.tagSets.find(
      ({ id, store }) => !taken.has(id) && store && hasSameTags(model, store),
    );
    if (same) taken.add(found.set(model.id, same.id).get(model.id)!);
  }
  return models.map(({ id }) => found.get(id) ?? id);
}
