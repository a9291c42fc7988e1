// Links, attributes and notes in words.
import type { Row } from '../annotation/store/entry';
import { amount } from '../base/amount';
import { groupedBy } from '../base/grouped-by';

/** Says what went with a deleted annotation, if anything did. */
export function describeOrphans(orphans: readonly Row[]): string | undefined {
  const parts = [...groupedBy(orphans, ({ kind }) => kind)].map(([kind, own]) => {
    const labels = kind === 'note' ? [] : [...new Set(own.map(({ label }) => label))];
    const listed = labels.slice(0, 3).join(', ') + (labels.length > 3 ? ', …' : '');
    return amount(own.length, kind) + (listed ? ` (${listed})` : '');
  });
  return parts.length > 0 ? `That also deleted ${parts.join(' and ')}.` : undefined;
}
