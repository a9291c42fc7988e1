import type { Collector } from '../collector';
import { MAX_COLUMNS } from '../limits';
import { UNTAGGED, type Sentence } from '../sentence';
import { looksTagged } from '../tag-shapes';
import { addRow, columnIndex, guessRoles, trimmedCell, type Cell, type Roles } from './columns';
import { asWord, commonest, onOneLine, share } from './format';
import type { LineReader, OpenReader, OpenWriter } from './format';

const DOCUMENT_START = '-DOCSTART-';
const METADATA = /^# ?(?:[\w:.-]+(?: id)? = |new(?:doc|par)\b)/;

interface Layout extends Roles {
  separator: string;
  width: number;
}

function cellsOf(line: string, separator: string): Cell[] {
  const cells: Cell[] = [];
  const bySpaces = separator === ' ';
  const spaced = bySpaces ? line.replaceAll('\t', ' ') : line;
  for (let from = 0; from <= line.length && cells.length < MAX_COLUMNS;) {
    const found = spaced.indexOf(separator, from);
    const to = found < 0 ? line.length : found;
    if (to > from || !bySpaces) cells.push(trimmedCell(line, from, to));
    from = to + 1;
  }
  while (cells.at(-1)?.value === '') cells.pop();
  return cells;
}

function survey(sample: readonly string[], given?: string) {
  const filled = sample.filter((line) => line.trim() !== '' && !line.startsWith(DOCUMENT_START));
  const plain = filled.filter((line) => !line.startsWith('#') || line.includes('\t'));
  const lines = plain.length > 0 ? plain : filled;
  const separator =
    given ?? (share(lines, (line) => line.trim().includes('\t')) >= 0.5 ? '\t' : ' ');
  const all = lines.map((line) =>
    cellsOf(line.slice(0, 10_000), separator).map(({ value }) => value),
  );
  const widths = all.map((row) => row.filter(Boolean).length);
  const several = widths.filter((count) => count > 1);
  const used = (several.length * 3 >= widths.length ? commonest(several) : 1) ?? 1;
  const fitting = all.filter((_, index) => widths[index] === used);
  // Empty cells are a column where all rows have them, and otherwise padding.
  const width = commonest(fitting.map((row) => row.length)) ?? used;
  const padded = share(fitting, (row) => row.length === width) < 0.95;
  const rows = padded ? fitting.map((row) => row.filter(Boolean)) : fitting;
  return { separator, width: padded ? used : width, rows, regularity: rows.length / all.length };
}

export function looksLikeColumns(sample: readonly string[], given?: string): boolean {
  const { separator, width, rows, regularity } = survey(sample, given);
  if (width < 2 || width > 100 || !(regularity >= 0.6)) return false;
  const { word, tag } = guessRoles(rows, width);
  const pairs = rows.map((row) => [row[word] ?? '', row[tag] ?? ''] as const);
  // Short lines of verse repeat their last words too, but have no sentences to part.
  const enough = sample.slice(0, -1).includes('') ? 6 : 100;
  if (separator === ' ') return (regularity >= 0.9 || width <= 4) && looksTagged(pairs, enough);
  const isShort = ([text, label]: readonly [string, string]) =>
    text !== '' && text.split(' ').length <= 3 && !label.includes(' ');
  return share(pairs, isShort) >= 0.8 || (rows.length < 50 && looksTagged(pairs));
}

class ConllReader implements LineReader {
  private comments: string[] = [];

  constructor(
    private readonly out: Collector,
    private readonly layout: Layout,
  ) {}

  line(text: string, start: number, end: number, line: number): void {
    const { out, layout } = this;
    const row = text.slice(start, end);
    let cells = cellsOf(row, layout.separator);
    if (cells.length === 0) {
      this.finish();
      return;
    }
    if (row.startsWith(DOCUMENT_START)) {
      this.finish();
      out.startsDocument = true;
      return;
    }
    if (row.startsWith('#') && this.isComment(row, cells)) {
      this.comments.push(row);
      return;
    }
    if (cells.length !== layout.width) cells = this.realigned(row, cells);
    const lacksTag = cells.length === layout.tag && layout.tag === layout.width - 1;
    if (cells.length === layout.width || (lacksTag && layout.width === 2)) {
      addRow(out, cells, layout, line);
    } else out.fail(line, 1, `expected ${layout.width} columns, but the line has ${cells.length}`);
  }

  finish(): void {
    if (!this.out.isOpen) return;
    const { comments, out } = this;
    this.comments = [];
    if (comments.some((comment) => /^# ?newdoc\b/.test(comment))) out.startsDocument = true;
    const sentence = out.end();
    if (!sentence) return;
    const text = comments.find((comment) => comment.startsWith('# text = '));
    if (text) sentence.text = text.slice('# text = '.length);
    const { tag, width } = this.layout;
    if (out.options.fields) sentence.conll = { comments, tagColumn: (tag < 0 ? width : tag) + 1 };
  }

  /** `#launch` and `#` are words when they stand in a row like any other. */
  private isComment(row: string, cells: readonly Cell[]): boolean {
    const { width, word, separator } = this.layout;
    if (this.out.isOpen) return false;
    if (separator === '\t' && cells.length === width && width > 1) return word > 0;
    return word > 0 || METADATA.test(row) || (cells.length !== width && /^#+\s/.test(row));
  }

  /** Forgives tabs doubled for alignment, and spaces typed for a tab. */
  private realigned(row: string, cells: Cell[]): Cell[] {
    const { width } = this.layout;
    const filled = cells.filter(({ value }) => value !== '');
    if (filled.length === width) return filled;
    const spaced = row.includes('\t') ? cells : cellsOf(row, ' ');
    return spaced.length === width ? spaced : cells;
  }
}

export const conllReader: OpenReader = (out, sample) => {
  const { layer, wordColumn } = out.options;
  const { separator, width, rows } = survey(sample, out.options.separator);
  const word = wordColumn === undefined ? undefined : columnIndex(out, wordColumn, width);
  const roles = guessRoles(rows, width, word);
  if (typeof layer === 'number' || (layer !== undefined && width > 2)) {
    roles.tag = columnIndex(out, layer, width);
  }
  Object.assign(out.detected, { separator, wordColumn: roles.word + 1 });
  if (roles.tag >= 0) out.detected.layer = roles.tag + 1;
  return new ConllReader(out, { ...roles, separator, width });
};

function rowsOf({ tokens, conll }: Sentence): string[] {
  return tokens.map(({ text, tag = UNTAGGED, fields }) => {
    if (!conll || !fields) return `${asWord(text)}\t${onOneLine(tag)}`;
    const cells = [...fields];
    cells[conll.tagColumn - 1] = tag;
    return cells.map(onOneLine).join('\t');
  });
}

export const conllWriter: OpenWriter = () => ({
  sentence(sentence) {
    const comments = sentence.conll?.comments ?? [];
    const marksDocument = sentence.conll && sentence.startsDocument && comments.length === 0;
    const filler = '\tO'.repeat(Math.max(1, (sentence.tokens[0]?.fields?.length ?? 2) - 1));
    const head = marksDocument ? [DOCUMENT_START + filler, ''] : comments;
    return `${[...head, ...rowsOf(sentence)].join('\n')}\n\n`;
  },
});
