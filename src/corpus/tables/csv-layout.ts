import { looksTagged } from '../tag-shapes';
import { guessRoles, isNumber, type Rows } from './roles';
import { csvCells, SEPARATOR_LINE } from './csv-cells';
import { commonest, share } from '../format';

const WORD_NAME = /^(?:words?|tokens?|forms?|wordform|tokentext|orth)$/;
const TAG_NAME = /^(?:(?:ner?|pos|upos|xpos|iob|bio|chunk|entity|gold)?(?:tags?|labels?)?|class)$/;
const SENTENCE_NAME = /^(?:sentence|sent|s(?=id))(?:id|idx|index|no|nr|num|number)?$/;
const DOCUMENT_NAME = /^(?:document|doc|file)(?:id|idx|index|no|nr|num|number|name)?$/;
const POSITION_NAME = /^(?:(?:token|word)?(?:id|idx|index|no|nr)|position)$/;
/** A title and notes may stand above the header. */
const HEADER_DEPTH = 12;

export interface Table {
  separator: string;
  width: number;
  /** The rows below the header that are `width` wide. */
  rows: string[][];
  regularity: number;
  /** The header's line from 1, or 0. */
  headerLine: number;
  names: string[];
  /** The header has names that we know, and does not merely differ from the rows. */
  isNamed: boolean;
}

const plain = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const matches = (pattern: RegExp) => (name: string) => name !== '' && pattern.test(name);

/** The columns that a header names, from 0; -1 for those that it does not. */
export function namedColumns(header: readonly string[]) {
  const names = header.map(plain);
  const word = names.findIndex(matches(WORD_NAME));
  const mainTag = names.findLastIndex(matches(/^(?:tag|label)s?$/));
  return {
    word: word < 0 ? names.indexOf('text') : word,
    tag: mainTag < 0 ? names.findLastIndex(matches(TAG_NAME)) : mainTag,
    sentence: names.findIndex(matches(SENTENCE_NAME)),
    document: names.findIndex(matches(DOCUMENT_NAME)),
    position: names.findIndex(matches(POSITION_NAME)),
  };
}

function isHeader(row: readonly string[], index: number, all: readonly string[][]): boolean {
  const { word, tag, sentence } = namedColumns(row);
  // A tag that recurs further down, such as Penn's POS, is no heading.
  const recurs = (other: string[], at: number) =>
    at > index && other[tag] === row[tag] && other.join() !== row.join();
  const namesTag = tag >= 0 && !all.some(recurs);
  if (word >= 0) return namesTag || sentence >= 0 || (index === 0 && namesOtherColumn(row, all));
  return index === 0 && namesTag && tag > 0 && tag === row.length - 1 && row[tag] !== 'POS';
}

/** Whether a row is a header of the user's own words, which differ in kind from the tags below. */
function namesOtherColumn(row: readonly string[], all: Rows): boolean {
  const isWord = (cells: readonly string[]) =>
    /^(?:\p{L}\p{Ll}{2}|\p{Lo})/u.test(cells.at(-1) ?? '');
  return row.length > 1 && isWord(row) && share(all.slice(1), isWord) < 0.1;
}

/**
 * Whether a cell looks like a column's header. A header in any language has words where the rows
 * have numbers, or tags in capitals.
 */
function differsFromRows(row: readonly string[], index: number, all: readonly string[][]): boolean {
  const below = all.slice(index + 1).filter((other) => other.some(Boolean));
  if (below.length < 2 || row.length !== below[0]!.length) return false;
  if (
    !row.every((cell, at) => /^\p{L}/u.test(cell) || (!cell && (at === 0 || at === row.length - 1)))
  )
    return false;
  const hasNumbers = (_: string, at: number) =>
    share(below, (other) => isNumber(other[at] ?? '')) >= 0.9;
  const recurs = below.some((other) => other.at(-1) === row.at(-1) && other[0] !== row[0]);
  return (
    row.some(hasNumbers) || (!recurs && below.length > 2 && namesOtherColumn(row, [row, ...below]))
  );
}

function tableWith(sample: readonly string[], separator: string): Table {
  const all = sample.map((line) => {
    const cells = csvCells(line, separator) ?? csvCells(line, separator, false) ?? [];
    return cells.map(({ value }) => value);
  });
  const named = all.slice(0, HEADER_DEPTH).findIndex((row, at) => isHeader(row, at, all));
  const usual = commonest(all.map(({ length }) => length).filter((length) => length > 1));
  const top = all.findIndex((row) => row.length === usual && row.filter(Boolean).length > 1);
  const differs =
    named < 0 && top >= 0 && top < HEADER_DEPTH && differsFromRows(all[top]!, top, all);
  const headerLine = (differs ? top : named) + 1;
  const names = all[headerLine - 1] ?? [];
  const filled = all.slice(headerLine).filter((row) => row.some(Boolean));
  const width = names.length || (commonest(filled.map((row) => row.length)) ?? 1);
  const rows = filled.filter((row) => row.length === width);
  const regularity = width < 2 ? 0 : rows.length / Math.max(1, filled.length);
  return { separator, width, rows, regularity, headerLine, names, isNamed: named >= 0 };
}

/** The table as the best of `separators` cuts it. */
export function surveyTable(sample: readonly string[], separators: readonly string[]): Table {
  const declared = SEPARATOR_LINE.exec(sample[0] ?? '')?.[1];
  const present = separators.filter((mark) => sample.some((line) => line.includes(mark)));
  const candidates = declared ? [declared] : present.length > 0 ? present : separators;
  const merit = ({ isNamed, regularity }: Table) => Number(isNamed) + regularity;
  return candidates
    .map((separator) => tableWith(sample, separator))
    .reduce((best, table) => (merit(table) > merit(best) ? table : best));
}

/** In a table without a header: whether the first column numbers the sentences. */
export function numbersSentences({ rows, width }: Table): boolean {
  const repeats = rows.slice(1).map(([id], index) => id === '' || id === rows[index]![0]);
  return width > 2 && share(repeats, Boolean) >= 0.5 && /\d$/.test(rows[0]![0]!);
}

export function holdsTaggedWords(table: Table): boolean {
  if (table.regularity < 0.8 || table.rows.length < 2) return false;
  const { word, tag } = guessRoles(
    table.rows,
    table.width,
    numbersSentences(table) ? 1 : undefined,
  );
  const pairs = table.rows.map((row) => [row[word]!, row[tag]!] as const);
  if (share(pairs, ([, label]) => label.includes(' ')) >= 0.2) return false;
  // Numbered sentences and tags in capitals are evidence enough.
  if (numbersSentences(table) && share(pairs, ([, label]) => /^\p{Lu}\P{Ll}*$/u.test(label)) >= 0.7)
    return true;
  return share(pairs, ([text]) => text.includes(' ')) < 0.2 && looksTagged(pairs);
}
