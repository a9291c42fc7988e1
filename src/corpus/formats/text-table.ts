// A table with a text in each row.
import { recordsIn, type RecordSyntax } from '../../text/prose';
import { splitSentences } from '../../text/tokens';
import type { Collector } from '../collector';
import { MAX_LINE_LENGTH } from '../limits';
import { fieldsOf, type TextRecord } from '../record';
import { csvCells } from './csv-cells';
import type { LineReader } from './format';

type TableSyntax = Extract<RecordSyntax, { records: 'table' }>;

export function rowRecord(row: string, text: string, syntax: TableSyntax): TextRecord {
  const cells = csvCells(row.replace(/[\r\n]+$/, ''), syntax.separator) ?? [];
  const values = syntax.names.map((name, at) => [name, cells[at]?.value ?? ''] as const);
  const fields = fieldsOf({ ...Object.fromEntries(values), [syntax.field]: text });
  return { text, fields, textField: syntax.field };
}

export function textTableReader(out: Collector, syntax: TableSyntax): LineReader {
  let [open, firstLine, rows] = ['', 0, 0];
  const read = (row: string, width: number) => {
    const text = recordsIn(row, { ...syntax, headRows: 0 })[0]?.text.text;
    if (text === undefined || width > syntax.names.length) {
      out.fail(firstLine, 1, `expected ${syntax.names.length} columns, but the row has ${width}`);
      out.end();
      return;
    }
    out.record(rowRecord(row, text, syntax), () => {
      for (const tokens of splitSentences(text, out.options.cutter)) {
        for (const { text: word, ...rest } of tokens)
          Object.assign(out.add(word, undefined, firstLine, 1), rest);
        const sentence = out.end();
        if (sentence) sentence.text = text.slice(tokens[0]!.start, tokens.at(-1)!.end);
      }
    });
  };
  const refuse = () => out.refuse(firstLine, 'the quote is never closed');
  return {
    line(text, start, end, line) {
      if (open === '') firstLine = line;
      const part = text.slice(start, end);
      const row = open + part;
      if (row.length > MAX_LINE_LENGTH) refuse();
      const cells = open === '' || part.includes('"') ? csvCells(row, syntax.separator) : undefined;
      open = cells ? '' : `${row}\n`;
      if (!cells || row === '' || rows++ < syntax.headRows) return;
      const filled = cells.findLastIndex(({ value }) => value !== '') + 1;
      if (filled > 0) read(row, filled);
    },
    finish() {
      if (open !== '') refuse();
    },
  };
}
