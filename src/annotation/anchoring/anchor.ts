// Ties entries to places in a document, and keeps them there while it is edited.
import type { Edit, Range } from '../../base/range';
import { OUTSIDE } from '../../document/iob';
import { type Entry, wordLabelsOf } from '../store/entry';
import { isStop } from './atoms';
import type { Places } from './copies';
import type { TextAlignment } from './text-alignment';

/** An entry at its place. With no word left it is lost, and `start` only keeps its order. */
export interface Anchor extends Range {
  layerId: string;
  entry: Entry;
  /** The words' places, counted from `start`, so that an edit above changes only two numbers. */
  places: Places;
  /** `exact`: as stored. `moved`: word for word, among other neighbours. */
  state: 'exact' | 'moved' | 'edited' | 'lost';
  /** This anchor is a second place for some of the entry's words, which were cut and pasted here. */
  isPasted?: boolean;
}

/** Whether the anchor's sentence stands in the text word for word. */
export const isWhole = ({ state }: Anchor): boolean => state === 'exact' || state === 'moved';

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

/**
 * Drops places that are out of order. A sentence's words cannot change places. Of those that would,
 * the first stay.
 */
export function inOrder(places: Places): Places {
  let reached = 0;
  return places.map((at) => (at && at.start >= reached ? ((reached = at.end), at) : undefined));
}

/** A word outside the edit keeps its letters. One inside it goes where `alignment` says, or is gone. */
export function follow(anchor: Anchor, edit: Edit, alignment?: () => TextAlignment): void {
  if (anchor.end < edit.start) return;
  const shift = edit.text.length - (edit.end - edit.start);
  if (anchor.start > edit.end) {
    anchor.start += shift;
    anchor.end += shift;
    return;
  }
  const moved = ({ start, end }: Range) => {
    if (end <= edit.start) return { start, end };
    if (start >= edit.end) return { start: start + shift, end: end + shift };
    const isInside = start >= edit.start && end <= edit.end;
    const at = isInside
      ? alignment?.().placeOf({ start: start - edit.start, end: end - edit.start })
      : undefined;
    return at && { start: edit.start + at.start, end: edit.start + at.end };
  };
  const isCarried =
    anchor.start > edit.start &&
    anchor.end < edit.end &&
    anchor.state !== 'lost' &&
    !!moved(anchor);
  const places = inOrder(placesOf(anchor).map((at) => at && moved(at)));
  anchor.start = edit.start;
  // Any full stop is like any other, and one alone would tie the sentence to the wrong place.
  const { words } = anchor.entry;
  const isMere = (_: unknown, at: number) =>
    !places[at] ||
    (isStop(words[at]!.form) && (wordLabelsOf(anchor.entry)[at] ?? OUTSIDE) === OUTSIDE);
  if (alignment && places.includes(undefined) && places.every(isMere)) places.fill(undefined);
  putAt(anchor, places, isCarried ? anchor.state : 'edited');
}
