// What the editor draws of confirmed spans beside their tags: the inner ones, and what is said of each.
import { groupedBy } from '../../base/grouped-by';
import type { Range } from '../../base/range';
import { shownSpans, wordsIn } from '../../document/projection';
import type { NotedSpan } from '../../document/sentence';
import { type Entry, type Row, spelledAttribute } from '../store/entry';
import { idsOf, type Placed } from '../store/resolve';

const notesOf = (row: Row) =>
  row.kind === 'attribute' ? spelledAttribute(row) : row.kind === 'note' ? '✎' : [];

/**
 * Gives a function from a sentence's words and annotations to its spans, unless tags say all there is.
 * An event is drawn from its trigger.
 */
export function notedSpansIn(entries: readonly Entry[]) {
  const rows = entries.flatMap((entry) => entry.links.filter(({ layer }) => !layer));
  if (rows.length === 0 && !entries.some(({ mayOverlap }) => mayOverlap)) return undefined;
  const byEnd = groupedBy(rows, ({ ends }) => ends![0]!.id);
  const triggers = new Map(rows.map(({ id, ends }) => [id, ends![0]!.id]));
  const linksOf = ({ label, ends }: Row) =>
    ends!.slice(1).map(({ role, id }) => ({
      label: ends![0]!.role === 'trigger' ? role : label,
      to: triggers.get(id) ?? id,
    }));
  return (words: readonly Range[], annotations: readonly Placed[]): NotedSpan[] => {
    const shown = shownSpans(words, annotations);
    return annotations.flatMap((span) => {
      if (span.kind !== 'span' || span.layer) return [];
      const own = idsOf(span).flatMap((id) => byEnd.get(id) ?? []);
      const ofEvents = own.flatMap(
        ({ id, ends }) => (ends![0]!.role === 'trigger' && byEnd.get(id)) || [],
      );
      const notes = [...new Set([...own, ...ofEvents].flatMap(notesOf))];
      return span.at.flatMap((piece, at) => {
        const covered = wordsIn(words, piece);
        if (!covered) return [];
        const isInner = !shown.some(
          (each) => each.annotation === span && each.start === covered.start,
        );
        const said =
          at + 1 < span.at.length
            ? { notes: ['…'], links: [] }
            : { notes, links: own.flatMap(linksOf) };
        return { ...covered, id: span.row.id, label: span.label, ...said, isInner };
      });
    });
  };
}
