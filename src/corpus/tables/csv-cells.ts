import { MAX_COLUMNS } from '../limits';
import { trimmedCell, type Cell } from './columns';

export const CSV_SEPARATORS = [',', ';', '\t', '|'];
/** Excel's way of naming the separator in the file's first line. */
export const SEPARATOR_LINE = /^"?sep=(.)"?\s*$/i;
/** What a spreadsheet would run as a formula, behind any apostrophes that guard it. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

/** A leading apostrophe makes a spreadsheet keep the value as text. Reading takes it off. */
export function csvCell(value: string, separator: string): string {
  const guarded = FORMULA.test(value) ? `'${value}` : value;
  // Commas and semicolons are always quoted: which one parts cells depends on the reader's locale.
  const isPlain = !/["\n\r,;]/.test(guarded) && !guarded.includes(separator);
  return isPlain ? guarded : `"${guarded.replaceAll('"', '""')}"`;
}

export const csvRow = (values: readonly string[], separator = ','): string =>
  `${values.map((value) => csvCell(value, separator)).join(separator)}\n`;

/**
 * The text of a CSV file. It has a byte-order mark, without which Excel reads UTF-8 as a legacy
 * code page.
 */
export const csvFile = (rows: readonly (readonly string[])[]): string =>
  `\uFEFF${rows.map((row) => `${csvRow(row).slice(0, -1)}\r\n`).join('')}`;

function unguarded(cell: Cell): Cell {
  if (cell.value.startsWith("'") && FORMULA.test(cell.value)) cell.value = cell.value.slice(1);
  return cell;
}

/** The cells of an RFC 4180 record with their places, or undefined while a quote is open. */
export function csvCells(record: string, separator: string, quoting = true): Cell[] | undefined {
  const cells: Cell[] = [];
  for (let from = 0; from <= record.length && cells.length < MAX_COLUMNS;) {
    const start = from;
    while (record[from] === ' ' && separator !== ' ') from++;
    const close = quoting && record[from] === '"' ? closingQuote(record, from) : undefined;
    if (close === -1) return undefined;
    const found = record.indexOf(separator, close ?? from);
    const to = found < 0 ? record.length : found;
    const cell = trimmedCell(record, from, to);
    if (close === from + cell.length - 1) {
      cell.value = cell.value.slice(1, -1).replaceAll('""', '"').trim();
      cell.isSpace = !cell.value && cell.length > 2;
    } else cell.isSpace ||= !cell.value && from > start;
    cells.push(unguarded(cell));
    from = to + 1;
  }
  return cells;
}

function closingQuote(record: string, open: number): number {
  let at = record.indexOf('"', open + 1);
  while (at >= 0 && record[at + 1] === '"') at = record.indexOf('"', at + 2);
  return at;
}
