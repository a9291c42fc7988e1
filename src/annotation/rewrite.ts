// Turns the notes on a stretch of a document into entries for the sentences that it has now.
import { range } from '../base/numbers';
import { OUTSIDE } from '../document/iob';
import { type Anchor, lostAnchor, placesOf, putAt } from './anchoring/anchor';
import { hasNotes, type Notes, onOneLine, withoutSpace, type Word } from './entry';
import { overlap, type Range } from '../base/range';
import { keyOfPlace, type Mark, placeKeysOf } from './recut';
import type { TextView } from '../text/text-view';
import { type PlacedSentence, extentOf, placeOf } from '../document/sentence';

/** New notes for the word at a place. Other words' notes there are dropped. */
export interface Change extends Mark {
  layerId: string;
}

/** Notes by layer id and by the place of their word. */
export type Marks = Map<string, Map<string, Mark>>;

const given = (notes: Notes): Notes =>
  Object.fromEntries(Object.entries(notes).filter(([, value]) => value !== undefined));

function layerIn(marks: Marks, layerId: string): Map<string, Mark> {
  if (!marks.has(layerId)) marks.set(layerId, new Map());
  return marks.get(layerId)!;
}

export function marksOf(anchors: readonly Anchor[]): Marks {
  const marks: Marks = new Map();
  for (const anchor of anchors) {
    const layer = layerIn(marks, anchor.layerId);
    placesOf(anchor).forEach((at, index) => {
      const { notes } = anchor.entry.words[index]!;
      if (!at || !hasNotes(notes)) return;
      const other = layer.get(keyOfPlace(at));
      const merged = other ? { ...other.notes, ...given(notes) } : notes;
      const tags = [...new Set([...(other?.rivals ?? [other?.notes.tag]), notes.tag])].filter(
        (tag) => tag !== undefined,
      );
      const rivals = tags.length > 1 ? tags : undefined;
      // A sentence that has lost its beginning continues nothing.
      const isAstray = notes.sentence === 'continues' && at.start === anchor.start;
      layer.set(keyOfPlace(at), {
        ...at,
        notes: {
          ...merged,
          ...(isAstray && { sentence: undefined }),
          ...(rivals && { tag: undefined }),
        },
        rivals,
      });
    });
  }
  return marks;
}

export function applyChanges(marks: Marks, changes: readonly Change[]): void {
  for (const { layerId, notes, ...at } of changes) {
    const layer = layerIn(marks, layerId);
    const replaced = [...layer.values()].filter((mark) => overlap(mark, at));
    const { sentence } = replaced.find(({ start }) => start === at.start)?.notes ?? {};
    const kept = layer.get(keyOfPlace(at))?.notes ?? { sentence };
    const rivals = notes.tag === undefined ? layer.get(keyOfPlace(at))?.rivals : undefined;
    for (const mark of replaced) layer.delete(keyOfPlace(mark));
    layer.set(keyOfPlace(at), { ...at, notes: { ...kept, ...notes }, rivals });
  }
}

export function notesAt(layer: Map<string, Mark> | undefined, at: Range): Notes {
  return layer?.get(keyOfPlace(at))?.notes ?? {};
}

export function storedWords(
  sentence: PlacedSentence,
  notes: readonly Notes[],
  text: TextView,
): Word[] {
  const { start, end } = extentOf(sentence);
  const [whole, shift] = [text.slice(start, end), sentence.offset - start];
  const { tokens } = sentence;
  const gapAfter = (index: number) =>
    whole.slice(tokens[index]!.end + shift, tokens[index + 1]!.start + shift);
  return tokens.map((token, index) => {
    const source = onOneLine(whole.slice(token.start + shift, token.end + shift));
    const form = onOneLine(token.text) || source || '_';
    return {
      form,
      source: source === form ? undefined : source,
      markup: (index > 0 && withoutSpace(gapAfter(index - 1))) || undefined,
      spaceAfter: index + 1 === tokens.length || /\s|^(?:\\[nrt])+$/.test(gapAfter(index)),
      hidden: token.hidden,
      multiword: token.multiword?.count,
      notes: notes[index]!,
    };
  });
}

export interface Passage {
  document: string;
  text: TextView;
  sentences: readonly PlacedSentence[];
  /** All that have words in the sentences. */
  anchors: readonly Anchor[];
  marks: Marks;
  changes: readonly Change[];
}

/** The anchor's tags that found no word, as an entry that waits for its old sentence. */
function remainderOf(anchor: Anchor, isKept: (at: Range) => boolean): Anchor[] {
  const places = placesOf(anchor);
  const isAllGone = !places.some((at) => at && isKept(at));
  const words = anchor.entry.words.map((word, index) => {
    const at = places[index];
    const { tag } = word.notes;
    // That a word which is gone was no entity is not worth keeping.
    const isWorthKeeping = tag !== undefined && (tag !== OUTSIDE || isAllGone);
    return isWorthKeeping && !(at && isKept(at)) ? word : { ...word, notes: {} };
  });
  if (!words.some(({ notes }) => hasNotes(notes))) return [];
  const entry = { ...anchor.entry, words, id: '', comments: undefined };
  return [lostAnchor(anchor.layerId, isAllGone ? anchor.entry : entry, anchor.start)];
}

/** The anchors that replace the passage's. New entries lack their id, and all their surroundings. */
export function rewrite({ document, text, sentences, anchors, marks, changes }: Passage): Anchor[] {
  const standing = placeKeysOf(sentences);
  return [...marks].flatMap(([layerId, layer]) => {
    const isKept = (at: Range) =>
      standing.has(keyOfPlace(at)) ||
      changes.some((cut) => cut.layerId === layerId && cut.notes.fixed && overlap(cut, at));
    const own = anchors.filter((anchor) => anchor.layerId === layerId);
    const remainders = own.flatMap((anchor) => remainderOf(anchor, isKept));
    const heirs = new Set(own.filter(({ entry }) => !remainders.some((r) => r.entry === entry)));
    const written = sentences.flatMap((sentence) => {
      const places = sentence.tokens.map((token) => placeOf(sentence, token));
      const found = places.map((at) => layer.get(keyOfPlace(at)));
      if (!found.some((mark) => mark && (mark.rivals ?? hasNotes(mark.notes)))) return [];
      const versions = Math.max(...found.map((mark) => mark?.rivals?.length ?? 1));
      return range(versions).map((version) => {
        const notes = found.map((mark) =>
          mark?.rivals
            ? { ...mark.notes, tag: mark.rivals[version] ?? mark.rivals.at(-1) }
            : (mark?.notes ?? {}),
        );
        const old = [...heirs].find((anchor) => overlap(anchor, extentOf(sentence)));
        if (old) heirs.delete(old);
        const { id = '', comments } = old?.entry ?? {};
        const words = storedWords(sentence, notes, text);
        const entry = { id, document, before: '', after: '', words, comments };
        return putAt(lostAnchor(layerId, entry), places, 'exact');
      });
    });
    return [...written, ...remainders];
  });
}
