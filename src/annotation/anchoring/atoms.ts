// Texts are compared in atoms, which no tokenizer decides: runs of letters and digits, and single marks.
import { spellingOf, type StoredSentence } from '../store/entry';
import type { Range } from '../../base/range';

export interface Atom extends Range {
  text: string;
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}`;
const JOINING = String.raw`(?![${UNSPACED}])[\p{L}\p{M}\p{N}]`;
const ATOM = new RegExp(String.raw`(?:${JOINING})+|\S`, 'gu');
const JOINED = new RegExp(`^(?:${JOINING}){2}$`, 'u');

/** Stands for the start and the end of a document. */
export const EDGE = '';

const atomTextsOf = (text: string): string[] => text.match(ATOM) ?? [];

export function* atomsIn(text: string, start = 0, end = text.length): Generator<Atom> {
  for (const { 0: atom, index } of text.slice(start, end).matchAll(ATOM))
    yield { text: atom, start: start + index, end: start + index + atom.length };
}

export const joinsLetters = (text: string, at: number): boolean =>
  at > 0 && JOINED.test(text.slice(at - 1, at + 1));

/** Up to `count` atoms from the offset on, or back from it, the nearest first. */
export function atomsFrom(text: string, at: number, count: number, direction: 1 | -1): Atom[] {
  for (let reach = 16 * count; ; reach *= 4) {
    const far = Math.max(0, Math.min(text.length, at + direction * reach));
    const atoms =
      direction > 0 ? [...atomsIn(text, at, far)] : [...atomsIn(text, far, at)].reverse();
    // The farthest may be cut short.
    if (atoms.length > count) return atoms.slice(0, count);
    if (far === (direction > 0 ? text.length : 0))
      return [...atoms, { text: EDGE, start: far, end: far }].slice(0, count);
  }
}

/** All that the store knows of the old text around an entry. */
export interface OldText {
  atoms: string[];
  /** The index of the sentence's first atom, after those of its context. */
  start: number;
  end: number;
  /** The atoms of each word, and how far into the first it starts. */
  words: (Range & { inset: number })[];
}

export function oldTextOf({ before, after, words }: StoredSentence): OldText {
  const atoms = before ? atomTextsOf(before) : [EDGE];
  const start = atoms.length;
  // Two tokens may be one atom, as "5" and "mg" are.
  let text = '';
  const stretches = words.map((word, i) => {
    text += word.markup ? ` ${word.markup} ` : words[i - 1]?.spaceAfter ? ' ' : '';
    return { start: text.length, end: (text += spellingOf(word)).length };
  });
  const own = [...atomsIn(text)];
  let next = 0;
  const ofWords = stretches.map((stretch) => {
    while (own[next] && own[next]!.end <= stretch.start) next++;
    let last = next;
    while (own[last + 1] && own[last + 1]!.start < stretch.end) last++;
    return {
      start: start + next,
      end: start + last + 1,
      inset: stretch.start - (own[next]?.start ?? 0),
    };
  });
  atoms.push(...own.map((atom) => atom.text));
  const end = atoms.length;
  atoms.push(...(after ? atomTextsOf(after) : [EDGE]));
  return { atoms, start, end, words: ofWords };
}

export const isStop = (atom: string): boolean => /^\p{Sentence_Terminal}$/u.test(atom);

/** A sentence begins alike after a stop and at the top of the document. */
const tripleOf = (before: string, atom: string, after: string) =>
  `${isStop(before) ? EDGE : before} ${atom} ${after}`;

/** An atom with the one before it and the one after it. */
export const tripleAt = (atoms: readonly string[], at: number): string =>
  tripleOf(atoms[at - 1]!, atoms[at]!, atoms[at + 1]!);

/** Up to this many different middles, a native search for each beats one pass over all atoms. */
const FEW = 24;

/** Where the middle of each triple stands: at most `most` places for one. */
export function findTriples(
  triples: Iterable<string>,
  text: string,
  most: number,
): Map<string, Atom[]> {
  const found = new Map([...triples].map((triple) => [triple, [] as Atom[]]));
  const middles = new Set([...found.keys()].map((triple) => triple.split(' ')[1]!));
  const add = (before: string, atom: Atom, after: string) => {
    const places = found.get(tripleOf(before, atom.text, after));
    if (places && places.length < most) places.push(atom);
  };
  if (middles.size > FEW) {
    let [before, middle] = [EDGE, undefined as Atom | undefined];
    for (const atom of atomsIn(text)) {
      if (middle && middles.has(middle.text)) add(before, middle, atom.text);
      [before, middle] = [middle?.text ?? EDGE, atom];
    }
    if (middle) add(before, middle, EDGE);
    return found;
  }
  for (const middle of middles) {
    for (
      let start = middle ? text.indexOf(middle) : -1;
      start >= 0;
      start = text.indexOf(middle, start + 1)
    ) {
      const end = start + middle.length;
      if (joinsLetters(text, start) || joinsLetters(text, end)) continue;
      add(
        atomsFrom(text, start, 1, -1)[0]!.text,
        { text: middle, start, end },
        atomsFrom(text, end, 1, 1)[0]!.text,
      );
    }
  }
  return found;
}
