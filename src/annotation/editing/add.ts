// Adds annotations from elsewhere to a text: from a corpus, or from the file that it is a copy of.
import { hullOf, type Range } from '../../base/range';
import { keyOfPlace } from '../anchoring/recut';
import { groupedBy } from '../../base/grouped-by';
import { annotationsBySentence, tagsOf } from '../../document/projection';
import { type PlacedSentence, placeOf } from '../../document/sentence';
import type { AnnotatedText, Excerpt } from '../anchoring/annotated-text';
import type { Put } from '../anchoring/rewrite';
import type { Draft } from '../store/draft';
import { isLabelled, type Row, type Stored } from '../store/entry';
import type { NewId } from '../store/ids';
import { idsOf } from '../store/resolve';
import { overlapsOf } from './changes';

/** An annotation to add. Its `id` and its ends' ids need only be distinct among the additions. */
export interface Addition extends Omit<Stored, 'at'> {
  at?: Put['at'];
}

const keyOf = ({ kind, layer, label, value }: Addition | Stored, target: string) =>
  JSON.stringify([kind, layer, kind === 'record' ? '' : label, value, target]);
/**
 * A key for the whole extent of some ranges. A stretch over several sentences is one range in a
 * corpus, and several in a store.
 */
const keyOfHull = (at: readonly Range[]) => keyOfPlace(hullOf(at));
const keyOfEnds = (ends: readonly { role: string; id: string }[]) =>
  ends.map(({ role, id }) => `${role} ${id}`).join();

/** The links, attributes and notes of an excerpt's entries. */
const linksOf = ({ anchors }: Excerpt): Row[] => [
  ...new Map(
    anchors.flatMap(({ entry }) => entry.links.map((row) => [row.id + row.rev, row] as const)),
  ).values(),
];

/** For each addition the id that it has in the store already, if it is there. Reviews are left for later. */
function knownIdsOf(additions: readonly Addition[], present: Excerpt): Map<string, string> {
  const waiting = groupedBy(
    [
      ...present.all.map(({ row, at }) => ({ id: row.id, key: keyOf(row, keyOfHull(at)) })),
      ...linksOf(present).map((row) => ({ id: row.id, key: keyOf(row, keyOfEnds(row.ends!)) })),
    ].reverse(),
    ({ key }) => key,
  );
  const known = new Map<string, string>();
  // A link can be known only once its ends are, and an event may be the end of another.
  for (let count = -1; count < known.size && waiting.size > 0;) {
    count = known.size;
    for (const each of additions) {
      if (
        known.has(each.id) ||
        each.kind === 'review' ||
        each.ends?.some(({ id }) => !known.has(id))
      )
        continue;
      const ends = each.ends?.map(({ role, id }) => ({ role, id: known.get(id)! }));
      const found = waiting.get(keyOf(each, ends ? keyOfEnds(ends) : keyOfHull(each.at!)))?.pop();
      if (found) known.set(each.id, found.id);
    }
  }
  return known;
}

/**
 * What the text has already is not added again. The additions have seen each other but nothing
 * else, as on another branch, so where they contradict the text's annotations there is a dispute.
 */
export function adding(
  text: AnnotatedText,
  layerId: string,
  {
    sentences,
    additions,
  }: { sentences: readonly PlacedSentence[]; additions: readonly Addition[] },
  newId: NewId,
): { draft: Draft; added: number; known: number } {
  const present = text.excerpt(layerId);
  const known = knownIdsOf(additions, present);
  const ids = new Map(additions.map(({ id }) => [id, known.get(id) ?? newId()]));
  const all = additions.map((each) => ({
    ...each,
    id: ids.get(each.id)!,
    isNew: !known.has(each.id),
    at: each.at ?? [],
  }));
  const words = sentences.map((each) => each.tokens.map((token) => placeOf(each, token)));
  const [ours, theirs] = [
    annotationsBySentence(words, present.all),
    annotationsBySentence(words, all),
  ];
  const counts = { added: 0, known: 0 };
  const needed = new Set<(typeof all)[number]>();
  theirs.forEach((own, at) => {
    const [spans, reviews] = [own.filter(isLabelled), own.filter(({ kind }) => kind === 'review')];
    const [oldSpans, oldReviews] = [
      ours[at]!.filter(isLabelled),
      ours[at]!.filter(({ kind }) => kind === 'review'),
    ];
    const [wanted, spanIds] = [tagsOf(words[at]!, reviews), new Set(spans.map(({ id }) => id))];
    const isCoveredBy = (some: typeof oldReviews) =>
      tagsOf(words[at]!, some).every((tag, index) => tag ?? !wanted[index]);
    const isOurs = (span: (typeof oldSpans)[number]) => idsOf(span).some((id) => spanIds.has(id));
    const saysSame = (review: (typeof oldReviews)[number]) =>
      isCoveredBy([review]) &&
      oldSpans.every(
        (span) =>
          isOurs(span) ===
          (idsOf(span).some((id) => review.row.with?.includes(id)) ||
            !!span.row.with?.includes(review.row.id)),
      );
    const isKnown =
      !spans.some(({ isNew }) => isNew) &&
      (reviews.length === 0 ||
        (isCoveredBy(oldReviews) && oldSpans.every(isOurs)) ||
        oldReviews.some(saysSame));
    if (!isKnown) for (const review of reviews) needed.add(review);
    if (spans.length + reviews.length > 0) counts[isKnown ? 'known' : 'added']++;
  });
  const seen = (each: (typeof all)[number]) => ({
    stored: each,
    at: each.at.filter(({ isBlank }) => !isBlank),
  });
  const fresh = all.filter((each) => (each.kind === 'review' ? needed.has(each) : each.isNew));
  const overlaps = overlapsOf(fresh.map(seen), all.filter(({ isNew }) => !isNew).map(seen));
  const isFresh = new Set(fresh.map(({ id }) => id));
  const put = additions.flatMap(({ at, ...each }): Put | [] => {
    const id = ids.get(each.id)!;
    const ends = each.ends?.map((end) => ({ ...end, id: ids.get(end.id)! }));
    return isFresh.has(id) ? { stored: { ...each, id, ends, with: overlaps.get(id) }, at } : [];
  });
  return { draft: text.draftOnWords(layerId, sentences, { put, remove: [] }, newId), ...counts };
}

/** The annotations that stand whole in a text, as additions to a copy of it. Disputes stay behind. */
export function copiesOf(excerpt: Excerpt): Addition[] {
  const parts = new Map(excerpt.placements.map((each) => [each.row.id + each.row.rev, each.parts]));
  const heirs = new Map(
    excerpt.agreed.flatMap((each) => idsOf(each).map((id) => [id, each.row.id])),
  );
  const placed = excerpt.agreed.flatMap(({ row, at }): Addition | [] => {
    const own = parts.get(row.id + row.rev)!;
    if (row.kind !== 'span') return at.length > 0 ? { ...row, at } : [];
    if (own.some(({ range }) => !range)) return [];
    return {
      ...row,
      at: own.map(({ range, piece: { start, end, joins, inset } }) => ({
        ...range!,
        joins,
        inset,
        isBlank: start === end,
      })),
    };
  });
  const versions = groupedBy(
    [...linksOf(excerpt), ...excerpt.anchors.flatMap(({ entry }) => entry.removals)],
    ({ id }) => id,
  );
  const links = [...versions.values()].flatMap(([link, ...others]) =>
    link!.ends && others.length === 0
      ? {
          ...link!,
          at: undefined,
          ends: link!.ends.map((end) => ({ ...end, id: heirs.get(end.id) ?? end.id })),
        }
      : [],
  );
  return withoutDangling([...placed, ...links]);
}

/**
 * Drops the links that lack an end, and the links of those. `exists` knows of ends that are not
 * among the items.
 */
export function withoutDangling<Item extends Pick<Stored, 'id' | 'ends'>>(
  items: readonly Item[],
  exists?: (id: string) => boolean,
): Item[] {
  for (let left = [...items]; ;) {
    const ids = new Set(left.map(({ id }) => id));
    const whole = left.filter(({ ends = [] }) =>
      ends.every(({ id }) => ids.has(id) || exists?.(id)),
    );
    if (whole.length === left.length) return whole;
    left = whole;
  }
}
