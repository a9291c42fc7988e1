// Finds what is left of a sentence without the old document: the store has only the sentence and a
// few words on each side. That is aligned with the text wherever three of its atoms stand in a row.
import { range } from '../../base/numbers';
import { OUTSIDE } from '../../document/iob';
import { type Entry, isLabelled, withoutSpace, wordLabelsOf } from '../store/entry';
import {
  type Atom,
  atomsFrom,
  atomsIn,
  EDGE,
  findTriples,
  isStop,
  type OldText,
  oldTextOf,
  tripleAt,
} from './atoms';
import { type Places, placesAt } from './copies';

/** A triple that is in more places says nothing of where the sentence is. */
const MOST_PLACES = 100;
const MOST_FITS = 40;
const LONGEST_OLD_TEXT = 1000;
/** How many new atoms may have come into the old text, on each side of a triple. */
const ROOM = 60;

/** The cost of a deletion that is plain to see: itself, and one change beside it. */
const CLEAR_GAP = 2;

/** A sentence that keeps this share of its atoms counts as the same, even between new neighbours. */
const NEARLY_WHOLE = 0.75;

/** What it costs besides if new atoms part the sentence, so that its end is not sought in the next. */
const PARTING = 2;
const STOP = /[.!?]\s|[。！？]/;

/** Atoms, of which those from `start` to `end` are the sentence. */
type Pattern = Pick<OldText, 'atoms' | 'start' | 'end'>;

/** One way to lay the old text over the new. */
interface Fit {
  /** For each old atom, the new atom that it has become, if any. */
  atoms: (Atom | undefined)[];
  /** One for each old atom that is gone or replaced, and for each place where new ones have come in. */
  cost: number;
}

/** The cheapest alignment of `old` with the start of `now`. `isInside`: between two atoms of the sentence. */
function extend(
  old: readonly string[],
  now: readonly Atom[],
  isInside: (i: number) => boolean,
): Fit {
  const tolls = now.map(({ text }) => (isStop(text) ? PARTING : 0));
  const width = now.length + 1;
  // From old[i] and now[j] on: `free` where new atoms are already coming in, so that more cost nothing.
  const [costs, free] = [
    new Uint16Array((old.length + 1) * width),
    new Uint16Array((old.length + 1) * width),
  ];
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length; j >= 0; j--) {
      const at = i * width + j;
      const kept = now[j]?.text === old[i] ? costs[at + width + 1]! : Infinity;
      const later = j < now.length ? free[at + 1]! + (isInside(i) ? tolls[j]! : 0) : Infinity;
      const replaced = j < now.length ? costs[at + width + 1]! : Infinity;
      costs[at] = Math.min(kept, 1 + Math.min(replaced, costs[at + width]!, later));
      free[at] = Math.min(kept, later, 1 + free[at + width]!);
    }
  }
  const atoms: Fit['atoms'] = old.map(() => undefined);
  for (let [i, j, table] = [0, 0, costs]; i < old.length;) {
    const at = i * width + j;
    if (now[j]?.text === old[i] && table[at] === costs[at + width + 1])
      [atoms[i++], table] = [now[j++], costs];
    else if (table === costs && j < now.length && table[at] === 1 + costs[at + width + 1]!)
      [i, j] = [i + 1, j + 1];
    else if (table[at] === 1 + table[at + width]!) i++;
    else [j, table] = [j + 1, free];
  }
  return { atoms, cost: costs[0]! };
}

/**
 * Aligns an old sentence with the text. The old atom `index` is `atom`; the others are aligned
 * outward from there.
 */
function fitAt({ atoms, start, end }: Pattern, index: number, atom: Atom, text: string): Fit {
  const [before, after] = [atoms.slice(0, index).reverse(), atoms.slice(index + 1)];
  const isInside = (next: number) => start < next && next < end;
  const [leftward, rightward] = [
    atomsFrom(text, atom.start, before.length + ROOM, -1),
    atomsFrom(text, atom.end, after.length + ROOM, 1),
  ];
  const left = extend(before, leftward, (i) => isInside(index - i));
  const right = extend(after, rightward, (i) => isInside(index + 1 + i));
  return { atoms: [...left.atoms.reverse(), atom, ...right.atoms], cost: left.cost + right.cost };
}

type Triples = ReadonlyMap<string, readonly Atom[]>;

const middlesOf = (atoms: readonly string[]) =>
  range(Math.max(0, atoms.length - 2)).map((at) => at + 1);
/** The old text as it would be if the sentence had just been deleted, and the triples over that seam. */
function seamOf({ atoms, start, end }: OldText) {
  const joined = [...atoms.slice(0, start), ...atoms.slice(end)];
  return { joined, middles: middlesOf(joined).filter((at) => at === start - 1 || at === start) };
}

/**
 * The alignments of an old sentence with the text, cheapest first. Rare triples are tried first,
 * and none inside an earlier alignment.
 */
function fitsOf(old: Pattern, middles: readonly number[], triples: Triples, text: string): Fit[] {
  const seeds = middles
    .map((index) => ({ index, places: triples.get(tripleAt(old.atoms, index))! }))
    .filter(({ places }) => places.length < MOST_PLACES)
    .sort((a, b) => a.places.length - b.places.length);
  const fits: Fit[] = [];
  for (const { index, places } of seeds) {
    for (const atom of places) {
      if (fits.length < MOST_FITS && !fits.some(({ atoms }) => atoms[index]?.start === atom.start))
        fits.push(fitAt(old, index, atom, text));
    }
  }
  return fits.sort((a, b) => a.cost - b.cost);
}

const isHalfThere = (atoms: Fit['atoms']) => 2 * atoms.filter(Boolean).length >= atoms.length;

const isNearlyWhole = (atoms: Fit['atoms']) =>
  atoms.filter(Boolean).length >= NEARLY_WHOLE * atoms.length;

/** The text explained by a deletion of the sentence, which is one change. */
function deletionOf(old: OldText, triples: Triples, text: string): Fit {
  const { joined, middles } = seamOf(old);
  const [best] = fitsOf({ atoms: joined, start: 0, end: 0 }, middles, triples, text);
  return { atoms: best?.atoms ?? [], cost: 1 + (best?.cost ?? Infinity) };
}

/** Whether the fit has further sentences between this one and its context, which then vouches for nothing. */
function isAdrift({ atoms, start, end }: OldText, fit: Fit, text: string): boolean {
  const kept = fit.atoms.flatMap((atom, index) => (atom ? { ...atom, index } : []));
  return [start, end].some((edge) => {
    const [left, right] = [
      kept.findLast(({ index }) => index < edge),
      kept.find(({ index }) => index >= edge),
    ];
    if (!left || !right) return false;
    const stops = [...atomsIn(text, left.end, right.start)].filter((atom) => isStop(atom.text));
    return stops.length > atoms.slice(left.index + 1, right.index).filter(isStop).length;
  });
}

/** The fit that the sentence's surroundings vouch for. */
function vouchedFit(old: OldText, triples: Triples, text: string): Fit | undefined {
  const { atoms, start, end } = old;
  const [best, ...others] = fitsOf(old, middlesOf(atoms), triples, text);
  if (!best) return undefined;
  const isThere = (from: number, to?: number) =>
    atoms[from] === EDGE || isHalfThere(best.atoms.slice(from, to));
  if (!isThere(0, start) || !isThere(end)) return undefined;
  const own = best.atoms.slice(start, end);
  if (!isNearlyWhole(own) && isAdrift(old, best, text)) return undefined;
  const isElsewhere = (fit: Fit) =>
    !own.some((atom, at) => atom && atom.start === fit.atoms[start + at]?.start);
  if (others.some((fit) => fit.cost === best.cost && isElsewhere(fit))) return undefined;
  return deletionOf(old, triples, text).cost < best.cost + Number(!isHalfThere(own))
    ? undefined
    : best;
}

/** The words whose atoms the fit has kept. Unless the sentence is vouched for, each needs its two neighbours. */
function wordsIn(
  { atoms }: Fit,
  old: OldText,
  entry: Entry,
  text: string,
  isVouched: boolean,
): Places {
  const touch = (at: number) =>
    !!atoms[at] &&
    !!atoms[at + 1] &&
    withoutSpace(text.slice(atoms[at].end, atoms[at + 1]!.start)) === '';
  const own = atoms.slice(old.start, old.end).filter((atom) => !!atom);
  const isJoined = (at: number) =>
    !!own[at] && !!own[at + 1] && !STOP.test(text.slice(own[at].end, own[at + 1]!.start));
  // All by itself in another sentence, it is only a word that is spelled the same.
  const isStray = (at: number) => own.length > 1 && !isJoined(at - 1) && !isJoined(at);
  return old.words.map(({ start, end, inset }, index) => {
    const [from, to] = isVouched ? [start, end - 1] : [start - 1, end];
    if (!atoms[start] || !range(to - from).every((at) => touch(from + at))) return undefined;
    if (isStray(own.indexOf(atoms[start]))) return undefined;
    const word = entry.words[index]!;
    return placesAt([{ ...word, markup: undefined }], text, atoms[start].start + inset)?.[0];
  });
}

/** Whether the sentence's neighbours have plainly closed up, away from where the fit would have it. */
function hasGapElsewhere(old: OldText, fit: Fit, triples: Triples, text: string): boolean {
  const { atoms, cost } = deletionOf(old, triples, text);
  const [left, right, word] = [atoms[old.start - 1], atoms[old.start], fit.atoms[old.start]!];
  const isPlain = cost <= CLEAR_GAP && cost + CLEAR_GAP < fit.cost;
  return isPlain && !!left && !!right && (word.end <= left.start || word.start >= right.end);
}

const labelledUniqueWordsOf = (entry: Entry) =>
  entry.unique?.filter((index) => (wordLabelsOf(entry)[index] ?? OUTSIDE) !== OUTSIDE) ?? [];

/** Whether `more` has words of a span whose other words already stand somewhere else. */
const tearsSpan = ({ id, rows }: Entry, places: Places, more: Places) =>
  rows
    .flatMap((row) => (isLabelled(row) ? row.at! : []))
    .some(
      ({ sentence, start, end }) =>
        sentence === id &&
        more.slice(start, end).some((at, i) => at && !places[start + i]) &&
        places.slice(start, end).some((at, i) => at && at.start !== more[start + i]?.start),
    );

/** A tagged word that had no like in the document, and has just one now, is that one wherever it stands. */
function byUniqueWords(
  old: OldText,
  entry: Entry,
  triples: Triples,
  text: string,
  places: Places,
): Places {
  for (const index of labelledUniqueWordsOf(entry)) {
    const middle = old.words[index]?.start;
    const found =
      middle === undefined || places[index] ? [] : triples.get(tripleAt(old.atoms, middle))!;
    if (found.length !== 1) continue;
    const fit = fitAt(old, middle!, found[0]!, text);
    // A first word's neighbour is only some full stop, which says less than a gap elsewhere.
    if (middle === old.start && hasGapElsewhere(old, fit, triples, text)) continue;
    const more = wordsIn(fit, old, entry, text, fit.atoms.slice(old.start, old.end).every(Boolean));
    if (!tearsSpan(entry, places, more)) places = places.map((at, i) => at ?? more[i]);
  }
  return places;
}

/** For each entry, where its words are now. */
export function findReworded(entries: readonly Entry[], text: string): Places[] {
  const olds = entries
    .map(oldTextOf)
    .map((old) => (old.atoms.length > LONGEST_OLD_TEXT ? undefined : old));
  const wanted = olds.flatMap((old) => {
    if (!old) return [];
    const { joined, middles } = seamOf(old);
    return [
      ...middlesOf(old.atoms).map((at) => tripleAt(old.atoms, at)),
      ...middles.map((at) => tripleAt(joined, at)),
    ];
  });
  const triples = findTriples(wanted, text, MOST_PLACES);
  return entries.map((entry, index) => {
    const old = olds[index];
    const none = entry.words.map(() => undefined);
    if (!old) return none;
    const fit = vouchedFit(old, triples, text);
    // Every sentence has a stop, so that is no likeness.
    const own = (fit?.atoms.slice(old.start, old.end) ?? []).filter(
      (atom) => !isStop(atom?.text ?? ''),
    );
    // A sentence that was all of its document has no context to vouch for it.
    const isVouched = entry.before + entry.after ? isHalfThere(own) : isNearlyWhole(own);
    const places = fit ? wordsIn(fit, old, entry, text, isVouched) : none;
    return byUniqueWords(old, entry, triples, text, places);
  });
}

/** For some words of each entry, how often each stands in the text with its two neighbours: 0, 1 or more. */
function countsOf(entries: readonly Entry[], text: string, wordsOf: (entry: Entry) => number[]) {
  const wanted = entries.map((entry) => {
    const indexes = wordsOf(entry);
    const old = indexes.length > 0 ? oldTextOf(entry) : undefined;
    return indexes.map((index) => ({
      index,
      triple: tripleAt(old!.atoms, old!.words[index]!.start),
    }));
  });
  const found = findTriples(
    wanted.flat().map(({ triple }) => triple),
    text,
    2,
  );
  return wanted.map((own) =>
    own.map(({ index, triple }) => ({ index, count: found.get(triple)!.length })),
  );
}

/** For each entry, the words that occur with their two neighbours only once in the document. */
export const uniqueWordsOf = (entries: readonly Entry[], text: string): number[][] =>
  countsOf(entries, text, ({ words }) => [...words.keys()]).map((own) =>
    own.filter(({ count }) => count === 1).map(({ index }) => index),
  );

/**
 * For each entry, whether the text repeats a tagged word, with its neighbours, that used to be
 * unique.
 */
export const wordsWithLikesIn = (entries: readonly Entry[], text: string): boolean[] =>
  countsOf(entries, text, labelledUniqueWordsOf).map((own) => own.some(({ count }) => count > 0));
