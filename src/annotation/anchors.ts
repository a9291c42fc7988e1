// Ties entries to places in a document, and keeps them there while it is edited.
import { type Entry, hasNotes, overlap, type Stretch } from './entry';
import { findCopies, findReworded, hullOf, type Places, sidesMatching } from './search';

/** An entry at its place. With no word left it is lost, and `start` only keeps its order. */
export interface Anchor extends Stretch {
  layerId: string;
  entry: Entry;
  /** From `start`, so that an edit above moves two numbers. */
  places: Places;
  /** `exact`: as stored. `moved`: word for word, among other neighbours. */
  state: 'exact' | 'moved' | 'edited' | 'lost';
}

/** Replaces a stretch by `length` characters. */
export interface Edit extends Stretch {
  length: number;
}

export const placesOf = ({ start, places }: Anchor): Places =>
  places.map((at) => at && { start: start + at.start, end: start + at.end });

export function putAt(anchor: Anchor, places: Places, state: Anchor['state']): Anchor {
  const start = places.find((at) => at)?.start ?? anchor.start;
  anchor.start = start;
  anchor.end = places.findLast((at) => at)?.end ?? start;
  anchor.places = places.map((at) => at && { start: at.start - start, end: at.end - start });
  anchor.state = anchor.end > start ? state : 'lost';
  return anchor;
}

export function lostAnchor(layerId: string, entry: Entry, start = 0): Anchor {
  const places = entry.words.map(() => undefined);
  return { layerId, entry, start, end: start, places, state: 'lost' };
}

/** A word that the edit cuts into is gone; the others keep their letters. */
export function follow(anchor: Anchor, edit: Edit): void {
  if (anchor.end < edit.start) return;
  const shift = edit.length - (edit.end - edit.start);
  if (anchor.start > edit.end) {
    anchor.start += shift;
    anchor.end += shift;
    return;
  }
  const places = placesOf(anchor).map((at) => {
    if (!at || at.end <= edit.start) return at;
    return at.start >= edit.end ? { start: at.start + shift, end: at.end + shift } : undefined;
  });
  anchor.start = edit.start;
  putAt(anchor, places, 'edited');
}

export interface Search {
  text: string;
  /** Of `text` in the document. */
  offset: number;
  /** Where the document has just changed. Without it, `text` is the whole document. */
  fresh?: readonly Stretch[];
  /** Whether a sentence of the document begins and ends just there. */
  isSentence(at: Stretch): boolean;
}

/** Whether `around` is the stretch, with at most a few line breaks or spaces more. */
const isJust = ({ start, end }: Stretch, around: Stretch) =>
  around.start <= start && around.end >= end && around.end - around.start <= end - start + 4;
const joinsLetters = (text: string, at: number) =>
  at > 0 && /^[\p{L}\p{M}\p{N}]{2}$/u.test(text.slice(at - 1, at + 1));

const taggedAmong = (anchor: Anchor, places = placesOf(anchor)) =>
  places.filter((at, i): at is Stretch => !!at && !!anchor.entry.words[i]!.notes.tag);

/** Whether the anchor may go there: words that still stand stay, and others come back in new text. */
function mayTake(anchor: Anchor, places: Places, { fresh }: Search): boolean {
  const held = placesOf(anchor);
  if (held.some((at, i) => at && at.start !== places[i]?.start)) return false;
  const gained = places.filter((at, i): at is Stretch => !!at && !held[i]);
  if (gained.length === 0) return false;
  return !fresh || fresh.some((stretch) => overlap(stretch, hullOf(gained)));
}

const shiftedBy = (offset: number) => (at: Stretch) => ({
  start: at.start + offset,
  end: at.end + offset,
});

/** Places the anchors whose sentences stand word for word, and returns the others. */
function placeCopies(wanted: readonly Anchor[], all: readonly Anchor[], search: Search): Anchor[] {
  const { text, offset, fresh } = search;
  const copies = findCopies(
    wanted.map(({ entry }) => entry),
    text,
  );
  const candidates = wanted.flatMap((anchor, index) => {
    const { copy } = anchor.entry;
    const found = copies[index]!;
    return found.flatMap((local, at) => {
      const [places, hull] = [local.map(shiftedBy(offset)), hullOf(local)];
      if (!mayTake(anchor, places, search)) return [];
      const sides = sidesMatching(anchor.entry, text, hull);
      const isGlued = joinsLetters(text, hull.start) || joinsLetters(text, hull.end);
      const isCounted =
        !fresh && found.length === (copy?.of ?? 1) && at + 1 === (copy?.number ?? 1);
      const isPasted = fresh?.some((each) => isJust(hullOf(places), each)) ?? false;
      // One of several copies may be the one that was deleted, so it needs more than its text.
      const isKnown = sides === 2 || anchor.state !== 'lost' || isCounted || isPasted;
      if (!isKnown && copy && (sides === 0 || (!fresh && found.length < copy.of))) return [];
      const distance = fresh
        ? Math.abs(places[0]!.start - anchor.start)
        : Math.abs(at + 1 - (copy?.number ?? 1));
      const rank = 2 * sides + 3 * Number(isCounted) - distance / (distance + 1);
      return { anchor, places, sides, rank, isSure: sides === 2 || (sides === 1 && !isGlued) };
    });
  });

  const keyOf = (layerId: string, start: number) => `${start} ${layerId}`;
  const owners = new Map<string, Entry>();
  for (const { layerId, start, state, entry } of candidates.length > 0 ? all : []) {
    if (state === 'exact' || state === 'moved') owners.set(keyOf(layerId, start), entry);
  }
  const placed = new Set<Anchor>();
  for (const { anchor, places, sides, isSure } of candidates.sort((a, b) => b.rank - a.rank)) {
    const key = keyOf(anchor.layerId, places[0]!.start);
    const owner = owners.get(key);
    const isOtherCopy = owner && owner.copy?.number !== anchor.entry.copy?.number;
    if (placed.has(anchor) || isOtherCopy) continue;
    if (!isSure && anchor.state === 'lost' && !search.isSentence(hullOf(places))) continue;
    placed.add(putAt(anchor, places, sides === 2 ? 'exact' : 'moved'));
    owners.set(key, anchor.entry);
  }
  return wanted.filter((anchor) => !placed.has(anchor));
}

function placeReworded(wanted: readonly Anchor[], all: readonly Anchor[], search: Search): void {
  const { text, offset, fresh } = search;
  const found = findReworded(
    wanted.map(({ entry }) => entry),
    text,
  );
  for (const [index, anchor] of wanted.entries()) {
    const held = placesOf(anchor);
    const places = found[index]?.map((local, i) => {
      const at = local && shiftedBy(offset)(local);
      return at && (held[i] || !fresh || fresh.some((each) => overlap(each, at))) ? at : undefined;
    });
    const bringsNotes = places?.some((at, i) => at && hasNotes(anchor.entry.words[i]!.notes));
    if (!places || !bringsNotes || !mayTake(anchor, places, search)) continue;
    // A guess never stands against a tag that the sentence has been given since.
    const guessed = taggedAmong(anchor, places);
    const isRival = (other: Anchor) =>
      other !== anchor &&
      other.layerId === anchor.layerId &&
      guessed.some(
        (at) => overlap(at, other) && taggedAmong(other).some((own) => overlap(own, at)),
      );
    if (!all.some(isRival)) putAt(anchor, places, 'edited');
  }
}

/** Looks for the anchors that lack words. `all` are the document's, and hold their places. */
export function locate(wanted: readonly Anchor[], all: readonly Anchor[], search: Search): void {
  const { text, offset, fresh } = search;
  // One key cannot bring back half of a sentence.
  const isKeystroke = fresh?.every(({ start, end }) => end - start <= 1);
  const mayBeReworded = ({ start, state, entry }: Anchor) =>
    (!fresh || (start >= offset && start <= offset + text.length)) &&
    (offset === 0 || entry.before !== '') &&
    !(isKeystroke && state === 'lost');
  placeReworded(placeCopies(wanted, all, search).filter(mayBeReworded), all, search);
}

/** Whether the text is the entries' document under a new name: most stand among their neighbours. */
export function isMovedFrom(entries: readonly Entry[], text: string): boolean {
  const found = findCopies(entries, text).filter((copies, index) =>
    copies.some((places) => sidesMatching(entries[index]!, text, hullOf(places)) === 2),
  );
  return 2 * found.length > entries.length;
}
