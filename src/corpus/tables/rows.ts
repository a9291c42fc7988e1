import type { Collector } from '../collector';
import { byLine, type LineReader } from '../format';
import { MAX_LINE_LENGTH } from '../limits';
import type { Cell } from './columns';
import { csvCells } from './csv-cells';

/** Gives `read` each row of a table whose quoted cells may run over many lines. */
export function rowReader(
  out: Collector,
  separator: string,
  read: (row: string, cells: Cell[], line: number) => void,
): LineReader {
  let [open, firstLine] = ['', 0];
  const refuse = () => out.refuse(firstLine, 'the quote is never closed');
  return byLine(
    (part, line) => {
      if (open === '') firstLine = line;
      const row = open + part;
      if (row.length > MAX_LINE_LENGTH) refuse();
      const cells = open === '' || part.includes('"') ? csvCells(row, separator) : undefined;
      open = cells ? '' : `${row}\n`;
      if (cells && row !== '') read(row, cells, firstLine);
    },
    () => open !== '' && refuse(),
  );
}

/** The first rows of a delimited table. */
export function firstRows(sample: readonly string[], separator: string, most: number): string[][] {
  const rows: string[][] = [];
  let open = '';
  for (const line of sample) {
    const cells =
      open + line === ''
        ? []
        : open && !line.includes('"')
          ? undefined
          : csvCells(open + line, separator);
    open = cells ? '' : `${open}${line}\n`;
    if (cells?.length && rows.push(cells.map(({ value }) => value)) > most) break;
  }
  return rows;
}
