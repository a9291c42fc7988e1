// Links, attributes and notes in words.
import { quoteOf, type Row, spelledAttribute } from '../annotation/store/entry';
import type { Store } from '../annotation/store/store';
import { amount } from '../base/amount';
import { groupedBy } from '../base/grouped-by';

/** A link, an attribute, a note or a label of a text, on one line. */
export function describeRow(store: Store, row: Row): string {
  if (row.kind === 'note') return `Note: ${row.value ?? ''}`;
  return row.kind === 'link'
    ? `${row.label}: ${describeTarget(store, row)}`
    : spelledAttribute(row);
}

/** Says what went with a deleted annotation, if anything did. */
export function describeOrphans(orphans: readonly Row[]): string | undefined {
  const parts = [...groupedBy(orphans, ({ kind }) => kind)].map(([kind, own]) => {
    const labels = kind === 'note' ? [] : [...new Set(own.map(({ label }) => label))];
    const listed = labels.slice(0, 3).join(', ') + (labels.length > 3 ? ', …' : '');
    return amount(own.length, kind) + (listed ? ` (${listed})` : '');
  });
  return parts.length > 0 ? `That also deleted ${parts.join(' and ')}.` : undefined;
}

/** What an annotation is on: its words, or those of its ends. */
export function describeTarget(
  store: Store,
  { at, ends }: Pick<Row, 'at' | 'ends'>,
  depth = 0,
): string {
  if (!ends) return quoteOf({ at }, (id) => store.sentenceOf(id));
  const shown = ends.slice(0, depth > 0 ? 1 : undefined).map(({ id }) => store.versionsOf(id)[0]);
  const texts = shown.map((end) =>
    !end
      ? '(missing)'
      : depth > 2
        ? end.label
        : end.kind === 'record'
          ? 'the text'
          : describeTarget(store, end, depth + 1),
  );
  return texts.join(ends[0]!.role === 'from' ? ' → ' : ', ');
}
