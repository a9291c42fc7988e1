import { quote, type Collector } from '../collector';
import type { FieldName, Token } from '../sentence';
import type { Roles } from './roles';

/** A cell's value, and the stretch of its line that spells it. Columns count from 1. */
export interface Cell {
  value: string;
  column: number;
  length: number;
  /** The value is empty, but the cell holds white space. */
  isSpace?: boolean;
}

/** The index of the column that the user named or numbered. */
export function columnIndex(
  out: Collector,
  wanted: FieldName,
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
    // A space or a line end is a token to some tools, but nothing that a model could tag.
    if (word?.isSpace) out.note('tokens of white space are left out');
    else out.report(line, word?.column ?? 1, 'the word is blank, and is left out');
    return undefined;
  }
  if (roles.tag >= 0 && !tag?.value) {
    out.failRow(line, word.column, `${quote(word.value)} has no tag; write _ to leave it untagged`);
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
  return { value, column: from + indent + 1, length: value.length, isSpace: !value && !!written };
}
