// Sorts the annotations of a stretch of text into those that stand and those that are in dispute.
import { groupedBy } from '../../base/grouped-by';
import { hullOf, overlap, type Range } from '../../base/range';
import type { Annotation } from '../../document/doc';
import { type Entry, isLabelled, type Row } from './entry';
import { inOrder } from './store';

/** A row at its ranges in some text. */
export interface Placed extends Pick<Annotation, 'label' | 'layer'> {
  kind: Row['kind'];
  row: Row;
  at: Range[];
  /** The ids of others that say just the same, as after two branches have made one annotation. */
  duplicates: string[];
}

/** One person's reading of the words in dispute. It may be that there is nothing there. */
export interface Side {
  by?: string;
  keeps: Placed[];
}

export interface Dispute extends Range {
  sides: Side[];
}

export interface Resolved {
  /** Reviews leave out the words in dispute. */
  agreed: Placed[];
  disputes: Dispute[];
  /** All, the disputed too, with reviews whole. */
  all: Placed[];
}

export const placed = (row: Row, at: Range[]): Placed => {
  const { kind, label, layer } = row;
  return { kind, label, layer, row, at, duplicates: [] };
};

export const idsOf = ({ row, duplicates }: Placed): string[] => [row.id, ...duplicates];

const keyOfRanges = (at: readonly Range[]) => at.map(({ start, end }) => `${start}-${end}`).join();

/** A word without letters touches only itself. */
export const touch = (a: { at: readonly Range[] }, b: { at: readonly Range[] }): boolean =>
  a.at.some((x) =>
    b.at.some((y) =>
      x.start === x.end || y.start === y.end
        ? x.start === y.start && x.end === y.end
        : overlap(x, y),
    ),
  );

export function without(ranges: readonly Range[], holes: readonly Range[]): Range[] {
  return holes.reduce<Range[]>(
    (left, hole) =>
      left.flatMap((range) =>
        overlap(range, hole)
          ? [
              { start: range.start, end: hole.start },
              { start: hole.end, end: range.end },
            ].filter(({ start, end }) => start < end)
          : range,
      ),
    [...ranges],
  );
}

const knows = (a: Row, b: Row) => !!a.with?.includes(b.id) || !!b.with?.includes(a.id);

/** One stands for each group that says the same, unless their author put them side by side. */
function withoutDuplicates(all: readonly Placed[]): Placed[] {
  const keyOf = ({ row, at }: Placed) =>
    isLabelled(row) ? `${row.kind} ${keyOfRanges(at)} ${row.label}` : row;
  return [...groupedBy(all, keyOf).values()].flatMap((group) => {
    if (group.length === 1) return group;
    const kept: Placed[] = [];
    for (const each of group.sort((a, b) => inOrder(a.row, b.row))) {
      const first = kept.find(({ row }) => !knows(row, each.row));
      if (!first) kept.push({ ...each, duplicates: [] });
      else {
        if (each.row.id !== first.row.id) first.duplicates.push(each.row.id);
        first.row = { ...first.row, with: [...(first.row.with ?? []), ...(each.row.with ?? [])] };
      }
    }
    return kept;
  });
}

function clash(a: Placed, b: Placed, mayOverlap: boolean): boolean {
  if (a.row.id === b.row.id) return a.kind !== 'review';
  if ((a.kind === 'review' && b.kind === 'review') || !touch(a, b)) return false;
  const sees = (x: Placed, y: Placed) => idsOf(y).some((id) => x.row.with?.includes(id));
  if (sees(a, b) || sees(b, a)) return false;
  return (
    !(mayOverlap && a.kind === 'span' && b.kind === 'span') ||
    keyOfRanges(a.at) === keyOfRanges(b.at)
  );
}

/** For each annotation, the others that it clashes with. */
function clashesIn(all: readonly Placed[], mayOverlap: boolean): Map<Placed, Placed[]> {
  const clashes = new Map<Placed, Placed[]>();
  const note = (a: Placed, b: Placed) => {
    if (!clashes.get(a)?.push(b)) clashes.set(a, [b]);
    if (!clashes.get(b)?.push(a)) clashes.set(b, [a]);
  };
  const sorted = all
    .filter((each) => isLabelled(each) || each.kind === 'review')
    .map((each) => ({ each, ...hullOf(each.at.toSorted((a, b) => a.start - b.start)) }))
    .sort((a, b) => a.start - b.start);
  sorted.forEach(({ each, end }, index) => {
    for (let next = index + 1; (sorted[next]?.start ?? Infinity) <= end; next++) {
      const other = sorted[next]!.each;
      if (other.row.id !== each.row.id && clash(each, other, mayOverlap)) note(each, other);
    }
  });
  for (const versions of groupedBy(all, ({ row }) => row.id).values())
    for (const [at, a] of versions.entries())
      for (const b of versions.slice(at + 1)) if (clash(a, b, mayOverlap)) note(a, b);
  return clashes;
}

/** Each annotation joins the first side that it does not clash with, its author's if it can. */
function sidesOf(members: readonly Placed[], clashes: ReadonlyMap<Placed, Placed[]>): Side[] {
  const sides: Side[] = [];
  for (const each of members) {
    const open = sides.filter(
      ({ keeps }) => !keeps.some((other) => clashes.get(each)?.includes(other)),
    );
    const side = open.find(({ by }) => by === each.row.by) ?? open[0];
    if (!side?.keeps.push(each)) sides.push({ by: each.row.by, keeps: [each] });
  }
  return sides;
}

/** Sorts annotations into agreed and disputed. `entries` are the sentences that they come from. */
export function resolve(given: readonly Placed[], entries: readonly Entry[]): Resolved {
  const all = withoutDuplicates(given);
  const clashes = clashesIn(
    all,
    entries.some(({ mayOverlap }) => mayOverlap),
  );
  const removals = new Map(entries.flatMap((entry) => entry.removals.map((row) => [row.id, row])));
  // Whoever deletes an annotation and makes it again has nothing against it.
  const isRemoved = (each: Placed) => idsOf(each).every((id) => removals.has(id));
  const open = new Set(
    all.filter((each) => each.kind !== 'review' && (clashes.has(each) || isRemoved(each))),
  );
  if (open.size === 0) return { agreed: all, disputes: [], all };
  const agreed = all.filter((each) => !open.has(each));
  const disputes: Dispute[] = [];
  for (const first of open) {
    const members = new Set([first]);
    for (const each of members)
      for (const other of clashes.get(each) ?? []) if (open.delete(other)) members.add(other);
    open.delete(first);
    const sides = sidesOf([...members], clashes);
    // Someone has deleted it, or has accepted these words without any of them.
    const reviews = [...members].map(
      (each) => clashes.get(each)?.filter(({ kind }) => kind === 'review') ?? [],
    );
    const against =
      (sides.length === 1
        ? [...members].map(({ row }) => removals.get(row.id)).find(Boolean)
        : undefined) ??
      reviews[0]!.find((review) => reviews.every((own) => own.includes(review)))?.row;
    if (against ?? sides.length === 1)
      sides.push({ by: (against ?? reviews.flat()[0]?.row)?.by, keeps: [] });
    const ranges = [...members].flatMap(({ at }) => at);
    const start = ranges.reduce((least, each) => Math.min(least, each.start), Infinity);
    disputes.push({
      sides,
      start,
      end: ranges.reduce((most, { end }) => Math.max(most, end), start),
    });
  }
  const holes = disputes.flatMap(membersOf).flatMap((each) => (each.layer ? [] : each.at));
  return {
    agreed: agreed.map((each) =>
      each.kind === 'review' ? { ...each, at: without(each.at, holes) } : each,
    ),
    disputes,
    all,
  };
}

export const membersOf = ({ sides }: Dispute): Placed[] => sides.flatMap(({ keeps }) => keeps);

/** The versions of each link, attribute or note that branches have changed in two ways. */
export function disputedLinksOf({ links, removals }: Entry): Row[][] {
  return [...groupedBy([...links, ...removals], ({ id }) => id).values()].filter(
    (versions) => versions.length > 1 && !!versions[0]!.ends,
  );
}
