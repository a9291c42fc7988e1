// What a store holds: sentences, which are the anchors, and rows, which are everything else.
import { groupedBy } from '../../base/grouped-by';
import { weaklyMemoised } from '../../base/memo';
import type { Range } from '../../base/range';
import type { Annotation, Kind } from '../../document/doc';
import { OUTSIDE } from '../../document/iob';

/** Sentences share their like words. */
export interface StoredWord {
  readonly form: string;
  /** How the document spells the word, if not as `form`. A word of a multiword token has its share. */
  readonly source?: string;
  /** The markup between the word before and this one, without its white space. */
  readonly markup?: string;
  readonly spaceAfter: boolean;
  readonly hidden?: boolean;
  /** On the first word of a multiword token: the number of its words. */
  readonly multiword?: number;
}

/** A sentence with enough of its surroundings to be found again. Its id stands for its words. */
export interface StoredSentence {
  id: string;
  /** The id of its file's row. A new sentence gets it from the store. */
  file?: string;
  words: readonly StoredWord[];
  /** A few words of the document on each side; empty at its ends. */
  before: string;
  after: string;
  /** Where the document has the sentence more than once: which one it is, from 1, of how many. */
  copy?: { number: number; of: number };
  /** The words that, with the atom on each side, stand nowhere else in the document. From 0. */
  unique?: readonly number[];
  /** Higher than that of any line that this one replaced, which a merge may bring back. */
  version: number;
  /** An earlier wording, kept for the annotations that lost their words. */
  isFormer?: boolean;
}

/** Words of one stored sentence, by their indexes. An empty piece is a blank beside word `start`. */
export interface Piece extends Range {
  sentence: string;
  /** The piece goes on from the piece before, over a sentence's end. */
  joins?: boolean;
  /** Characters to add to its start and its end, for a span with white space at its edges. */
  inset?: readonly [number, number];
}

/**
 * Beside the annotations of a document:
 *
 * | Kind          | `label`                         | Says                                            |
 * | ------------- | ------------------------------- | ----------------------------------------------- |
 * | `cut`         | `word`, `starts` or `continues` | This is one word; a sentence starts or goes on  |
 * | `record`      | `file`, `record` or `part`      | An imported document is that much of the text   |
 * | `file`        | A path                          | Where the sentences with this `file` are        |
 * | `declaration` | A label                         | The tag set has it, at the place `order`        |
 * | `setting`     | `encoder` or `overlap`          | The tag set's choice is `value`                 |
 */
export type RowKind = Kind | 'cut' | 'record' | 'file' | 'declaration' | 'setting';

/** What an imported document has beside its text and annotations. */
interface RecordFacts {
  /** An object of JSON. */
  fields: string;
  name?: string;
  isLaidOut?: boolean;
  /** The document's original format said that nobody had annotated it. */
  isOpen?: boolean;
  /** White space before and after the words, or all of a text that has no words. */
  padding?: readonly [string, string];
}

/** An annotation as a store holds it. What concerns a whole document has its record as its end. */
export interface Stored extends Omit<Annotation, 'kind' | 'at'> {
  kind: RowKind;
  at?: readonly Piece[];
  /**
   * The row's position in its imported document, or a record's or label's position among the
   * others.
   */
  order?: number;
  /** The overlapping annotations that its author saw, and let stand. With any other it may clash. */
  with?: readonly string[];
  record?: RecordFacts;
  /** Keys that someone has added to the row's line by hand. */
  more?: Readonly<Record<string, unknown>>;
  /** The row's author. */
  by?: string;
  deleted?: boolean;
  /** The revisions that this one replaces, the oldest first. */
  was?: readonly string[];
}

/** One revision of an annotation: a line of the store. Rows are never changed, only replaced. */
export interface Row extends Stored {
  rev: string;
}

/** A sentence with all that is said of it. It stays the same object until some of that changes. */
export interface Entry extends StoredSentence {
  /** The path of the sentence's file. */
  document: string;
  /**
   * The rows with a piece in this sentence. An id comes twice where two branches have changed it
   * differently.
   */
  rows: readonly Row[];
  /** Links, attributes and notes, each in the entry of its first end. */
  links: readonly Row[];
  /** Deletions of rows that another branch has changed meanwhile. */
  removals: readonly Row[];
  /** The tag set's spans may nest and cross. */
  mayOverlap: boolean;
}

/** Spans and tags of the layer that is shown and learned. */
export const isLabelled = ({ kind, layer }: Pick<Stored, 'kind' | 'layer'>): boolean =>
  (kind === 'span' || kind === 'tag') && !layer;

const indexesBySentence = weaklyMemoised((at: readonly Piece[]) =>
  groupedBy(at.keys(), (index) => at[index]!.sentence),
);

/** Which of a row's pieces are in one sentence. A record's row has a piece in each of its thousands, so those are indexed. */
export const pieceIndexesIn = ({ at = [] }: Stored, id: string): number[] =>
  at.length > 1 ? (indexesBySentence(at).get(id) ?? []) : at[0]?.sentence === id ? [0] : [];

export const piecesIn = (row: Stored, id: string): Piece[] =>
  pieceIndexesIn(row, id).map((index) => row.at![index]!);

/** For each word its label, `O` if something else is said of it, or nothing. */
export const wordLabelsOf = weaklyMemoised(({ id, words, rows }: Entry) => {
  const labels = words.map((): string | undefined => undefined);
  for (const row of rows) {
    for (const { start, end } of piecesIn(row, id)) {
      for (let index = start; index < Math.max(end, start + 1); index++)
        labels[index] = isLabelled(row) ? row.label : (labels[index] ?? OUTSIDE);
    }
  }
  return labels;
});

export const spellingOf = ({ source, form }: StoredWord): string => source ?? form;

export const spelledAttribute = ({ label, value }: Pick<Row, 'label' | 'value'>): string =>
  value === undefined ? label : `${label}=${value}`;

export const withoutSpace = (text: string): string => text.replace(/\s+/g, '');

export const onOneLine = (text: string): string => text.replace(/[\s\u0085]+/g, ' ').trim();

export const sentenceText = (words: readonly StoredWord[]): string =>
  words
    .map(({ form, spaceAfter }) => (spaceAfter ? `${form} ` : form))
    .join('')
    .trim();

/** The words that an annotation covers, with an ellipsis between its pieces. */
export function quoteOf(
  { at = [] }: Pick<Stored, 'at'>,
  sentenceOf: (id: string) => StoredSentence | undefined,
): string {
  return at
    .map(({ sentence, start, end, joins }, index) => {
      const words = sentenceText(sentenceOf(sentence)?.words.slice(start, end) ?? []);
      return (index === 0 ? '' : joins ? ' ' : ' … ') + words;
    })
    .join('');
}

export const sentenceIn = (entry: Entry): StoredSentence => {
  const { id, file, words, before, after, copy, unique, version, isFormer } = entry;
  return { id, file, words, before, after, copy, unique, version, isFormer };
};
