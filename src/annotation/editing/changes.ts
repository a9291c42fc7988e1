// Collects what a command changes in an excerpt.
import { groupedBy } from '../../base/grouped-by';
import { hullOf, type Range } from '../../base/range';
import type { Changes, Put } from '../anchoring/rewrite';
import { isLabelled, type Stored } from '../store/entry';
import type { NewId } from '../store/ids';
import { idsOf, membersOf, type Placed, type Resolved, touch } from '../store/resolve';

interface Seen {
  stored: Pick<Stored, 'id' | 'kind' | 'layer'>;
  at: readonly Range[];
}

/** For each of `puts`, the ids of the `standing` and of the other `puts` that it would otherwise clash with. */
export function overlapsOf(
  puts: readonly Seen[],
  standing: readonly Seen[],
): Map<string, string[]> {
  const seen = new Map(puts.map(({ stored }) => [stored.id, [] as string[]]));
  const sorted = [...standing, ...puts]
    .filter(({ stored, at }) => at.length > 0 && (isLabelled(stored) || stored.kind === 'review'))
    .map((each) => ({ ...each, ...hullOf(each.at.toSorted((a, b) => a.start - b.start)) }))
    .sort((a, b) => a.start - b.start || b.end - a.end);
  sorted.forEach((one, index) => {
    for (let next = index + 1; (sorted[next]?.start ?? Infinity) <= one.end; next++) {
      const other = sorted[next]!;
      const areReviews = one.stored.kind === 'review' && other.stored.kind === 'review';
      if (areReviews || one.stored.id === other.stored.id || !touch(one, other)) continue;
      if (!seen.get(other.stored.id)?.push(one.stored.id))
        seen.get(one.stored.id)?.push(other.stored.id);
    }
  });
  return seen;
}

export class ChangeList {
  private readonly puts = new Map<string, Put & { ranges: readonly Range[] }>();
  private readonly heirs = new Map<string, string | undefined>();
  /** Versions that are given up. Their id lives on if another version is put. */
  private readonly dropped = new Set<Placed>();

  constructor(
    private readonly resolved: Resolved,
    readonly newId: NewId,
  ) {}

  /** Returns the new annotation's id. */
  add(said: Omit<Stored, 'id' | 'at'>, at?: readonly Range[]): string {
    const stored = { ...said, id: this.newId() };
    this.puts.set(stored.id, { stored, at, ranges: at ?? [] });
    return stored.id;
  }

  /** Relabels or moves an annotation. It keeps its id, and so its links. */
  change(old: Placed, label: string, at?: readonly Range[]): void {
    const stored: Stored = { ...old.row, label };
    delete stored.by;
    this.puts.set(stored.id, { stored, at, ranges: at ?? old.at });
    for (const duplicate of old.duplicates) this.heirs.set(duplicate, stored.id);
  }

  /** Removes an annotation. Its links pass to `heir`, or are removed too. */
  remove(old: Placed, heir?: string): void {
    this.dropped.add(old);
    for (const id of idsOf(old)) this.heirs.set(id, heir);
  }

  get changes(): Changes {
    const { puts, heirs, dropped, resolved } = this;
    // Of an id in dispute, the version that was not given up stays.
    const versions = groupedBy(resolved.disputes.flatMap(membersOf), ({ row }) => row.id);
    for (const [id, own] of versions) {
      const kept = own.find((each) => !dropped.has(each));
      if (kept && heirs.has(id) && !puts.has(id)) this.change(kept, kept.label);
    }
    const standing = resolved.all.filter(({ row }) => !puts.has(row.id) && !heirs.has(row.id));
    const overlaps = overlapsOf(
      [...puts.values()].map(({ stored, ranges }) => ({ stored, at: ranges })),
      standing.map(({ row, at }) => ({ stored: row, at })),
    );
    return {
      put: [...puts.values()].map(({ stored, at }) => ({
        stored: {
          ...stored,
          with: [...new Set([...(stored.with ?? []), ...overlaps.get(stored.id)!])],
        },
        at,
      })),
      remove: [...heirs].flatMap(([id, heir]) => (puts.has(id) ? [] : { id, heir })),
    };
  }
}
