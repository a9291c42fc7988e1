// A stored sentence keeps its words, whichever model or later tokenizer cuts the text around it.
import { BLANK, classAt } from '../../text/characters';
import { type Anchor, isWhole, placesOf } from './anchor';
import { joinsLetters } from './atoms';
import type { Places } from './copies';
import { spellingOf, type StoredWord } from '../store/entry';
import { hullOf, type Range } from '../../base/range';
import type { Cut } from './recut';
import type { TextView } from '../../text/text-view';
import { type PlacedSentence, placeOf } from '../../document/sentence';

/** How many touching words on each side have to be as they were, for a word's bounds to be trusted. */
const WITNESSES = 2;

/** Whether nothing has been typed against word `index` on one side, or against those that touch it. */
function isUndisturbed(
  words: readonly StoredWord[],
  places: Places,
  [index, step]: [number, 1 | -1],
  text: TextView,
): boolean {
  for (let at = index, seen = 0; seen < WITNESSES; at += step, seen++) {
    const [own, next] = [places[at]!, places[at + step]];
    const edge = step > 0 ? own.end : own.start;
    if (next && edge === (step > 0 ? next.start : next.end)) {
      const later = Math.max(at, at + step);
      if (words[later - 1]!.spaceAfter || words[later]!.markup) return false;
      continue;
    }
    if (edge === 0 || edge === text.length) return true;
    const pair = text.slice(edge - 1, edge + 1);
    if (classAt(pair, step > 0 ? 1 : 0) & BLANK) return true;
    return (!!next || !words[at + step]) && !joinsLetters(pair, 1);
  }
  return true;
}

/** The anchor's tokens that still stand. A multiword token is one cut, with all its words. */
export function storedCutsOf(anchor: Anchor, text: TextView): Cut[] {
  const [{ words }, places] = [anchor.entry, placesOf(anchor)];
  const cuts: Cut[] = [];
  for (let first = 0, count; first < words.length; first += count) {
    count = Math.min(words[first]!.multiword ?? 1, words.length - first);
    const [own, last] = [places.slice(first, first + count), first + count - 1];
    const stands =
      own.every(
        (at, index) => at && at.start === (own[index - 1] ?? at)[index ? 'end' : 'start'],
      ) &&
      (anchor.state === 'exact' ||
        (isUndisturbed(words, places, [first, -1], text) &&
          isUndisturbed(words, places, [last, 1], text)));
    if (!stands) continue;
    const cut: Cut = { start: own[0]!.start, end: own.at(-1)!.end, label: 'word' };
    if (count > 1) {
      const parts = words.slice(first, first + count);
      const multiword = { text: parts.map(spellingOf).join(''), count };
      cut.words = parts.map(({ form }, index) => ({
        ...own[index]!,
        text: form,
        ...(index === 0 && { multiword }),
      }));
    }
    cuts.push(cut);
  }
  return cuts;
}

/** The cuts that the user has made, or a corpus has brought. */
export function chosenCutsOf(anchor: Anchor): Cut[] {
  const { id, rows } = anchor.entry;
  return rows.flatMap(({ kind, label, at }) => {
    const piece = kind === 'cut' ? at!.find(({ sentence }) => sentence === id) : undefined;
    const own = piece && placesOf(anchor).slice(piece.start, piece.end);
    if (!own?.every((place) => !!place)) return [];
    // A sentence that has lost its beginning continues nothing.
    const isAstray = label === 'continues' && own[0]!.start === anchor.start;
    return isAstray || (anchor.isPasted && label !== 'word') ? [] : { ...hullOf(own), label };
  });
}

/** Cuts that make a sentence of each anchor that stands word for word. */
export function storedBoundsOf(
  anchors: readonly Anchor[],
  sentences: readonly PlacedSentence[],
): Cut[] {
  const exact = anchors.filter(isWhole).sort((a, b) => a.start - b.start);
  let [next, previous] = [0, undefined as Range | undefined];
  return sentences.flatMap((sentence) =>
    sentence.tokens.flatMap((token): Cut | [] => {
      const at = placeOf(sentence, token);
      if (at.start === at.end) return [];
      while (next < exact.length && exact[next]!.end <= at.start) next++;
      const within = exact[next] && exact[next]!.start <= at.start ? exact[next] : undefined;
      const isSame = within === previous;
      previous = within;
      const label = isSame ? 'continues' : 'starts';
      return isSame && !within ? [] : { start: at.start, end: at.end, label };
    }),
  );
}
