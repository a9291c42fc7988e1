// A store as JSON Lines: see "The store" in docs/formats.md.
import { concatenated } from '../../base/bytes';
import { weaklyMemoised } from '../../base/memo';
import { finish, type Steps } from '../../base/steps';
import { type Entry, type Piece, quoteOf, type Row, type StoredWord } from './entry';
import { hashOf } from './ids';
import { inOrder, type Store } from './store';

export const VERSION = 2;

/** The pieces of a longer row are hashed once, and not for each of its sentences. */
const FEW_PIECES = 8;
const hashOfPieces = weaklyMemoised((at: readonly Piece[]) => hashOf(JSON.stringify(at)));

const lineOf = (value: object) => `${JSON.stringify(value)}\n`;
const filled = <Item>(list: readonly Item[] | undefined) => (list?.length ? list : undefined);

/** A word as the store writes it. A plain word is its form, and then a space if one follows it. */
function wordOf({ form, spaceAfter, source, markup, hidden, multiword }: StoredWord) {
  const text = spaceAfter ? `${form} ` : form;
  const isPlain = source === undefined && !markup && !hidden && !multiword;
  return isPlain ? text : { text, source, markup, hidden, multiword };
}

/** A piece as the store writes it. Words count from 1, and the last is included. */
const pieceOf = ({ sentence, start, end, joins, inset }: Piece) =>
  (joins ?? inset) ? [sentence, start + 1, end, { joins, inset }] : [sentence, start + 1, end];

function rowLine(row: Row, text?: string): string {
  const { kind, label, layer, value, at, ends, record, source, id, rev, by, deleted } = row;
  return lineOf({
    kind,
    label: label || undefined,
    deleted,
    text,
    value,
    layer,
    at: at?.map(pieceOf),
    ends: ends?.map((end) => [end.role, end.id]),
    with: filled(row.with),
    record,
    source: source && [source.format, source.written],
    order: row.order,
    ...row.more,
    id,
    rev,
    was: filled(row.was),
    by,
  });
}

/**
 * Any change to an entry's rows changes `sum`, and so its sentence's line. If another branch has
 * replaced that line, git keeps both, and no row is left without its sentence.
 */
function sentenceLine({ id, file, words, before, after, copy, unique, ...entry }: Entry): string {
  const isUnique = new Set(unique);
  return lineOf({
    words: words.map(wordOf),
    before: before || undefined,
    after: after || undefined,
    copy: copy && [copy.number, copy.of],
    repeated: filled(words.flatMap((_, index) => (isUnique.has(index) ? [] : index + 1))),
    former: entry.isFormer,
    file,
    id,
    version: entry.version,
    sum: hashOf(
      JSON.stringify(
        entry.rows.map((row) => [
          row.id,
          row.rev,
          row.at!.length > FEW_PIECES ? hashOfPieces(row.at!) : row.at,
        ]),
      ),
      6,
    ),
  });
}

/** An entry's lines in the store. A row in several sentences is written under the first of them. */
function linesOf(entry: Entry): string {
  const isFirst = ({ at }: Row) => at![0]!.sentence === entry.id;
  const textOf = ({ kind, at }: Row) =>
    ['tag', 'span', 'cut'].includes(kind)
      ? quoteOf({ at: at!.filter(({ sentence }) => sentence === entry.id) }, () => entry)
      : undefined;
  return [
    sentenceLine(entry),
    ...entry.rows.filter(isFirst).map((row) => rowLine(row, textOf(row))),
    ...entry.links.map((row) => rowLine(row)),
  ].join('');
}

export const sameEntry = (a: Entry, b: Entry): boolean =>
  a.document === b.document &&
  a.mayOverlap === b.mayOverlap &&
  a.removals.length === b.removals.length &&
  linesOf(a) === linesOf(b);

const utf8 = new TextEncoder();
const encode = (text: string, lineEnd: string) =>
  utf8.encode(lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd));

/** A correction changes one file, so the others are not encoded again. */
const encoded = new WeakMap<readonly Entry[], { lineEnd: string; bytes: Uint8Array }>();
/** Nor are the other entries of a file with so many. To keep the lines of all would double the memory. */
const LONG_FILE = 200;
const keptLinesOf = weaklyMemoised(linesOf);

function* encodingOf(entries: readonly Entry[], lineEnd: string): Steps<Uint8Array> {
  if (encoded.get(entries)?.lineEnd !== lineEnd) {
    const lines: string[] = [];
    for (const entry of entries) {
      lines.push(entries.length > LONG_FILE ? keptLinesOf(entry) : linesOf(entry));
      yield;
    }
    encoded.set(entries, { lineEnd, bytes: encode(lines.join(''), lineEnd) });
  }
  return encoded.get(entries)!.bytes;
}

/** Does most of the work of `encodeStore` beforehand. The store may change between the steps. */
export function* encodingAhead(store: Store, lineEnd: string): Steps<void> {
  for (const { id } of store.rowsOf('file')) yield* encodingOf(store.entriesOfFile(id), lineEnd);
}

export function encodeStore(store: Store, lineEnd = '\n', spare?: ArrayBufferLike): Uint8Array {
  const listed = (rows: readonly Row[]) =>
    rows
      .toSorted(inOrder)
      .map((row) => rowLine(row))
      .join('');
  const loose = store.looseRows;
  const isHead = ({ kind }: Row) => kind === 'declaration' || kind === 'setting';
  // By id, so that a rename moves no lines.
  const files = store.rowsOf('file').sort(inOrder);
  const chunks = files.flatMap((file) => [
    encode(rowLine(file), lineEnd),
    finish(encodingOf(store.entriesOfFile(file.id), lineEnd)),
  ]);
  const rest = loose.filter((row) => !isHead(row) && row.kind !== 'file');
  return concatenated(
    [
      encode(
        lineOf({ marginalia: VERSION, ...store.header }) + listed(loose.filter(isHead)),
        lineEnd,
      ),
      ...chunks,
      encode(listed(rest) + listed(store.rowsOf('deleted')), lineEnd),
    ],
    spare,
  );
}

export const ATTRIBUTES_FILE = '.gitattributes';

/**
 * The text of .gitattributes with the line that lets branches merge; undefined if it has that line.
 */
export function withMergeRule(attributes: string, fileName: string): string | undefined {
  const pattern = /\s/.test(fileName) ? JSON.stringify(fileName) : fileName;
  const lines = attributes.split(/\r?\n/).map((line) => line.trim());
  if (lines.some((line) => line.startsWith(`${pattern} `))) return undefined;
  const head =
    '# Git keeps both sides of a merge. Marginalia shows where they disagree.\n.gitattributes merge=union\n';
  return `${attributes.replace(/[^\n]$/, '$&\n') || head}${pattern} merge=union\n`;
}
