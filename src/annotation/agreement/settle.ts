// Writes the outcome of a disagreement into a store. It needs no text, only the stored sentence.
import { hullOf, type Range } from '../../base/range';
import { wordsIn } from '../../document/projection';
import type { Changes } from '../anchoring/rewrite';
import { ChangeList } from '../editing/changes';
import { changesFor } from '../editing/retag';
import type { Draft } from '../store/draft';
import {
  type Piece,
  type Row,
  sentenceIn,
  type Stored,
  type StoredSentence,
  type StoredWord,
} from '../store/entry';
import { type Example, placesIn } from '../store/example';
import type { NewId } from '../store/ids';
import { type Dispute, membersOf, type Side, touch } from '../store/resolve';
import type { Store } from '../store/store';
import { summaryOf } from '../store/summary';
import type { Disagreement } from './agreement';
import { laterTag } from './pieces';

/** The tags for some of a sentence. `at` counts in its shown words, without white space. */
export interface Settlement {
  spelling: string;
  /** Where a store has given it; a corpus does not know. */
  place?: { document: string; copy: number };
  pieces: { at: number; text: string; tag: string | undefined }[];
}

export function settlementOf({ sides, pieces, start, end }: Disagreement, side: 0 | 1): Settlement {
  const { file, copy } = sides.find((each) => each.copy) ?? {};
  return {
    spelling: pieces.map(({ text }) => text).join(''),
    place: copy ? { document: file!, copy } : undefined,
    pieces: pieces.slice(start, end).map(({ at, text, tags }) => ({ at, text, tag: tags[side] })),
  };
}

/** Changes in an example's offsets, as pieces of `sentence`: its own, or one with the words cut finer. */
function draftOf(
  { versions }: Example,
  { put, remove }: Changes,
  sentence: StoredSentence = sentenceIn(versions[0]!),
): Draft {
  const places = placesIn(sentence);
  const pieceAt = (at: Range): Piece => ({ sentence: sentence.id, ...wordsIn(places, at)! });
  const versionOf = (piece: Piece) => versions.find(({ id }) => id === piece.sentence);
  const isRecut = sentence.id !== versions[0]!.id;
  const followed = <Item extends Stored>(row: Item): Item => ({
    ...row,
    at: row.at?.map((piece) => {
      const version = isRecut && piece.start < piece.end && versionOf(piece);
      return version
        ? { ...piece, ...pieceAt(hullOf(placesIn(version).slice(piece.start, piece.end))) }
        : piece;
    }),
  });
  return {
    sentences: [sentence],
    moved: isRecut ? versions.flatMap(({ rows }) => rows.map(followed)) : [],
    put: put.map(({ stored, at }) =>
      at
        ? {
            ...stored,
            at: [...at.map(pieceAt), ...(stored.at ?? []).filter((piece) => !versionOf(piece))],
          }
        : followed(stored),
    ),
    remove,
  };
}

/** The links of a span that loses go to the span that wins in its place. */
export function choosing(example: Example, dispute: Dispute, { keeps }: Side, newId: NewId): Draft {
  const list = new ChangeList(example, newId);
  for (const each of membersOf(dispute)) {
    if (keeps.includes(each)) list.change(each, each.label);
    else list.remove(each, keeps.find((kept) => touch(kept, each))?.row.id);
  }
  const { put, remove } = list.changes;
  // The sentence's other disputes stay open.
  const ids = new Set(membersOf(dispute).flatMap(({ row, duplicates }) => [row.id, ...duplicates]));
  return {
    ...draftOf(example, { put: put.filter(({ stored }) => ids.has(stored.id)), remove }),
    sentences: example.versions.map(sentenceIn),
  };
}

export const choosingLink = (version: Row): Draft =>
  version.deleted ? { remove: [{ id: version.id }] } : { put: [version] };

const shownOf = ({ versions: [entry], places }: Example) => {
  let end = 0;
  return entry!.words.flatMap(({ hidden }, index) => {
    const { start: offset, end: last } = places[index]!;
    return hidden ? [] : { index, offset, start: end, end: (end += last - offset) };
  });
};

const spellingOf = ({ sentence }: Example) =>
  sentence.tokens.map(({ text, hidden }) => (hidden ? '' : text.replace(/\s/g, ''))).join('');

function exampleFor(store: Store, { spelling, place, pieces }: Settlement) {
  const { at } = pieces[0]!;
  const { agreed, disputed } = summaryOf(store);
  return [...agreed, ...disputed]
    .flatMap((example) => {
      const [own, { document, copy }] = [spellingOf(example), example.versions[0]!];
      // The other side may have several of the store's sentences as one.
      const shift = spelling.lastIndexOf(own, at);
      const merit =
        4 * Number(own === spelling) +
        2 * Number(document === place?.document) +
        Number((copy?.number ?? 1) === place?.copy);
      return shift >= 0 && at < shift + own.length && merit >= 2 ? { example, shift, merit } : [];
    })
    .sort((a, b) => b.merit - a.merit)[0];
}

interface Settled extends Range {
  word: StoredWord;
  given: Settlement['pieces'][number] | undefined;
  isCut: boolean;
}

/**
 * The change that settles a disagreement; undefined if the store lacks the sentence. A word is
 * split where its tags change.
 */
export function settling(store: Store, settlement: Settlement, newId: NewId): Draft | undefined {
  const { example, shift = 0 } = exampleFor(store, settlement) ?? {};
  if (!example) return undefined;
  const [entry, shown] = [example.versions[0]!, shownOf(example)];
  const words = entry.words.flatMap((word, index): Settled | Settled[] => {
    const [{ start = 0, end = 0 } = {}, place] = [
      shown.find((each) => each.index === index),
      example.places[index]!,
    ];
    const own = settlement.pieces.filter(({ at }) => at - shift >= start && at - shift < end);
    const inside = own.filter(({ tag }, at) => at === 0 || tag !== laterTag(own[at - 1]!.tag));
    const last = own.at(-1);
    const bounds = [
      ...new Set([
        start,
        ...inside.map(({ at }) => at - shift),
        Math.min(end, last ? last.at - shift + last.text.length : end),
        end,
      ]),
    ];
    if (bounds.length <= 2 || word.source !== undefined || word.form.length !== end - start)
      return { word, ...place, given: own[0], isCut: false };
    return bounds.slice(1).map((to, at) => {
      const [from, isLast] = [bounds[at]!, to === end];
      const part = {
        form: word.form.slice(from - start, to - start),
        markup: at === 0 ? word.markup : undefined,
        spaceAfter: isLast && word.spaceAfter,
      };
      const given = own.find((piece) => piece.at - shift === from);
      return {
        word: part,
        start: place.start + from - start,
        end: place.start + to - start,
        given,
        isCut: true,
      };
    });
  });
  const sentence = {
    offset: 0,
    tokens: words.map(({ word, start, end }) => ({ text: word.form, start, end })),
  };
  const tags = new Map(
    words.flatMap(({ given }, index) => (given ? [[index, given.tag] as const] : [])),
  );
  const changes = changesFor(
    example,
    [{ sentence, tags }],
    { isSpans: store.isSpans, mayOverlap: entry.mayOverlap },
    newId,
  );
  const cuts = words
    .filter(({ isCut }) => isCut)
    .map(({ start, end }) => ({
      stored: { id: newId(), kind: 'cut', label: 'word' } as const,
      at: [{ start, end }],
    }));
  if (cuts.length === 0) return draftOf(example, changes);
  const recut = {
    ...sentenceIn(entry),
    id: newId(),
    words: words.map(({ word }) => word),
    unique: undefined,
    version: entry.version + 1,
  };
  return draftOf(example, { ...changes, put: [...changes.put, ...cuts] }, recut);
}
