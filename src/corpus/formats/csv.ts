import { weaklyMemoised } from '../../base/memo';
import type { Collector } from '../collector';
import { plainValue } from '../record';
import { UNTAGGED } from '../sentence';
import { isUnparted } from '../stops';
import { addRow, columnIndex, type Cell } from '../tables/columns';
import { CSV_SEPARATORS, csvCell, csvCells, csvRow, SEPARATOR_LINE } from '../tables/csv-cells';
import { holdsTaggedWords, namedColumns, numbersSentences } from '../tables/csv-layout';
import { surveyTable, type Table } from '../tables/csv-layout';
import { checkRoles, guessRoles, type Roles } from '../tables/roles';
import { sentenceRowReader, surveySentenceRows } from '../tables/sentence-rows';
import { asWord, commonest, filledLines, onOneLine, share } from '../format';
import type { Format, LineReader, OpenReader, OpenWriter, Sample } from '../format';

/** A quote that is still open after this many lines is taken to be a stray one. */
const MAX_RECORD_LINES = 30;

/** Indices from 0, or -1, of the columns whose values show where a sentence begins. */
interface Columns extends Roles {
  sentence: number;
  document: number;
  position: number;
}

class CsvReader implements LineReader {
  /** The lines of a record whose quote is still open. */
  private open: string[] = [];
  private openLine = 0;
  private sentence = '';
  private document = '';
  private position = -Infinity;

  constructor(
    private readonly out: Collector,
    private readonly table: Table,
    private readonly columns: Columns,
  ) {}

  line(text: string, start: number, end: number, line: number): void {
    const row = text.slice(start, end);
    if (line <= this.table.headerLine || (line === 1 && SEPARATOR_LINE.test(row))) return;
    if (this.open.length === 0) this.openLine = line;
    this.open.push(row);
    const cells =
      this.open.length === 1
        ? this.cellsOf(row)
        : csvCells(this.open.join('\n'), this.table.separator);
    if (cells && (this.open.length === 1 || this.isWholeRecord(cells))) {
      this.record(cells, this.openLine);
      this.open = [];
    } else if (cells || this.open.length >= MAX_RECORD_LINES) this.dropOpenQuote();
  }

  finish(): void {
    while (this.open.length > 0) this.dropOpenQuote();
    this.out.end();
  }

  /** Programs that know no quoting write the token `"` as it is. */
  private cellsOf(row: string): Cell[] | undefined {
    const { separator, width } = this.table;
    const cells = csvCells(row, separator);
    if (cells?.length === width) return cells;
    const bare = csvCells(row, separator, false)!;
    const hasBareQuote = separator === '\t' || bare[this.columns.word]?.value === '"';
    return bare.length === width && hasBareQuote ? bare : cells;
  }

  /**
   * Whether cells make one whole row. A note may run over several lines. Where a word does, two
   * stray quotes have met.
   */
  private isWholeRecord(cells: readonly Cell[]): boolean {
    const { word, tag } = this.columns;
    const isBroken = (index: number) => cells[index]?.value.includes('\n');
    return cells.length === this.table.width && !isBroken(word) && !isBroken(tag);
  }

  private dropOpenQuote(): void {
    const [first = '', ...rest] = this.open;
    const line = this.openLine;
    this.open = [];
    this.beginSentenceAt(csvCells(first, this.table.separator, false)!);
    this.out.failRow(line, first.indexOf('"') + 1, 'the quote is never closed');
    rest.forEach((row, index) => this.line(row, 0, row.length, line + index + 1));
  }

  private record(cells: readonly Cell[], line: number): void {
    const { out, columns } = this;
    const { width, names } = this.table;
    const repeatsHeader = names.length > 0 && names.every((name, at) => cells[at]?.value === name);
    if (repeatsHeader || cells.every(({ value }) => value === '')) {
      if (repeatsHeader || columns.sentence < 0) out.end();
      return;
    }
    this.beginSentenceAt(cells);
    if (cells.slice(width).some(({ value }) => value !== '')) {
      out.failRow(line, 1, `expected ${width} columns, but the row has ${cells.length}`);
      return;
    }
    const token = addRow(out, cells, columns, line);
    if (token && this.open.length > 1) delete token.places;
  }

  private beginSentenceAt(cells: readonly Cell[]): void {
    const { out, columns } = this;
    const document = cells[columns.document]?.value ?? '';
    const sentence = cells[columns.sentence]?.value.normalize('NFKC') ?? '';
    const position = parseInt(cells[columns.position]?.value ?? '');
    if (document !== '' && document !== this.document) {
      out.end();
      out.startsDocument = true;
      this.document = document;
    }
    if (sentence !== '' && sentence !== this.sentence) {
      out.end();
      this.sentence = sentence;
    }
    if (columns.sentence < 0 && position < this.position) out.end();
    this.position = position;
  }
}

/** Whether the first column numbers the tokens of each sentence. */
const countsTokens = ({ rows, width }: Table) =>
  width > 2 && rows.every(([id]) => /^\d+$/.test(id!));

/** Whether neither a column nor an empty row parts the sentences. */
function isOneRun(sample: readonly string[], table: Table, columns: Columns): boolean {
  const { rows, separator, headerLine } = table;
  const position = (at: number) => parseInt(rows[at]?.[columns.position] ?? '');
  if (columns.sentence >= 0 || rows.some((_, at) => position(at) < position(at - 1))) return false;
  const words = sample.slice(headerLine).map((line) => {
    const cells = csvCells(line, separator) ?? csvCells(line, separator, false)!;
    return cells.some(({ value }) => value) ? (cells[columns.word]?.value ?? '') : undefined;
  });
  return isUnparted(words);
}

function columnsOf(out: Collector, table: Table): Columns {
  const { rows, width, names } = table;
  const { layer, wordColumn } = out.options;
  const named = namedColumns(names);
  if (named.sentence < 0 && named.word !== 0 && numbersSentences(table)) named.sentence = 0;
  if (wordColumn !== undefined) named.word = columnIndex(out, wordColumn, width, names);
  if (named.position < 0 && named.sentence !== 0 && named.word !== 0 && countsTokens(table))
    named.position = 0;
  const afterSentence = named.sentence === 0 && width === 3 ? 1 : undefined;
  const guessed = guessRoles(rows, width, named.word < 0 ? afterSentence : named.word);
  if (guessed.word === named.sentence)
    out.refuse(table.headerLine || 1, 'the table has no column of words');
  let tag = named.tag >= 0 ? named.tag : guessed.tag;
  if (layer !== undefined) tag = columnIndex(out, layer, width, names);
  if (tag === named.sentence || (rows.length > 0 && rows.every((row) => !row[tag]))) tag = -1;
  if (share(rows, (row) => /^\[.*[, ]| .* .* /.test(row[tag] ?? '')) > 0.5) {
    out.refuse(
      table.headerLine + 1,
      'a row has many tags, but they fit no column of words or texts. Name that column "tokens" or "text"',
    );
  }
  checkRoles(out, rows, { word: guessed.word, tag }, table.headerLine + 1, named);
  return { ...named, word: guessed.word, tag };
}

const csvReader =
  (separators: readonly string[]): OpenReader =>
  (out, sample) => {
    const given = out.options.separator;
    const marks = given === undefined ? separators : [given];
    const ofSentences = surveySentenceRows(sample, marks);
    if (ofSentences) return sentenceRowReader(out, ofSentences);
    const table = surveyTable(sample, marks);
    const columns = columnsOf(out, table);
    const nameOf = (index: number) => table.names[index] || index + 1;
    out.detected.separator = table.separator;
    out.detected.wordColumn = nameOf(columns.word);
    if (columns.tag >= 0) out.detected.layer = nameOf(columns.tag);
    if (table.headerLine > 1) out.note(`header on line ${table.headerLine}`);
    if (isOneRun(sample, table, columns)) out.cutAtStops();
    return new CsvReader(out, table, columns);
  };

const csvWriter =
  (separator: string): OpenWriter =>
  ({ namesFiles }, sample) => {
    const scored = sample[0]?.tokens[0]?.p !== undefined;
    const row = (...values: string[]) => csvRow(values, separator);
    const fields = sample.flatMap(({ doc }) => [...(doc?.fields.keys() ?? [])]);
    const names = [...new Set([...(namesFiles ? ['file'] : []), ...fields])];
    const further = (sample[0]?.layers ?? []).flatMap(({ name }) => [name, `${name} p`]);
    const isOurs = (name: string) =>
      Object.entries(namedColumns([name])).some(([role, at]) => at >= 0 && role !== 'position');
    const heads = names.map((name) =>
      (isOurs(name) && !(namesFiles && name === 'file')) || name === 'p'
        ? `record ${name}`
        : onOneLine(name),
    );
    let count = 0;
    return {
      head: row(...heads, 'sentence', 'word', 'tag', ...(scored ? ['p'] : []), ...further),
      sentence({ tokens, doc, layers = [] }) {
        count++;
        const others = names.map((name) => onOneLine(plainValue(doc?.fields.get(name) ?? '')));
        const rows = tokens.map(({ text, tag = UNTAGGED, p }, at) =>
          row(
            ...others,
            `${count}`,
            asWord(text),
            onOneLine(tag),
            ...(scored ? [p?.toFixed(4) ?? ''] : []),
            ...layers.flatMap(({ tokens: own }) => [
              onOneLine(own[at]!.tag!),
              own[at]!.p?.toFixed(4) ?? '',
            ]),
          ),
        );
        return rows.join('');
      },
    };
  };

/**
 * Whether a separator occurs evenly on most lines. Running prose has commas too, but not in a like
 * number on line after line. Spares it a survey.
 */
function isOnMostLines(mark: string, lines: readonly string[]): boolean {
  const first = filledLines(lines).slice(0, 40);
  if (
    first.length < 10 ||
    first.some((line) => line.includes(`${mark}"`) || line.includes(`${mark}[`))
  )
    return first.some((line) => line.includes(mark));
  const counts = first.map((line) => line.split(mark).length).filter((count) => count > 1);
  const usual = commonest(counts);
  return counts.filter((count) => count === usual).length * 2 >= first.length;
}

/** The separator of a table of words or sentences. Tabs without a header make CoNLL columns. */
function findSeparator({ lines, separator, extension }: Sample): string | undefined {
  const isNamed = extension === 'csv' || extension === 'tsv';
  const marks =
    separator === undefined
      ? CSV_SEPARATORS.filter((mark) => isNamed || isOnMostLines(mark, lines))
      : [separator];
  if (marks.length === 0) return undefined;
  const ofSentences = surveySentenceRows(lines, marks);
  if (ofSentences) return ofSentences.separator;
  const table = surveyTable(lines, marks);
  const { headerLine, regularity, rows, width } = table;
  if (table.isNamed && (regularity >= 0.5 || rows.length === 0)) return table.separator;
  if (table.separator !== '\t') {
    const isPlain = extension === 'csv' && width <= 2 && headerLine === 0;
    return isPlain || holdsTaggedWords(table) ? table.separator : undefined;
  }
  const isQuoted = lines.some((line) => line.includes('""""') || /^".+"\t".+"$/.test(line));
  const isNumbered = numbersSentences(table) && !lines.slice(0, -1).includes('');
  const isSheet = isQuoted || isNumbered || headerLine > 0;
  return isSheet && (extension === 'tsv' || holdsTaggedWords(table)) ? '\t' : undefined;
}

const separatorOf = weaklyMemoised((sample: Sample) => ({ found: findSeparator(sample) }));

const spreadsheet = (separator: string, read: readonly string[]) =>
  ({
    recognises: (sample) => {
      const { found } = separatorOf(sample);
      return found !== undefined && (found === '\t') === (separator === '\t');
    },
    read: csvReader(read),
    write: csvWriter(separator),
    holds: ['fields'],
    holdsLayers: true,
    spell: (tag = UNTAGGED, _, findings) =>
      csvCell(onOneLine(tag), findings.separator ?? separator),
    showsProbability: true,
  }) satisfies Partial<Format>;

export const csv = {
  title: 'CSV',
  extension: '.csv',
  hint: 'For spreadsheets',
  ...spreadsheet(',', CSV_SEPARATORS),
} satisfies Format;

export const tsv = {
  title: 'TSV',
  extension: '.tsv',
  hint: 'For spreadsheets, with tabs',
  ...spreadsheet('\t', ['\t']),
} satisfies Format;
