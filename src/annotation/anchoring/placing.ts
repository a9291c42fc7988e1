// From the pieces of rows to ranges of the text, through the anchors of their sentences.
import type { Range } from '../../base/range';
import { groupedBy } from '../../base/grouped-by';
import { range } from '../../base/numbers';
import { type PlacedSentence, placeOf } from '../../document/sentence';
import { isLabelled, type Piece, pieceIndexesIn, type Row } from '../store/entry';
import { placed, resolve, type Resolved } from '../store/resolve';
import { type Anchor, isWhole, placesOf } from './anchor';
import { keyOfPlace } from './recut';

/** A piece or some of it, and where that is. Without a range its words are gone, or elsewhere. */
export interface Part {
  piece: Piece;
  range?: Range;
}

export interface Placement {
  row: Row;
  parts: Part[];
}

interface WordPlace extends Range {
  /** The number of its sentence among those of the text, and its own in that. */
  sentence: number;
  index: number;
}

type WordPlaces = readonly (WordPlace | undefined)[];

const tokensByPlace = (sentences: readonly PlacedSentence[]) =>
  new Map(
    sentences.flatMap((each, sentence) =>
      each.tokens.map((token, index) => {
        const at = placeOf(each, token);
        return [keyOfPlace(at), { ...at, sentence, index }] as const;
      }),
    ),
  );

const partOf = (piece: Piece, start: number, end: number, places: WordPlaces): Part => ({
  piece: { ...piece, start, end },
  range: { start: places[start]!.start, end: places[end - 1]!.end },
});

/** A part for each sentence that has some of its words. Words that were typed between them join it. */
function stretched(piece: Piece, places: WordPlaces): Part[] {
  const standing = range(piece.end - piece.start)
    .map((at) => piece.start + at)
    .filter((at) => places[at]);
  const groups = [...groupedBy(standing, (at) => places[at]!.sentence).values()];
  return groups.map((own, at) => {
    const [before = 0, after = 0] = piece.inset ?? [];
    const inset =
      piece.inset && ([at === 0 ? before : 0, at + 1 === groups.length ? after : 0] as const);
    return partOf(
      { ...piece, inset, joins: at > 0 || piece.joins },
      own[0]!,
      own.at(-1)! + 1,
      places,
    );
  });
}

/** Each run of words that stand together as they did, and each run of those that do not. */
function wordByWord(piece: Piece, places: WordPlaces): Part[] {
  const parts: Part[] = [];
  for (let start = piece.start, end; start < piece.end; start = end) {
    const goesOn = (at: number) =>
      places[start]
        ? places[at]?.sentence === places[start]!.sentence &&
          places[at].index === places[at - 1]!.index + 1
        : !places[at];
    for (end = start + 1; end < piece.end && goesOn(end);) end++;
    parts.push(
      places[start] ? partOf(piece, start, end, places) : { piece: { ...piece, start, end } },
    );
  }
  return parts;
}

function partsOf({ kind }: Row, piece: Piece, places: WordPlaces): Part[] {
  const first = places[piece.start];
  if (piece.start === piece.end)
    return [{ piece, range: first && { start: first.start, end: first.start } }];
  if (kind === 'review') return wordByWord(piece, places);
  // Without its first or last word, a span would silently become another.
  const needsEdges = kind !== 'record' && kind !== 'sentence';
  const parts = needsEdges && !(first && places[piece.end - 1]) ? [] : stretched(piece, places);
  return parts.length > 0 ? parts : [{ piece }];
}

/** The rows of one layer's anchors. `sentences` are those that the anchors stand in. */
export function placementsOf(
  anchors: readonly Anchor[],
  sentences: readonly PlacedSentence[],
): Placement[] {
  const tokens = anchors.every(isWhole) ? undefined : tokensByPlace(sentences);
  const pasted = new Set(
    anchors.flatMap(({ isPasted, places, entry }) =>
      isPasted && places.every(Boolean) ? entry.id : [],
    ),
  );
  const placements = new Map<string, { row: Row; byPiece: Part[][] }>();
  for (const anchor of anchors.toSorted((a, b) => Number(!!a.isPasted) - Number(!!b.isPasted))) {
    const { id, rows } = anchor.entry;
    // After an edit, a word counts only if it is still a token: "aspirin" is not in "aspirins".
    const places = placesOf(anchor).map((at, index) =>
      isWhole(anchor)
        ? { start: at!.start, end: at!.end, sentence: 0, index }
        : at && tokens!.get(keyOfPlace(at)),
    );
    const place = (row: Row) => {
      const key = row.id + row.rev;
      const own = placements.get(key) ?? {
        row,
        byPiece: row.at!.map((piece): Part[] => [{ piece }]),
      };
      placements.set(key, own);
      const isOfWhole = row.kind === 'record' || row.kind === 'sentence';
      if (anchor.isPasted && isOfWhole && !row.at!.every(({ sentence }) => pasted.has(sentence)))
        return [];
      return pieceIndexesIn(row, id).flatMap((at) => {
        const parts = own.byPiece[at]!.flatMap((part) =>
          part.range ? part : partsOf(row, part.piece, places),
        );
        own.byPiece[at] = parts;
        return parts.filter((part) => !part.range);
      });
    };
    const lost = rows.flatMap((row) =>
      row.kind === 'review' ? [] : place(row).filter(() => isLabelled(row)),
    );
    // The words that are left of a lost span were never reviewed as being outside it.
    for (const { piece } of lost) places.fill(undefined, piece.start, piece.end);
    for (const row of rows) if (row.kind === 'review') place(row);
  }
  return Array.from(placements.values(), ({ row, byPiece }) => ({ row, parts: byPiece.flat() }));
}

const rangesOf = ({ parts }: Placement): Range[] => parts.flatMap((part) => part.range ?? []);

export function resolvedAt(placements: readonly Placement[], anchors: readonly Anchor[]): Resolved {
  const standing = placements.flatMap((each) => {
    const at = rangesOf(each);
    return at.length > 0 ? placed(each.row, at) : [];
  });
  return resolve(
    standing,
    anchors.map(({ entry }) => entry),
  );
}
