// A table with a sentence and its tags or spans in each row. A row is read as a record of JSON.
import type { Collector } from '../collector';
import { type LineReader, share } from '../format';
import { JsonValues } from '../json/read';
import { isList, type JsonObject, JsonRecord, parseJson } from '../json/records';
import { shapeOf } from '../json/shapes';
import { csvCells, SEPARATOR_LINE } from './csv-cells';
import { firstRows, rowReader } from './rows';

const SAMPLED_ROWS = 50;
/** A title and notes may stand above the header. */
const HEADER_DEPTH = 4;
const PYTHON_PIECE = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|[()]|\b(?:None|True|False)\b/gs;
const IN_JSON: Record<string, string> = {
  '(': '[',
  ')': ']',
  None: 'null',
  True: 'true',
  False: 'false',
};
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const unescaped = (text: string) =>
  text.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );

/** A list as JSON, Python or NumPy prints it, which is without commas. Any other cell is text. */
function valueOf(cell: string): unknown {
  if (!/^[[{]/.test(cell)) return cell;
  const isBare = !cell.replace(PYTHON_PIECE, '').includes(',');
  const spelled = (piece: string, single?: string, double?: string) => {
    const text = single ?? double;
    // A line end inside a string is written as an escape, so it cannot be taken for a gap.
    return text === undefined
      ? IN_JSON[piece]!
      : JSON.stringify(unescaped(text)).replaceAll(' ', '\\u0020');
  };
  const json = cell.replace(PYTHON_PIECE, spelled).replaceAll('\u00a0', ' ');
  return (
    parseJson(cell) ??
    parseJson(isBare ? json.replace(/(?<=["\d])\s+(?=["\d-])/g, ',') : json) ??
    cell
  );
}

const recordOf = (names: readonly string[], cells: readonly string[]): JsonObject =>
  Object.fromEntries(names.flatMap((name, at) => (cells[at] ? [[name, valueOf(cells[at])]] : [])));

export interface SentenceTable {
  separator: string;
  names: string[];
  headRows: number;
  records: JsonObject[];
}

function tableOf(
  rows: readonly string[][],
  separator: string,
  headRows: number,
  isNamed: boolean,
): SentenceTable | undefined {
  const header = isNamed ? rows[headRows - 1] : undefined;
  const width = (header ?? rows[0] ?? []).length;
  const unnamed = [...['id'].slice(0, width - 2), 'text', 'tags'];
  const names = header?.map((name, at) => name.toLowerCase() || `column ${at + 1}`) ?? unnamed;
  const body = rows.slice(headRows).filter((row) => row.some(Boolean));
  if (width < 2 || width !== names.length || names.some((name) => /^[[{]|\s.*\s.*\s/.test(name)))
    return undefined;
  const records = body.map((row) => recordOf(names, row));
  const isAnnotated = (record: JsonObject) => {
    const found = shapeOf(record);
    // A row with one tag is a token's, whose word may hold spaces.
    const hasOne = (field: unknown) => isList(field) && field.length === 1;
    if (!found || found.shape.isBare) return false;
    return found.shape.kind === 'spans' || !Object.values(found.plain).some(hasOne);
  };
  const isOfTexts = share(body, (row) => row.some((cell) => /[\s[]/.test(cell))) >= 0.5;
  const isOfWords = names.some((name) => /^(?:word|token|form)$/.test(name));
  const hasHeader =
    headRows === 0 && !isAnnotated(records[0] ?? {}) && !/\s/.test(rows[0]!.at(-1)!);
  if (hasHeader) return tableOf(rows, separator, 1, false);
  return isOfTexts && !isOfWords && share(records, isAnnotated) >= 0.3
    ? { separator, names, headRows, records }
    : undefined;
}

export function surveySentenceRows(
  sample: readonly string[],
  separators: readonly string[],
): SentenceTable | undefined {
  const declared = SEPARATOR_LINE.exec(sample[0] ?? '')?.[1];
  for (const separator of declared ? [declared] : separators) {
    if (!sample.some((line) => (csvCells(line, separator, false)?.length ?? 0) > 1)) continue;
    const rows = firstRows(sample, separator, SAMPLED_ROWS);
    const headed = Array.from({ length: HEADER_DEPTH }, (_, at) => at + 1);
    for (const headRows of [...headed, 0]) {
      const table = tableOf(rows, separator, headRows, headRows > 0);
      if (table) return table;
    }
  }
  return undefined;
}

export function sentenceRowReader(out: Collector, table: SentenceTable): LineReader {
  const { separator, names, headRows, records } = table;
  Object.assign(out.detected, { separator, dialect: 'a table with a sentence to a row' });
  const values = new JsonValues(out, 'spans', records);
  let rows = 0;
  const reader = rowReader(out, separator, (row, quoted, line) => {
    // Programs that know no quoting write the token `"` as it is.
    const cells = (quoted.length < names.length ? csvCells(row, separator, false)! : quoted).map(
      ({ value }) => value,
    );
    if (rows++ < headRows || cells.every((cell, at) => !cell || cell.toLowerCase() === names[at]))
      return;
    if (cells.length < 2 || cells.slice(names.length).some(Boolean)) {
      out.fail(line, 1, `expected ${names.length} columns, but the row has ${cells.length}`);
      out.end();
    } else values.add(new JsonRecord(recordOf(names, cells), '', line, 1));
  });
  return values.finishing(reader);
}
