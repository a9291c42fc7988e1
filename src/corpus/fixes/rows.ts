// Mends a row of CoNLL or CoNLL-U that has too few or too many cells.
import { sum } from '../../base/numbers';
import { quote } from '../collector';
import { CONLLU_COLUMNS, slotOf } from '../conllu-block';
import { UNTAGGED } from '../sentence';
import type { QuickFix, MendedFile, Position } from './fix';
import { factsOf, type SampleFacts, shapeOf } from './sample-facts';

/** At most so many ways to fill a row are offered. */
const MOST_WAYS = 3;

interface Table {
  separator: string;
  /** Indexes, from 0. */
  word: number;
  tag: number;
  width: number;
  columns: SampleFacts['columns'];
  nameOf(index: number): string;
}

function tableOf({ reader }: MendedFile): Table {
  const { format, separator = '\t', wordColumn = 1, layer = 2 } = reader.detected;
  const { columns } = factsOf(reader);
  if (format === 'conllu') {
    const [tag, width] = [slotOf(layer).index, CONLLU_COLUMNS.length];
    const nameOf = (index: number) => `the column ${CONLLU_COLUMNS[index]!.toUpperCase()}`;
    return { separator: '\t', word: 1, tag, width, columns, nameOf };
  }
  const [word, tag] = [Number(wordColumn) - 1, Number(layer) - 1];
  const width = Math.max(columns.length, tag + 1);
  return { separator, word, tag, width, columns, nameOf: (index) => `column ${index + 1}` };
}

/** 2 for a value that the column has had, 1 for one that looks like them, else 0. */
function fitOf({ columns }: Table, value: string, index: number): number {
  const column = columns[index];
  return column?.values.has(value) ? 2 : Number(!!column?.shapes.has(shapeOf(value)));
}

/** The ways to put in the missing cells, side by side, that leave the others in the best columns. */
function fillings(table: Table, cells: readonly string[]): { at: number; cells: string[] }[] {
  const missing = table.width - cells.length;
  const ways = new Map<string, { at: number; cells: string[]; fit: number }>();
  for (let at = cells.length; at > table.word; at--) {
    const filled = cells.toSpliced(at, 0, ...Array<string>(missing).fill(UNTAGGED));
    const fit = sum(cells.map((cell, i) => fitOf(table, cell, i < at ? i : i + missing)));
    const key = filled.join('\t');
    if (fit > (ways.get(key)?.fit ?? -1)) ways.set(key, { at, cells: filled, fit });
  }
  const best = Math.max(...[...ways.values()].map(({ fit }) => fit));
  return [...ways.values()].filter(({ fit }) => fit === best).reverse();
}

/** The fixes for a row with too few or too many cells; undefined for any other. */
export function rowMends(file: MendedFile, { line, column }: Position): QuickFix[] | undefined {
  const table = tableOf(file);
  const { separator, width, word, tag } = table;
  const row = file.lineAt(line) ?? '';
  const cut = (between: RegExp | string) =>
    row
      .trim()
      .split(between)
      .map((cell) => cell.trim());
  const mend = (title: string, cells: readonly string[], hasGap = false): QuickFix => ({
    title,
    edits: [{ line, column: 1, length: row.length, text: cells.join(separator) }],
    gap: hasGap ? { line, column: cells.slice(0, tag).join(separator).length + 2 } : undefined,
  });
  const cells = cut(separator === ' ' ? /\s+/ : separator);
  if (cells.length === width) {
    if (cells[tag] === '')
      return [mend('Leave the word untagged', cells.with(tag, UNTAGGED), true)];
    const [kept = '', extra] = cells[tag]!.split(/ +(.*)/);
    const isAtExtra = extra && row.startsWith(extra, column - 1);
    return isAtExtra ? [mend(`Remove ${quote(extra)}`, cells.with(tag, kept))] : undefined;
  }

  // A word may hold a single space, so wider gaps are tried first.
  const spaced = [/\s*\t\s*| {2,}/, /\s+/].map(cut).find((each) => each.length === width);
  const isTag = (cell: string) =>
    cell === UNTAGGED || !table.columns[0] || fitOf(table, cell, tag) > 0;
  if (separator === '\t' && spaced && isTag(spaced[tag]!))
    return [mend('Separate the columns by single tabs', spaced)];
  if (cells.length > width) {
    const [kept, extra] = [cells.slice(0, width), cells.slice(width)];
    const fitWithout = (at: number) =>
      sum(cells.toSpliced(at, extra.length).map((cell, index) => fitOf(table, cell, index)));
    // Otherwise the extra cell is an earlier one, perhaps half of the word.
    const isLast = kept.every((_, at) => fitWithout(at) <= fitWithout(width));
    return isLast && isTag(kept[tag]!) ? [mend(`Remove ${quote(extra.join(' '))}`, kept)] : [];
  }
  // Spaces may stand for some of the tabs, and then it is not clear how many cells there are.
  if (cells.some((cell, at) => cell.includes(' ') && (at !== word || cells.length === 1)))
    return [];
  const ways = fillings(table, cells);
  return (ways.length > MOST_WAYS ? [] : ways).map(({ at, cells: filled }) => {
    const missing = width - cells.length;
    const hasGap = at <= tag && tag < at + missing;
    const title =
      missing > 1
        ? `Add the ${missing} missing columns`
        : `Add ${table.nameOf(at)}, as ${UNTAGGED}`;
    return mend(hasGap && missing === 1 ? 'Leave the word untagged' : title, filled, hasGap);
  });
}
