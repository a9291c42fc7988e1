// What the editor draws of confirmed spans beside their tags: the inner ones, and what is said of each.
import { groupedBy } from '../../base/grouped-by';
import type { Range } from '../../base/range';
import { shownSpans, wordsIn } from '../../document/projection';
import type { NotedSpan } from '../../document/sentence';
import type { Entry, Row } from '../store/entry';
import { idsOf, type Placed } from '../store/resolve';

const MOST_NOTES = 3;

function noteOf({ kind, label, value }: Row): string {
  if (kind === 'note') return '✎';
  return kind === 'link' ? `→${label}` : value === undefined ? label : `${label}=${value}`;
}

/** Gives a function from a sentence's words and annotations to its spans that tags do not say all of. */
export function notedSpansIn(entries: readonly Entry[]) {
  const links = entries.flatMap((entry) => entry.links.filter(({ layer }) => !layer));
  if (links.length === 0 && !entries.some(({ mayOverlap }) => mayOverlap)) return undefined;
  const byEnd = groupedBy(links, ({ ends }) => ends![0]!.id);
  return (words: readonly Range[], annotations: readonly Placed[]): NotedSpan[] => {
    const shown = shownSpans(words, annotations);
    return annotations.flatMap((span) => {
      if (span.kind !== 'span' || span.layer) return [];
      const all = [...new Set(idsOf(span).flatMap((id) => byEnd.get(id)?.map(noteOf) ?? []))];
      const notes = all.length > MOST_NOTES ? [...all.slice(0, MOST_NOTES - 1), '…'] : all;
      return span.at.flatMap((piece, at) => {
        const covered = wordsIn(words, piece);
        if (!covered) return [];
        const isInner = !shown.some(
          (each) => each.annotation === span && each.start === covered.start,
        );
        // A span in pieces says so on each but the last.
        const own = at + 1 < span.at.length ? ['…'] : notes;
        return isInner || own.length > 0
          ? { ...covered, label: span.label, notes: own, isInner }
          : [];
      });
    });
  };
}
