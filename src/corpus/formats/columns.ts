import { quote, type Collector } from '../collector';
import type { Layer, Token } from '../sentence';
import { isPrefixed, OUTSIDE } from '../spans';
import { isSpanTag } from '../tag-shapes';
import { share } from './format';

/** A cell's value, and the stretch of its line that spells it. Columns count from 1. */
export interface Cell {
  value: string;
  column: number;
  length: number;
}

/** Indices from 0. `tag` is -1 in a table of words alone. */
export interface Roles {
  word: number;
  tag: number;
}

type Rows = readonly (readonly string[])[];

const isFiller = (value: string) => value === '' || value === '_' || value === '-';
const isNumber = (value: string) => /^\d+(?:[-.]\d+)?$/.test(value);

/** Which column holds the word and which the tag, going by what is in them. */
export function guessRoles(rows: Rows, width: number, givenWord?: number): Roles {
  const columns = Array.from({ length: width }, (_, index) => rows.map((row) => row[index] ?? ''));
  const marksSpans = (index: number) => {
    const values = columns[index]!.filter((value) => !isFiller(value));
    return share(values, isSpanTag) >= 0.8 && values.some(isPrefixed);
  };
  let word = givenWord ?? 0;
  if (givenWord === undefined) {
    while (word < width - 2 && rows.length > 1 && countsUp(columns[word]!)) word++;
    const tagFirst = width === 2 && marksSpans(0) && !marksSpans(1);
    if (tagFirst && columns[0]!.includes(OUTSIDE) && !columns[1]!.includes(OUTSIDE)) {
      return { word: 1, tag: 0 };
    }
  }
  const later = [...columns.keys()].filter((index) => index > word);
  // Numbered layouts put the main layer first and nested ones after it; CoNLL's own put it last.
  const spans = word > 0 ? later.find(marksSpans) : later.findLast(marksSpans);
  const repeatsWord = (row: readonly string[], index: number) =>
    /\p{Ll}/u.test(row[index] ?? '') &&
    row[index]?.slice(0, 2) === row[word]?.slice(0, 2).toLowerCase();
  const tagLike = (index: number) =>
    !columns[index]!.every((value) => isFiller(value) || isNumber(value)) &&
    share(rows, (row) => repeatsWord(row, index)) < 0.5;
  const tag = spans ?? (word > 0 ? later.find(tagLike) : later.findLast(tagLike));
  return { word, tag: tag ?? later.at(-1) ?? -1 };
}

/** Token or sentence numbers: each is the last again, the next, or a fresh start. */
function countsUp(values: readonly string[]): boolean {
  const numbers = values.filter((value) => value !== '');
  const steps = numbers.slice(1).map((value, index) => {
    const number = parseInt(value);
    return number <= 1 || [0, 1].includes(number - parseInt(numbers[index]!));
  });
  return share(numbers, isNumber) >= 0.9 && (steps.length === 0 || share(steps, Boolean) >= 0.8);
}

/** The index of the column that the user named or numbered. */
export function columnIndex(
  out: Collector,
  wanted: Layer,
  width: number,
  names: readonly string[] = [],
): number {
  const index =
    typeof wanted === 'number'
      ? wanted - 1
      : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  if (index >= 0 && index < width) return index;
  const choice = names.length > 0 ? names.map(quote).join(', ') : `numbered from 1 to ${width}`;
  return out.refuse(1, `there is no column ${quote(String(wanted))}; the columns are ${choice}`);
}

/** Adds the token of a row, or reports what the row lacks. */
export function addRow(
  out: Collector,
  cells: readonly Cell[],
  roles: Roles,
  line: number,
): Token | undefined {
  const word = cells[roles.word];
  const tag = cells[roles.tag];
  if (!word?.value) {
    out.fail(line, word?.column ?? 1, 'the word is blank');
    return undefined;
  }
  if (roles.tag >= 0 && !tag?.value) {
    out.fail(line, word.column, `${quote(word.value)} has no tag; write _ to leave it untagged`);
    return undefined;
  }
  const token = out.add(word.value, tag?.value, line, word.column);
  if (out.options.fields) token.fields = cells.map(({ value }) => value);
  if (out.options.locate) {
    token.places = { word: { line, column: word.column, length: word.length } };
    if (tag) token.places.tag = { line, column: tag.column, length: tag.length };
  }
  return token;
}

/** The cell that `line` has from `from` to `to`, without the white space around it. */
export function trimmedCell(line: string, from: number, to: number): Cell {
  const written = line.slice(from, to);
  const value = written.trim();
  const indent = value.length === written.length || !value ? 0 : written.indexOf(value);
  return { value, column: from + indent + 1, length: value.length };
}
