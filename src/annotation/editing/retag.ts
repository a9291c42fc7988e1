// Turns the tags that a user gives to words into changes of annotations.
import { hullOf, overlap, type Range, sameRange } from '../../base/range';
import { OUTSIDE, type Span, spansOf } from '../../document/iob';
import { runsOf, shownSpans, tagsOf, wordsIn } from '../../document/projection';
import { extentOf, type PlacedSentence, placeOf } from '../../document/sentence';
import type { Changes } from '../anchoring/rewrite';
import { isLabelled } from '../store/entry';
import type { NewId } from '../store/ids';
import { membersOf, type Placed, type Resolved, touch, without } from '../store/resolve';
import { ChangeList } from './changes';
import type { Retagging } from './corrections';

/** Gives some words a label as one span. The type '' takes their span away. */
export interface Marking extends Span {
  /** The id of a span that is to have these bounds from now on. */
  replaces?: string;
}

export interface Correction {
  sentence: PlacedSentence;
  tags: Retagging;
  /** What the user meant by `tags`. Where spans may overlap, tags alone cannot say that. */
  markings?: readonly Marking[];
}

/** The annotations of one sentence. */
interface Local {
  words: Range[];
  agreed: Placed[];
  disputed: Placed[];
  reviews: Placed[];
}

function localOf({ agreed, disputes, all }: Resolved, sentence: PlacedSentence): Local {
  const { start, end } = extentOf(sentence);
  const isHere = ({ at }: Placed) => at.some((each) => each.start <= end && each.end >= start);
  return {
    words: sentence.tokens.map((token) => placeOf(sentence, token)),
    agreed: agreed.filter(isHere),
    disputed: disputes.flatMap(membersOf).filter((each) => isLabelled(each) && isHere(each)),
    reviews: all.filter((each) => each.kind === 'review' && isHere(each)),
  };
}

const rangeOf = (words: readonly Range[], { start, end }: Range) => hullOf(words.slice(start, end));

function retagWords(list: ChangeList, { words, agreed, disputed }: Local, tags: Retagging): void {
  for (const [index, label] of tags) {
    const at = [words[index]!];
    const isThere = (each: Placed) => isLabelled(each) && touch(each, { at });
    const old = [...agreed, ...(label === undefined ? [] : disputed)].filter(isThere);
    const isSame = (each: Placed) => sameRange(each.at[0]!, at[0]!);
    if (old.length === 1 && agreed.includes(old[0]!) && old[0]!.label === label && isSame(old[0]!))
      continue;
    const kept = label === undefined ? undefined : old[0];
    for (const each of old) if (each !== kept) list.remove(each, kept?.row.id);
    if (kept) list.change(kept, label!, at);
    else if (label !== undefined) list.add({ kind: 'tag', label }, at);
  }
}

/** Adds a review of those of the wanted words that have none. */
function review(
  list: ChangeList,
  { words, reviews }: Local,
  isWanted: (index: number) => boolean,
): void {
  const read = tagsOf(words, reviews);
  if (!words.some((_, index) => isWanted(index) && !read[index])) return;
  list.add(
    { kind: 'review', label: '' },
    runsOf(words.length, isWanted).map((run) => rangeOf(words, run)),
  );
}

/** The span's ranges, with `now` in the place of the one that it overlaps. */
const withRange = ({ at }: Placed, now: Range) => {
  const index = at.findIndex((each) => overlap(each, now));
  return at.with(Math.max(0, index), now);
};

function retagSpans(list: ChangeList, local: Local, tags: Retagging): void {
  const { words, agreed, disputed, reviews } = local;
  const pins = tagsOf(words, agreed);
  const next = pins.map((pin, index) => (tags.has(index) ? tags.get(index) : pin));
  const [shown, wanted] = [shownSpans(words, agreed), spansOf(next)];
  const isAsShown = (span: Span) => (old: (typeof shown)[number]) =>
    sameRange(old, span) && old.annotation.label === span.type;
  const given = [...tags].flatMap(([index, tag]) => (tag === undefined ? [] : words[index]!));
  const gone = new Set([
    ...shown
      .filter((old) => !wanted.some((span) => isAsShown(span)(old)))
      .map((old) => old.annotation),
    ...disputed.filter((each) => touch(each, { at: given })),
  ]);
  const added = wanted
    .filter((span) => !shown.some(isAsShown(span)))
    .map((span) => ({ ...span, at: [rangeOf(words, span)] }));
  const heirs: { id: string; at: Range[] }[] = [];
  const taken = new Set<string>();
  for (const { type, at } of added) {
    const free = [...gone].filter((each) => !taken.has(each.row.id) && touch(each, { at }));
    const exact = free.find((each) => each.at.some((range) => sameRange(range, at[0]!)));
    const old = exact ?? free[0];
    if (old) list.change(old, type, exact ? undefined : withRange(old, at[0]!));
    heirs.push({ id: old?.row.id ?? list.add({ kind: 'span', label: type }, at), at });
    if (old && gone.delete(old)) taken.add(old.row.id);
  }
  for (const old of gone)
    list.remove(
      old,
      disputed.includes(old) ? heirs.find((heir) => touch(old, heir))?.id : undefined,
    );

  const unconfirmed = runsOf(words.length, (index) => tags.has(index) && next[index] === undefined);
  for (const old of reviews) {
    const holes = unconfirmed.map((run) => rangeOf(words, run));
    if (!touch(old, { at: holes })) continue;
    // What is left may begin or end with the white space beside a hole.
    const left = without(old.at, holes).filter(
      (at) => wordsIn(words, at) ?? !overlap(at, hullOf(words)),
    );
    if (left.length > 0 || old.row.at!.length > old.at.length) list.change(old, '', left);
    else list.remove(old);
  }
  const isAccepted = next.every(Boolean) && (!pins.every(Boolean) || next.includes(OUTSIDE));
  review(list, local, (index) => isAccepted || (tags.has(index) && next[index] === OUTSIDE));
}

/**
 * Applies a user's markings to a sentence's spans. Where spans may overlap, a marking changes one
 * span and leaves the others alone.
 */
function markSpans(list: ChangeList, local: Local, markings: readonly Marking[]): void {
  const { words, agreed, disputed } = local;
  const spans = [...agreed, ...disputed].filter(isLabelled);
  for (const marking of markings) {
    const [{ type, replaces }, at] = [marking, rangeOf(words, marking)];
    const covers = (each: Range) =>
      sameRange(wordsIn(words, each) ?? { start: 0, end: 0 }, marking);
    const exact = spans.filter((each) => each.at.some(covers));
    const [rivals, standing] = [
      exact.filter((each) => disputed.includes(each)),
      exact.filter((each) => agreed.includes(each)),
    ];
    const old =
      spans.find(({ row }) => row.id === replaces) ??
      exact.find(({ label }) => label === type) ??
      rivals[0] ??
      standing[0];
    if (!type) {
      for (const each of rivals.length > 0 ? rivals : [old ?? []].flat()) list.remove(each);
      review(list, local, (index) => index >= marking.start && index < marking.end);
    } else if (!old) list.add({ kind: 'span', label: type }, [at]);
    else {
      if (old.label !== type || !standing.includes(old))
        list.change(old, type, exact.includes(old) ? undefined : withRange(old, at));
      for (const each of rivals) if (each !== old) list.remove(each, old.row.id);
    }
  }
}

export interface TagSetKind {
  isSpans: boolean;
  mayOverlap: boolean;
}

/** One correction for each sentence. */
export function changesFor(
  resolved: Resolved,
  corrections: readonly Correction[],
  { isSpans, mayOverlap }: TagSetKind,
  newId: NewId,
): Changes {
  const list = new ChangeList(resolved, newId);
  for (const { sentence, tags, markings } of corrections) {
    const local = localOf(resolved, sentence);
    if (!isSpans) retagWords(list, local, tags);
    else if (mayOverlap && markings) markSpans(list, local, markings);
    else retagSpans(list, local, tags);
  }
  return list.changes;
}
