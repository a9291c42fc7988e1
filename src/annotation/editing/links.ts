// Links, attributes and notes: what is said of other annotations.
import { groupedBy } from '../../base/grouped-by';
import { endsOf } from '../../corpus/relations';
import type { Draft } from '../store/draft';
import { type Row, spelledAttribute, type Stored } from '../store/entry';
import type { Store } from '../store/store';

export const isRelation = ({ kind, ends }: Row): boolean =>
  kind === 'link' && ends![0]?.role === 'from';

/** All that is said of the annotations, each once. */
export const dependentsOf = (store: Store, ids: readonly string[]): Row[] => [
  ...new Set(ids.flatMap((id) => store.dependentsOf(id))),
];

export const linking = (id: string, label: string, from: string, to: string): Draft => ({
  put: [{ id, kind: 'link', label, ends: endsOf(from, to) }],
});

/** A new revision of a row, credited to whoever makes the change. */
export function revising(
  row: Row,
  change: Partial<Pick<Stored, 'label' | 'value' | 'ends'>>,
): Draft {
  const stored: Stored = { ...row, ...change };
  delete stored.by;
  return { put: [stored] };
}

export const reversing = (row: Row): Draft =>
  revising(row, { ends: endsOf(row.ends![1]!.id, row.ends![0]!.id) });

/**
 * Adds an attribute, note or label. An annotation has one value for each attribute, and any number
 * of notes and labels.
 */
export function describing(
  store: Store,
  target: string,
  said: Pick<Stored, 'id' | 'kind' | 'label' | 'value'>,
): Draft {
  const old = store
    .dependentsOf(target)
    .find(({ kind, label }) => kind === said.kind && kind !== 'note' && label === said.label);
  return old
    ? revising(old, { value: said.value })
    : { put: [{ ...said, ends: [{ role: 'of', id: target }] }] };
}

const commonestFirst = <Item>(items: readonly Item[]) =>
  [...groupedBy(items, (item) => item)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([item]) => item);

const rowsOf = (store: Store, kind: Row['kind']) =>
  [...store.rows()].filter((row) => row.kind === kind && !row.layer);

/** The labels of the tag set's relations, the commonest first: those that have joined these two types, and the others. */
export function relationLabelsFor(store: Store, from: string, to: string) {
  const relations = rowsOf(store, 'link').filter(isRelation);
  const typesOf = ({ ends }: Row) => ends!.map(({ id }) => store.versionsOf(id)[0]?.label);
  const fits = (row: Row) => typesOf(row)[0] === from && typesOf(row)[1] === to;
  const [fitting, all] = [relations.filter(fits), relations].map((rows) =>
    commonestFirst(rows.map(({ label }) => label)),
  ) as [string[], string[]];
  return { fitting, others: all.filter((label) => !fitting.includes(label)) };
}

/** The reverse of `spelledAttribute`. */
export function attributeIn(spelled: string): Pick<Row, 'label' | 'value'> {
  const [label, ...value] = spelled.split('=');
  return { label: label!, value: value.join('=') || undefined };
}

/** The attributes, or labels of documents, that the tag set has, the commonest first. */
export const usedOf = (store: Store, kind: 'attribute' | 'label'): string[] =>
  commonestFirst(rowsOf(store, kind).map(spelledAttribute));
