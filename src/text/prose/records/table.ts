// CSV and TSV, by RFC 4180. A quote counts only at the start of a cell.
import { matchEnd } from '../../characters';
import type { RecordLayout } from './cells';

export interface TableColumn {
  separator: string;
  /** The index of the column of texts, from 0. */
  column: number;
  /** The rows down to the header, which hold no text. */
  headRows: number;
}

interface State {
  row: number;
  cell: number;
  place: 'start' | 'bare' | 'quoted' | 'closed';
}

function closingQuote(page: string, from: number): number {
  let at = page.indexOf('"', from);
  while (at >= 0 && page[at + 1] === '"') at = page.indexOf('"', at + 2);
  return at < 0 ? page.length : at;
}

export const tableLayout = ({ separator, column, headRows }: TableColumn): RecordLayout<State> => ({
  initial: { row: 0, cell: 0, place: 'start' },
  walk(page, state, findings) {
    let { row, cell, place } = state;
    const found = (start: number, end: number) => {
      if (cell === column && row >= headRows) findings.onText?.({ start, end }, place === 'quoted');
    };
    for (let at = 0, rowStart = cell === 0 && place === 'start' ? 0 : -1; at < page.length;) {
      if (place === 'start') {
        const opened = matchEnd(/ *"/y, page, at);
        [place, at] = opened > 0 ? ['quoted', opened] : ['bare', at];
      }
      if (place === 'quoted') {
        const end = closingQuote(page, at);
        found(at, end);
        if (end === page.length) break;
        [place, at] = ['closed', end + 1];
      }
      let end = at;
      while (end < page.length && page[end] !== separator && page[end] !== '\n') end++;
      const textEnd = page[end - 1] === '\r' && end > at ? end - 1 : end;
      const isBlankLine = textEnd === rowStart && page[end] !== separator;
      if (place === 'bare' && !isBlankLine) found(at, textEnd);
      if (end === page.length) break;
      [place, at] = ['start', end + 1];
      if (page[end] === separator) cell++;
      else {
        [row, cell, rowStart] = [Math.min(row + Number(!isBlankLine), headRows), 0, at];
        findings.onRecordEnd?.(at);
      }
    }
    return { row, cell, place };
  },
  escapesIn: (spelled) =>
    Array.from(spelled.matchAll(/""/g), ({ index }) => ({
      start: index,
      end: index + 2,
      characters: '"',
    })),
  brokenEscape: /(?<!")"*$/,
});
