// Gives places to anchors that lack words: see "Anchors" in docs/architecture.md.
import { lastAtOrBefore, range } from '../../base/numbers';
import { OUTSIDE } from '../../document/iob';
import { type Entry, wordLabelsOf } from '../store/entry';
import { hullOf, overlap, type Range } from '../../base/range';
import { type Anchor, inOrder, isWhole, placesOf, putAt } from './anchor';
import { joinsLetters } from './atoms';
import { findCopies, type Places, sidesMatching } from './copies';
import { findReworded } from './reworded';

export interface Search {
  text: string;
  /** The offset of `text` in the document. */
  offset: number;
  /** Where the document has just changed. Without it, `text` is the whole document. */
  fresh?: readonly Range[];
  /** Whether a sentence of the document begins and ends just there. */
  isSentence(at: Range): boolean;
}

/** A place where an entry's sentence stands word for word. */
interface Copy {
  places: Range[];
  /** Which copy of the sentence this is, from 1, in the order of the text. */
  number: number;
  /** On how many of the copy's two sides the context matches the entry's. */
  sides: number;
  /** The copy begins or ends inside a word. */
  isGlued: boolean;
}

interface Wanted {
  anchor: Anchor;
  /** The copies that the anchor may take. */
  copies: Copy[];
  /** How many the text has now, and how many it had. */
  count: number;
  formerCount: number;
}

const shiftedBy = (offset: number) => (at: Range) => ({
  start: at.start + offset,
  end: at.end + offset,
});

/** Words that still stand stay, and others come back only in new text. */
function mayTake(anchor: Anchor, places: Places, { fresh }: Search): boolean {
  const held = placesOf(anchor);
  if (held.some((at, i) => at && at.start !== places[i]?.start)) return false;
  const gained = places.filter((at, i): at is Range => !!at && !held[i]);
  return gained.length > 0 && (!fresh || fresh.some((stretch) => overlap(stretch, hullOf(gained))));
}

/** Among thousands of equal sentences, only so many around the expected one are tried. */
const NEARBY_COPIES = 20;

/** The indexes of the copies that are worth comparing with the entry. */
function candidatesOf(anchor: Anchor, found: readonly Range[][], search: Search): number[] {
  const { number = 1, of = 1 } = anchor.entry.copy ?? {};
  const expected = search.fresh
    ? [lastAtOrBefore(found, ([first]) => search.offset + first!.start, anchor.start)]
    : [number - 1, number - 1 + found.length - of];
  if (found.length <= 4 * NEARBY_COPIES) return [...found.keys()];
  const own = found[number - 1];
  const stands =
    own && found.length === of && sidesMatching(anchor.entry, search.text, hullOf(own)) === 2;
  if (stands && !search.fresh) return [number - 1];
  const around = expected.flatMap((centre) =>
    range(2 * NEARBY_COPIES + 1).map((at) => centre + at - NEARBY_COPIES),
  );
  return [...new Set(around)].filter((at) => found[at]);
}

function wantedOf(anchors: readonly Anchor[], search: Search): Wanted[] {
  const { text, offset } = search;
  return findCopies(
    anchors.map(({ entry }) => entry),
    text,
  ).map((found, index) => {
    const anchor = anchors[index]!;
    const copies = candidatesOf(anchor, found, search).map((at) => {
      const hull = hullOf(found[at]!);
      return {
        places: found[at]!.map(shiftedBy(offset)),
        number: at + 1,
        sides: sidesMatching(anchor.entry, text, hull),
        isGlued: joinsLetters(text, hull.start) || joinsLetters(text, hull.end),
      };
    });
    return {
      anchor,
      copies: copies.filter(({ places }) => mayTake(anchor, places, search)),
      count: found.length,
      formerCount: anchor.entry.copy?.of ?? 1,
    };
  });
}

const numberOf = ({ entry }: Anchor) => entry.copy?.number ?? 1;

/** Picks the copies that an anchor would take, the best first. */
type Rule = (wanted: Wanted, search: Search) => Copy[];

const standsAlone = (copy: Copy, search: Search) =>
  copy.sides === 2 || (copy.sides === 1 && !copy.isGlued) || search.isSentence(hullOf(copy.places));

/**
 * Takes the copy with the entry's number. The text has as many copies as it had, and none fits
 * better than that with the entry's number.
 */
const byNumber: Rule = ({ anchor, copies, count, formerCount }, search) => {
  const own = copies.find(({ number }) => number === numberOf(anchor));
  const holds =
    own &&
    !search.fresh &&
    count === formerCount &&
    copies.every(({ sides }) => sides <= own.sides);
  return holds && standsAlone(own, search) ? [own] : [];
};

const nearestFirst = (anchor: Anchor, copies: Copy[], { fresh }: Search) => {
  const distance = ({ places, number }: Copy) =>
    Math.abs(fresh ? places[0]!.start - anchor.start : number - numberOf(anchor));
  return copies.sort((a, b) => distance(a) - distance(b));
};

/**
 * Takes a copy whose context matches on both sides, or where some of the anchor's words still
 * stand.
 */
const byNeighbours: Rule = ({ anchor, copies }, search) =>
  nearestFirst(
    anchor,
    copies.filter(({ sides }) => sides === 2 || anchor.state !== 'lost'),
    search,
  );

/** Takes a copy in new text, if the sentence had no copies or was pasted alone. */
const byPasting: Rule = ({ anchor, copies, formerCount }, search) => {
  const isJust = ({ start, end }: Range) =>
    search.fresh?.some(
      (each) => each.start <= start && each.end >= end && each.end - each.start <= end - start + 4,
    );
  const fits = (copy: Copy) =>
    !!search.fresh && (formerCount === 1 || copy.sides === 1 || isJust(hullOf(copy.places)));
  return nearestFirst(
    anchor,
    copies.filter((copy) => fits(copy) && standsAlone(copy, search)),
    search,
  ).sort((a, b) => b.sides - a.sides);
};

/**
 * The last rule. No copy has gone, so one of them is the entry's. It takes a neighbour, or there
 * having been no other.
 */
const byDefault: Rule = ({ anchor, copies, count, formerCount }, search) => {
  const fits = (copy: Copy) =>
    count >= formerCount && (copy.sides === 1 || formerCount === 1) && standsAlone(copy, search);
  return nearestFirst(anchor, copies.filter(fits), search).sort((a, b) => b.sides - a.sides);
};

/** Applies each rule to all before the next, and returns those that are left. */
function placeCopies(
  wanted: readonly Wanted[],
  rules: readonly Rule[],
  all: readonly Anchor[],
  search: Search,
): Wanted[] {
  if (!wanted.some(({ copies }) => copies.length > 0)) return [...wanted];
  // Two versions of a sentence share a place, but two copies of it do not.
  const owners = new Map<string, Anchor>();
  for (const anchor of all)
    if (isWhole(anchor)) owners.set(`${anchor.start} ${anchor.layerId}`, anchor);
  return rules.reduce<Wanted[]>(
    (left, rule) =>
      left.filter((each) => {
        const { anchor } = each;
        const keyOf = ({ places }: Copy) => `${places[0]!.start} ${anchor.layerId}`;
        const copy = rule(each, search).find(
          (one) => numberOf(owners.get(keyOf(one)) ?? anchor) === numberOf(anchor),
        );
        if (copy)
          owners.set(keyOf(copy), putAt(anchor, copy.places, copy.sides === 2 ? 'exact' : 'moved'));
        return !copy;
      }),
    [...wanted],
  );
}

/** Whether a sentence that stands word for word gives the place another tag. A guess yields to that. */
function isContested(anchor: Anchor, index: number, at: Range, all: readonly Anchor[]): boolean {
  const tag = wordLabelsOf(anchor.entry)[index];
  const differs = (other: Anchor) =>
    placesOf(other).some(
      (own, i) =>
        own &&
        overlap(own, at) &&
        ![undefined, OUTSIDE, tag].includes(wordLabelsOf(other.entry)[i]),
    );
  return (
    !!tag &&
    tag !== OUTSIDE &&
    !anchor.entry.mayOverlap &&
    all.some(
      (other) =>
        other.layerId === anchor.layerId &&
        other.state !== 'edited' &&
        overlap(at, other) &&
        differs(other),
    )
  );
}

function placeReworded(wanted: readonly Anchor[], all: readonly Anchor[], search: Search): void {
  const { text, offset, fresh } = search;
  const found = findReworded(
    wanted.map(({ entry }) => entry),
    text,
  );
  wanted.forEach((anchor, index) => {
    const held = placesOf(anchor);
    const fit = found[index]!.map((at) => at && shiftedBy(offset)(at));
    // A fit that goes through none of the words that still stand is of another sentence.
    if (anchor.state !== 'lost' && !held.some((at, i) => at && at.start === fit[i]?.start)) return;
    const places = inOrder(
      fit.map((at, i) => {
        const isNew = at && (!fresh || fresh.some((each) => overlap(each, at)));
        return held[i] ?? (isNew && !isContested(anchor, i, at, all) ? at : undefined);
      }),
    );
    const bringsLabels = places.some((at, i) => at && !held[i] && wordLabelsOf(anchor.entry)[i]);
    if (bringsLabels && mayTake(anchor, places, search)) putAt(anchor, places, 'edited');
  });
}

/** Looks for the anchors that lack words. `all` are the document's, and hold their places. */
export function locate(anchors: readonly Anchor[], all: readonly Anchor[], search: Search): void {
  const { text, offset, fresh } = search;
  const left = placeCopies(
    wantedOf(anchors, search),
    [byNumber, byNeighbours, byPasting],
    all,
    search,
  );
  // One key cannot bring back half of a sentence.
  const isKeystroke = fresh?.every(({ start, end }) => end - start <= 1);
  const mayBeReworded = ({ start, state }: Anchor) =>
    !fresh ||
    (start >= offset && start <= offset + text.length && !(isKeystroke && state === 'lost'));
  placeReworded(left.map(({ anchor }) => anchor).filter(mayBeReworded), all, search);
  if (!fresh)
    placeCopies(
      left.filter(({ anchor }) => anchor.state === 'lost'),
      [byDefault],
      all,
      search,
    );
}

/** Puts back the anchors that the whole text has just as they were stored, as after a revert. */
export function restore(anchors: readonly Anchor[], text: string): void {
  findCopies(
    anchors.map(({ entry }) => entry),
    text,
  ).forEach((copies, index) => {
    const anchor = anchors[index]!;
    const own = copies.length === (anchor.entry.copy?.of ?? 1) && copies[numberOf(anchor) - 1];
    if (own && sidesMatching(anchor.entry, text, hullOf(own)) === 2) putAt(anchor, own, 'exact');
  });
}

/** Whether the text is the entries' document under a new name: most stand among their neighbours. */
export function isMovedFrom(entries: readonly Entry[], text: string): boolean {
  const found = findCopies(entries, text).filter((copies, index) =>
    copies.some((places) => sidesMatching(entries[index]!, text, hullOf(places)) === 2),
  );
  return 2 * found.length > entries.length;
}
