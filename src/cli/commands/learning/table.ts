import { sum } from '../../../base/numbers';

const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\u30fc\uff01-\uff60]/u;
const graphemes = new Intl.Segmenter();

/** Users' text can neither command the terminal, break a line, nor turn the rest of it round. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, '\uFFFD');

/** One line of JSON. `JSON.stringify` leaves some control characters as they are. */
export const jsonLine = (value: unknown): string =>
  `${JSON.stringify(value).replace(/[\x7f-\x9f]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`)}\n`;

export const percent = (share: number): string => `${(100 * share).toFixed(2)} %`;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return sum(Array.from(graphemes.segment(text), ({ segment }) => (WIDE.test(segment) ? 2 : 1)));
}

/** Lines with aligned columns. `alignment` has an `l` or an `r` for each column. */
export function table(alignment: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = Array.from(alignment, (_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? '')), 0),
  );
  const padded = (cell: string, column: number): string => {
    const space = ' '.repeat(widths[column]! - widthOf(cell));
    return alignment[column] === 'r' ? space + cell : cell + space;
  };
  return cells.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}
