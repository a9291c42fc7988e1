import { type Collector, quote } from '../collector';
import { UNTAGGED, type Sentence } from '../sentence';
import { isUnparted } from '../stops';
import { addRow, columnIndex, type Cell } from '../tables/columns';
import { cellsOf, DOCUMENT_START, STRUCTURE } from '../tables/conll-layout';
import { extraFinder, surveyColumns, withWholeLabel } from '../tables/conll-layout';
import { areLemmas, checkRoles, guessRoles, type Roles } from '../tables/roles';
import { areWords, familiarShare, looksTagged } from '../tag-shapes';
import { asWord, filledLines, onOneLine, share } from '../format';
import type { Format, LineReader, OpenReader, OpenWriter, Sample } from '../format';

/** The elements of a vertical file. */
const DOCUMENTS = /^(?:text|doc|document|article|file)$/i;
const SENTENCES = /^(?:s|sent|sentence|seg|u)$/i;
const PASSAGES = /^(?:p|paragraph|head|div|corpus|body)$/i;
/** WikiANN puts its language before each word. */
const LANGUAGE = /^[a-z]{2,3}(?:-[a-z]+)*:(?=.)/;
/** The Weibo corpus has a character and then its position in its word. */
const POSITIONED = /^(.)\d{1,2}$/u;
/** The ID of a multiword token or an empty node, as in CoNLL-U. */
const NO_WORD = /^\d+[-.]\d+$/;
const TAG_OF_SPACE = /^ .*(?<= )(?:O|[BIESM]-\S+) *$/;
const METADATA = /^# ?(?:[\w:.-]+(?: id)? = |new(?:doc|par)\b)/;

interface Layout extends Roles {
  separator: string;
  width: number;
  /** What stands before every word, and is no part of it. */
  prefix: string;
  /** Each character has its place in its word after it. */
  hasPositions: boolean;
  /** The first column numbers the words. */
  isNumbered: boolean;
  header?: string;
  findExtra: ReturnType<typeof extraFinder>;
}

function recognises({ lines, separator: given, extension }: Sample): boolean {
  // Paragraphs of prose are spared the survey.
  if (share(filledLines(lines), (line) => line.length > 200 && !line.includes('\t')) > 0.4)
    return false;
  const { separator, width, rows, regularity } = surveyColumns(lines, given);
  if (extension === 'tsv' && width <= 2) return true;
  if (width < 2 || width > 100 || !(regularity >= 0.6)) return false;
  const { word, tag } = guessRoles(rows, width);
  const pairs = rows.map((row) => [row[word] ?? '', row[tag] ?? ''] as const);
  // Settings are mostly comments.
  const remarks = lines.filter((line) => line.startsWith('#') && !METADATA.test(line));
  if (remarks.length > rows.length / 2) return familiarShare(pairs) >= 0.5;
  const isParted = lines.slice(0, -1).includes('');
  if (separator === ' ') {
    // A line or two of prose may well end in CD or a dash.
    if (rows.length < (width > 2 ? 3 : 2)) return rows.length === 2 && familiarShare(pairs) === 1;
    // Short lines of verse repeat their last words too, but have no sentences to part.
    return (regularity >= 0.9 || width <= 4) && looksTagged(pairs, isParted ? 6 : 100);
  }
  const isShort = ([text, label]: readonly [string, string]) =>
    text !== '' && text.split(' ').length <= 3 && !label.includes(' ');
  const areShort = share(pairs, isShort) >= 0.8 && areWords(pairs);
  const hasLemmas = rows[0]!.some((_, at) => at > word && areLemmas(rows, at, word));
  if (areShort && (width === 2 || isParted || hasLemmas)) return true;
  return (areShort || rows.length < 50 || familiarShare(pairs) > 0.5) && looksTagged(pairs);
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
    if (row === layout.header) return;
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
    const element = row.trimStart().startsWith('<') ? STRUCTURE.exec(row)?.[1] : undefined;
    if (element !== undefined && (layout.width > 1 || SENTENCES.test(element))) {
      this.structure(element, row);
      return;
    }
    if (row.startsWith('#') && this.isComment(row, cells)) {
      this.comments.push(row);
      return;
    }
    if (layout.isNumbered && NO_WORD.test(cells[0]!.value))
      return out.note('multiword tokens and empty nodes are left out');
    if (cells.length !== layout.width) cells = this.realigned(row, cells);
    const lacksTag = cells.length === layout.tag && layout.tag === layout.width - 1;
    // Where spaces part the columns, a token that is one leaves only its tag.
    const isSpace = cells.length === layout.width - 1 && TAG_OF_SPACE.test(row);
    const last = cells.length === layout.width && layout.tag === layout.width - 1 && cells.at(-1);
    const extraAt = last ? layout.findExtra(last.value) : undefined;
    if (isSpace) out.note('tokens of white space are left out');
    else if (last && extraAt) {
      const extra = last.value.slice(extraAt).trimStart();
      const cause = `${quote(extra)} is an extra column; expected ${layout.width}`;
      out.failRow(line, last.column + last.length - extra.length, cause);
    } else if (cells.length === layout.width || (lacksTag && layout.width === 2)) {
      addRow(
        out,
        layout.prefix || layout.hasPositions ? this.withBareWord(cells) : cells,
        layout,
        line,
      );
    } else
      out.failRow(line, 1, `expected ${layout.width} columns, but the line has ${cells.length}`);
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

  private structure(element: string, row: string): void {
    if ([DOCUMENTS, SENTENCES, PASSAGES].some((kind) => kind.test(element))) this.finish();
    else if (!/^(?:g$|[?!])/.test(element)) this.out.note(`<${element}> is not read`);
    if (DOCUMENTS.test(element) && !row.includes('</')) this.out.startsDocument = true;
  }

  private withBareWord(cells: Cell[]): Cell[] {
    const { word, prefix, hasPositions } = this.layout;
    const { value, column, length } = cells[word]!;
    const cut = value.startsWith(prefix) ? prefix.length : 0;
    const bare = (hasPositions ? POSITIONED.exec(value)?.[1] : undefined) ?? value.slice(cut);
    const shorter = length - value.length + bare.length;
    return cells.with(word, { value: bare, column: column + cut, length: shorter });
  }

  /**
   * Whether a row is a comment. `#launch` and `#` are words when they stand in a row like any
   * other.
   */
  private isComment(row: string, cells: readonly Cell[]): boolean {
    const { width, word, separator } = this.layout;
    if (this.out.isOpen) return false;
    if (separator === '\t' && cells.length === width && width > 1) return word > 0;
    return word > 0 || METADATA.test(row) || (cells.length !== width && /^#+\s/.test(row));
  }

  /** Forgives tabs doubled for alignment, and spaces typed for a tab. */
  private realigned(row: string, cells: Cell[]): Cell[] {
    const { width, separator } = this.layout;
    if (separator === ' ') return withWholeLabel(row, cells, width);
    const filled = cells.filter(({ value }) => value !== '');
    if (filled.length === width) return filled;
    const spaced = row.includes('\t') ? cells : cellsOf(row, ' ');
    return spaced.length === width ? spaced : cells;
  }
}

function isOneRun(sample: readonly string[], separator: string, word: number): boolean {
  if (sample.some((line) => SENTENCES.test(STRUCTURE.exec(line)?.[1] ?? ''))) return false;
  const rows = sample.filter((line) => !line.startsWith(DOCUMENT_START) && !METADATA.test(line));
  return isUnparted(
    rows.map((line) => (line.trim() ? (cellsOf(line, separator)[word]?.value ?? '') : undefined)),
  );
}

const read: OpenReader = (out, sample) => {
  const { layer, wordColumn } = out.options;
  const { separator, width, rows, header } = surveyColumns(sample, out.options.separator);
  if (header) out.note('the first line names the columns');
  const word = wordColumn === undefined ? undefined : columnIndex(out, wordColumn, width);
  const roles = guessRoles(rows, width, word);
  if (typeof layer === 'number' || (layer !== undefined && width > 2)) {
    roles.tag = columnIndex(out, layer, width);
  }
  Object.assign(out.detected, { separator, wordColumn: roles.word + 1 });
  if (roles.tag >= 0) out.detected.layer = roles.tag + 1;
  checkRoles(
    out,
    rows,
    roles,
    sample.findIndex((line) => line.includes(rows[0]?.[0] ?? '')) + 1 || 1,
  );
  const language = LANGUAGE.exec(rows[0]?.[roles.word] ?? '')?.[0] ?? '';
  const isShared = rows.length > 2 && rows.every((row) => row[roles.word]?.startsWith(language));
  const prefix = isShared ? language : '';
  if (prefix) out.note(`"${prefix}" before each word is taken off`);
  const findExtra = extraFinder(rows.flatMap((row) => row[roles.tag] ?? []));
  const words = rows.map((row) => row[roles.word] ?? '');
  const hasPositions =
    share(words, (each) => POSITIONED.test(each)) >= 0.95 &&
    share(words, (each) => /^\p{Lo}/u.test(each)) >= 0.5;
  if (hasPositions) out.note('the position after each character is taken off');
  const isNumbered = roles.word > 0 && share(rows, ([id]) => /^\d+$/.test(id!)) > 0.5;
  const layout = {
    ...roles,
    separator,
    width,
    prefix,
    hasPositions,
    isNumbered,
    header,
    findExtra,
  };
  const reader = new ConllReader(out, layout);
  if (isOneRun(sample, separator, roles.word)) out.cutAtStops(() => reader.finish());
  return reader;
};

function rowsOf({ tokens, conll: own, layers }: Sentence): string[] {
  return tokens.map(({ text, tag = UNTAGGED, fields }, at) => {
    const further = layers?.map((each) => `\t${onOneLine(each.tokens[at]!.tag!)}`).join('') ?? '';
    if (!own || !fields) return `${asWord(text)}\t${onOneLine(tag)}${further}`;
    const cells = [...fields];
    cells[own.tagColumn - 1] = tag;
    return cells.map(onOneLine).join('\t') + further;
  });
}

const write: OpenWriter = () => ({
  sentence(sentence) {
    const comments = sentence.conll?.comments ?? [];
    const marksDocument = sentence.conll && sentence.startsDocument && comments.length === 0;
    const filler = '\tO'.repeat(Math.max(1, (sentence.tokens[0]?.fields?.length ?? 2) - 1));
    const head = marksDocument ? [DOCUMENT_START + filler, ''] : comments;
    return `${[...head, ...rowsOf(sentence)].join('\n')}\n\n`;
  },
});

export const conll = {
  title: 'CoNLL columns',
  extension: '.conll',
  hint: 'A word and its tag on each line',
  extensions: ['conll', 'iob', 'iob2', 'bio', 'vrt', 'vert'],
  recognises,
  read,
  write,
  writesApart: true,
  holdsLayers: true,
  spell: (tag = UNTAGGED, _, { separator = '\t' }) =>
    separator === ' ' && /^[BI]-/.test(tag)
      ? onOneLine(tag)
      : onOneLine(tag).replaceAll(separator, '_'),
} satisfies Format;
