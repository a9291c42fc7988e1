// Moves rows on to the sentences that a stretch of the text has now, and adds new ones there.
import { groupedBy } from '../../base/grouped-by';
import { type Range, sameRange } from '../../base/range';
import { wordsIn } from '../../document/projection';
import { extentOf, type PlacedSentence, placeOf } from '../../document/sentence';
import type { TextView } from '../../text/text-view';
import type { Removal } from '../store/draft';
import {
  type Entry,
  onOneLine,
  type Piece,
  type Row,
  type Stored,
  type StoredWord,
  withoutSpace,
} from '../store/entry';
import type { NewId } from '../store/ids';
import { type Anchor, lostAnchor, placesOf, putAt } from './anchor';
import type { Part, Placement } from './placing';
import { type Cut, keyOfPlace } from './recut';

/** An annotation to write. */
export interface Put {
  stored: Stored;
  /** New ranges for the annotation's pieces in this text. By default the pieces stay. */
  at?: readonly (Range & Pick<Piece, 'joins' | 'inset'> & { isBlank?: boolean })[];
}

/** What a command does to the annotations of a text. */
export interface Changes {
  put: Put[];
  remove: Removal[];
  /** New bounds of words and sentences, which the ranges of `put` go by. */
  cuts?: Cut[];
}

function storedWords(sentence: PlacedSentence, text: TextView): StoredWord[] {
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
    };
  });
}

const sameWord = (a: StoredWord, b: StoredWord) =>
  (['form', 'source', 'markup', 'spaceAfter', 'multiword'] as const).every(
    (key) => a[key] === b[key],
  );

const keyOfPieces = (pieces: readonly Piece[]) =>
  pieces.map(({ sentence, start, end }) => `${sentence} ${start} ${end}`).join();

/** Pieces that follow each other in one sentence become one again, unless they were meant as two. */
function healed({ kind }: Stored, pieces: readonly Piece[]): Piece[] {
  const isSpan = kind === 'span';
  const ordered = isSpan
    ? pieces
    : [...groupedBy(pieces, ({ sentence }) => sentence).values()].flatMap((own) =>
        own.sort((a, b) => a.start - b.start),
      );
  const result: Piece[] = [];
  for (const piece of ordered) {
    const last = result.at(-1);
    const goesOn =
      last?.sentence === piece.sentence &&
      (isSpan ? piece.joins && last.end <= piece.start : last.end >= piece.start);
    if (!goesOn)
      result.push(
        isSpan ? piece : { sentence: piece.sentence, start: piece.start, end: piece.end },
      );
    else {
      const inset =
        (last.inset ?? piece.inset) && ([last.inset?.[0] ?? 0, piece.inset?.[1] ?? 0] as const);
      result[result.length - 1] = { ...last, end: Math.max(last.end, piece.end), inset };
    }
  }
  return result;
}

export interface RewriteContext {
  blank: Pick<Entry, 'document' | 'mayOverlap'>;
  layerId: string;
  text: TextView;
  sentences: readonly PlacedSentence[];
  /** The layer's anchors in those sentences. One that is just such a sentence keeps its id. */
  anchors: readonly Anchor[];
  /** The rows to move. */
  placements: readonly Placement[];
  newId: NewId;
}

/**
 * Turns changes at offsets into rows on stored sentences. `written` are the anchors of the
 * sentences that are used. Their surroundings are still to be recorded.
 */
export function rewrite(rewriting: RewriteContext, { put, remove }: Changes) {
  const { blank, layerId, text, sentences, anchors, placements, newId } = rewriting;
  const places = sentences.map((each) => each.tokens.map((token) => placeOf(each, token)));
  const words = places.flatMap((own, sentence) =>
    own.map(({ start, end }, index) => ({ start, end, sentence, index })),
  );
  const byPlace = new Map(words.map((word, at) => [keyOfPlace(word), at]));
  const byStart = groupedBy(
    anchors.filter(({ isPasted }) => !isPasted),
    ({ start }) => start,
  );
  // A former wording takes the next version, so this one must be later still.
  const version = 2 + anchors.reduce((most, { entry }) => Math.max(most, entry.version), -1);
  const written = new Map<number, Anchor>();

  function anchorOf(sentence: number): Anchor {
    let anchor = written.get(sentence);
    if (anchor) return anchor;
    const [own, stored] = [places[sentence]!, storedWords(sentences[sentence]!, text)];
    const heir = byStart
      .get(own[0]!.start)
      ?.find(
        (each) =>
          each.places.length === own.length &&
          placesOf(each).every(
            (at, i) => at && sameRange(at, own[i]!) && sameWord(each.entry.words[i]!, stored[i]!),
          ),
      );
    const entry = heir?.entry ?? {
      ...blank,
      id: newId(),
      words: stored,
      before: '',
      after: '',
      version,
      rows: [],
      links: [],
      removals: [],
    };
    anchor = putAt(lostAnchor(layerId, entry), own, 'exact');
    written.set(sentence, anchor);
    return anchor;
  }

  function piecesAt({ kind }: Stored, at: NonNullable<Put['at']>[number]): Piece[] {
    const exact = byPlace.get(keyOfPlace(at));
    const covered =
      exact !== undefined
        ? { start: exact, end: exact + 1 }
        : kind !== 'tag' &&
          wordsIn(words, at.isBlank ? { start: at.start, end: at.start + 1 } : at);
    const own = covered ? words.slice(covered.start, covered.end) : [];
    const groups = [...groupedBy(own, ({ sentence }) => sentence)];
    return groups.map(([sentence, group], index) => ({
      sentence: anchorOf(sentence).entry.id,
      start: group[0]!.index,
      end: at.isBlank ? group[0]!.index : group.at(-1)!.index + 1,
      joins: index > 0 || at.joins || undefined,
      inset: at.inset && [
        index === 0 ? at.inset[0] : 0,
        index + 1 === groups.length ? at.inset[1] : 0,
      ],
    }));
  }

  function movedPieces(row: Row, parts: readonly Part[]): Piece[] {
    return parts.flatMap(({ piece, range }) => {
      const { joins, inset, start, end } = piece;
      const now = range ? piecesAt(row, { ...range, joins, inset, isBlank: start === end }) : [];
      return now.length > 0 ? now : piece;
    });
  }

  const replaced = new Set([...put.map(({ stored }) => stored.id), ...remove.map(({ id }) => id)]);
  const partsById = new Map(placements.map(({ row, parts }) => [row.id + row.rev, parts]));
  const moved = placements.flatMap(({ row, parts }) => {
    const at = replaced.has(row.id) ? row.at! : healed(row, movedPieces(row, parts));
    return keyOfPieces(at) === keyOfPieces(row.at!) ? [] : { ...row, at };
  });
  const puts = put.map(({ stored, at }): Stored => {
    const parts =
      partsById.get(stored.id + ((stored as Partial<Row>).rev ?? '')) ??
      stored.at?.map((piece): Part => ({ piece }));
    if (!at)
      return parts ? { ...stored, at: healed(stored, movedPieces(stored as Row, parts)) } : stored;
    const elsewhere = (parts ?? []).flatMap(({ piece, range }) => (range ? [] : piece));
    const pieces = [...at.flatMap((each) => piecesAt(stored, each)), ...elsewhere];
    if (pieces.length === 0) throw new RangeError(`A ${stored.kind} has no words.`);
    return { ...stored, at: healed(stored, pieces) };
  });

  const arrivals = new Set(moved.flatMap(({ at }) => at.map(({ sentence }) => sentence)));
  for (const anchor of written.values())
    if (arrivals.has(anchor.entry.id)) anchor.entry = { ...anchor.entry, version };
  return { written: [...written.values()], moved, put: puts };
}
