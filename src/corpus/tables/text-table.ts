// A table with a text in each row.
import { recordsIn, type RecordSyntax } from '../../text/prose';
import type { Collector } from '../collector';
import { bareRecord } from '../json/record-layout';
import { fieldsOf } from '../record';
import { readSpannedText } from '../spanned-text';
import { rowReader } from './rows';
import { csvCells } from './csv-cells';
import type { LineReader } from '../format';

type TableSyntax = Extract<RecordSyntax, { records: 'table' }>;

/** All the cells of a row by their columns' names, with `text` for that of the text. */
export function rowFields(row: string, text: string, syntax: TableSyntax): Map<string, string> {
  const cells = csvCells(row.replace(/[\r\n]+$/, ''), syntax.separator) ?? [];
  const values = syntax.names.map((name, at) => [name, cells[at]?.value ?? ''] as const);
  return fieldsOf({ ...Object.fromEntries(values), [syntax.field]: text });
}

export function textTableReader(out: Collector, syntax: TableSyntax): LineReader {
  let rows = 0;
  const read = (row: string, width: number, line: number) => {
    const text = recordsIn(row, { ...syntax, headRows: 0 })[0]?.text.text;
    if (text === undefined || width > syntax.names.length) {
      out.fail(line, 1, `expected ${syntax.names.length} columns, but the row has ${width}`);
      out.end();
      return;
    }
    const doc = bareRecord(rowFields(row, text, syntax), syntax.field);
    readSpannedText(out, { text, annotations: [], doc }, (token) =>
      out.add(token.text, undefined, line, 1),
    );
  };
  return rowReader(out, syntax.separator, (row, cells, line) => {
    const filled = cells.findLastIndex(({ value }) => value !== '') + 1;
    if (rows++ >= syntax.headRows && filled > 0) read(row, filled, line);
  });
}
