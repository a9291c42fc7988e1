// Changes to a tag set's labels and settings.
import { layerFor } from '../../corpus/conllu-block';
import { MAX_TAGS } from '../../base/limits';
import { grouped } from '../../base/amount';
import { InputError } from '../../base/problem';
import { SUGGESTED } from '../../document/sentence';
import type { Draft } from '../store/draft';
import { isLabelled, type Stored } from '../store/entry';
import { hashOf } from '../store/ids';
import type { Header, Store } from '../store/store';
import { labelsOf } from '../store/summary';

/** Where CoNLL-U would hold these tags of words. */
export const wordLayerFor = (tags: Iterable<string>): Header['layer'] =>
  (['upos', 'feats'] as const).find((layer) => layer === layerFor([...tags])) ?? 'xpos';

/** Each label of spans takes two of a model's tags. */
export const mostLabels = (isSpans: boolean): number =>
  isSpans ? Math.floor((MAX_TAGS - 1) / 2) : MAX_TAGS;

const declaration = (label: string, order: number): Stored => ({
  id: hashOf(`label ${label}`),
  kind: 'declaration',
  label,
  order,
  by: undefined,
});

/** Declares the labels after those that the tag set has, so that all keep their numbers. */
export function declaring(store: Store, added: readonly string[]): Stored[] {
  const [labels, declared] = [
    [...new Set([...labelsOf(store), ...added])],
    store.rowsOf('declaration'),
  ];
  const most = mostLabels(store.isSpans);
  if (labels.length > most)
    throw new InputError(
      `That makes ${grouped(labels.length)} labels, and a tag set has at most ${grouped(most)}.`,
    );
  const next = 1 + Math.max(-1, ...declared.map(({ order = 0 }) => order));
  const known = new Set(declared.map(({ label }) => label));
  return labels
    .filter((label) => !known.has(label))
    .map((label, at) => declaration(label, next + at));
}

/** Changes a tag set's setting; undefined restores the default. */
export const setting = (id: 'encoder' | 'overlap', value: string | undefined): Draft =>
  value === undefined
    ? { remove: [{ id }] }
    : { put: [{ id, kind: 'setting', label: id, value, by: undefined }] };

/** Whether a row has a label of its own. An event takes its trigger's. */
const hasOwnLabel = ({ kind, layer, ends }: Stored) =>
  !layer &&
  (kind === 'link' ? ends![0]!.role !== 'trigger' : kind === 'attribute' || kind === 'label');

/** How often each label of relations, attributes and texts is used, but for those that spans have too. */
export function otherLabelsOf(store: Store): Map<string, number> {
  const [ofSpans, counts] = [new Set(labelsOf(store)), new Map<string, number>()];
  for (const row of store.rows())
    if (hasOwnLabel(row) && !ofSpans.has(row.label))
      counts.set(row.label, (counts.get(row.label) ?? 0) + 1);
  return counts;
}

/**
 * Renames a label, merges it into another, or without `to` deletes it. An accepted sentence of spans
 * stays accepted.
 */
export function relabelling(store: Store, from: string, to: string | undefined): Draft {
  const declared = [...store.rowsOf('declaration'), ...declaring(store, [])];
  const old = declared.filter(({ label }) => label === from);
  const bears = (row: Stored) =>
    old.length > 0
      ? isLabelled(row) || row.layer === SUGGESTED || (!!to && row.ends?.[0]!.role === 'trigger')
      : hasOwnLabel(row);
  const isRename =
    old.length > 0 && to !== undefined && !declared.some(({ label }) => label === to);
  const ids = new Set(
    [...store.rows()].filter((row) => row.label === from && bears(row)).map(({ id }) => id),
  );
  const kept = [...ids].flatMap((id) =>
    store
      .headsOf(id)
      .flatMap((row) => (row.label !== from ? row : to === undefined ? [] : { ...row, label: to })),
  );
  const surviving = new Set(kept.map(({ id }) => id));
  return {
    put: [
      ...declaring(store, []).filter(({ label }) => label !== from),
      ...(isRename ? [declaration(to, old[0]?.order ?? declared.length)] : []),
      ...kept,
    ],
    remove: [...old.map(({ id }) => id), ...ids]
      .filter((id) => !surviving.has(id))
      .map((id) => ({ id })),
  };
}
