import { quote, type Collector } from '../collector';
import { UNTAGGED } from '../sentence';
import { hasCompounds, isBracket, isComment, lineLayoutOf, looksSlashed } from '../slash-layout';
import { partsOf, PENN_RULE, slashedRows } from '../slash-layout';
import { isUnparted } from '../stops';
import { columnIndex } from '../tables/columns';
import { CSV_SEPARATORS } from '../tables/csv-cells';
import { guessRoles } from '../tables/roles';
import { onOneLine } from '../format';
import type { Format, LineReader, OpenReader, OpenWriter, Sample } from '../format';

const BACKSLASH = 92;
const PENN_CLOSERS = new Set(["''", "'", ')', '-RRB-']);
/** `U. S.` and `. . .` are single tokens in corpora such as MASC. */
const INITIAL_OR_DOTS = /^\p{Lu}?\.+$/u;

const isSpace = (code: number) => code === 32 || (code >= 9 && code <= 12);

interface Layout {
  separator: string;
  lines: ReturnType<typeof lineLayoutOf>;
  /** How many parts follow a word, and which of them is the tag, from 1. */
  parts: number;
  tag: number;
  hasCompounds: boolean;
}

class SlashReader implements LineReader {
  private readonly separator: string;
  private readonly separatorCode: number;
  private readonly penn: boolean;
  /** In a Penn file: whether the sentence has had its full stop. */
  private stopped = false;

  constructor(
    private readonly out: Collector,
    private readonly layout: Layout,
  ) {
    this.separator = layout.separator;
    this.separatorCode = layout.separator.charCodeAt(0);
    this.penn = layout.lines === 'penn';
  }

  line(text: string, start: number, end: number, line: number): void {
    if (this.penn && PENN_RULE.test(text.slice(start, end))) {
      this.finish();
      return;
    }
    if (text[start] === '#' && isComment(text.slice(start, end), this.separator)) return;
    /** Where untagged pieces began that may yet turn out to be the start of a word. */
    let held = -1;
    for (let at = start; at < end; at++) {
      if (isSpace(text.charCodeAt(at))) continue;
      const from = at;
      let split = -1;
      let escapedSplit = -1;
      let escapes = false;
      for (let code; at < end && !isSpace((code = text.charCodeAt(at))); at++) {
        if (code === BACKSLASH) {
          escapes = true;
          if (at + 1 < end && text.charCodeAt(++at) === this.separatorCode) escapedSplit = at;
        } else if (code === this.separatorCode) {
          // A separator that ends the piece is the tag itself, as in `word__`.
          if (at + 1 < end && !isSpace(text.charCodeAt(at + 1))) split = at;
          else if (split !== at - 1) split = at;
        }
      }
      // `\/SYM` is a backslash that nobody escaped.
      if (split < 0) split = escapedSplit;
      const isPlain = this.layout.parts === 1 && !this.layout.hasCompounds;
      if (!isPlain && this.parted(text.slice(from, at), line, from - start + 1)) continue;
      if (isPlain && split > from && split < at - 1) {
        const joins = held >= 0 && INITIAL_OR_DOTS.test(text.slice(from, split));
        if (held >= 0 && !joins) this.reject(text.slice(held, from).trim(), line, held - start + 1);
        this.token(text, joins ? held : from, split, at, escapes, line, start);
        held = -1;
        continue;
      }
      const piece = text.slice(from, at);
      if (INITIAL_OR_DOTS.test(piece)) held = held < 0 ? from : held;
      else if (!(this.penn && isBracket(piece)) && piece.trim() !== '') {
        this.reject(piece, line, from - start + 1);
      }
    }
    if (held >= 0) this.reject(text.slice(held, end).trim(), line, held - start + 1);
    const isBlank = this.layout.lines !== 'sentences' && text.slice(start, end).trim() === '';
    if (this.layout.lines === 'sentences' || (isBlank && (this.stopped || !this.penn)))
      this.finish();
  }

  finish(): void {
    this.out.end();
    this.stopped = false;
  }

  private token(
    text: string,
    from: number,
    split: number,
    to: number,
    escapes: boolean,
    line: number,
    lineStart: number,
  ): void {
    let word = text.slice(from, split);
    let tag = text.slice(split + 1, to);
    if (escapes) {
      word = unescape(word, this.separator);
      tag = unescape(tag, this.separator);
    }
    if (this.penn) {
      if (this.stopped && !PENN_CLOSERS.has(tag)) this.finish();
      this.stopped ||= tag === '.';
    }
    const column = from - lineStart + 1;
    const token = this.out.add(word, tag, line, column);
    if (this.out.options.locate) {
      token.places = {
        word: { line, column, length: split - from },
        tag: { line, column: split - lineStart + 2, length: to - split - 1 },
      };
    }
  }

  /** Adds a token that has several parts, or may open or close a compound. False if it lacks a part. */
  private parted(written: string, line: number, start: number): boolean {
    const { out, separator, layout } = this;
    const opens = layout.hasCompounds && /^\[[^/]/.test(written) ? 1 : 0;
    const piece = layout.hasCompounds
      ? written.slice(opens).replace(/(?<=\/\w+)\]\/?\w+$/, '')
      : written;
    const parts = partsOf(piece, separator, layout.parts);
    if (!parts) return false;
    const fields = parts.map((part) => unescape(part, separator));
    const column = start + opens;
    const token = out.add(fields[0]!, fields[layout.tag], line, column);
    if (out.options.fields && layout.parts > 1) token.fields = fields;
    if (!out.options.locate) return true;
    const before = parts.slice(0, layout.tag).join(separator).length + 1;
    token.places = {
      word: { line, column, length: parts[0]!.length },
      tag: { line, column: column + before, length: parts[layout.tag]!.length },
    };
    return true;
  }

  private reject(piece: string, line: number, column: number): void {
    if (this.stopped) this.finish();
    const missing = piece.length > 1 && piece.lastIndexOf(this.separator) === 0 ? 'word' : 'tag';
    const cause = `${quote(piece)} has no ${missing}; expected word${`${this.separator}TAG`.repeat(this.layout.parts)}`;
    this.out.failRow(line, column, cause);
  }
}

/** Backslashes escape only before a space, a star, the separator or the end: `C:\dir` is safe. */
function replaceBackslashes(
  text: string,
  separator: string,
  by: (count: number) => number,
): string {
  return text.replace(/\\+/g, (run, at: number) => {
    const next = text.charAt(at + run.length);
    if (next === '' && run.length === 1) return '\\'.repeat(Math.max(1, by(1)));
    return ` *${separator}`.includes(next) ? '\\'.repeat(by(run.length)) : run;
  });
}

const unescape = (text: string, separator: string) =>
  replaceBackslashes(text, separator, (count) => count >> 1);

function escapeWord(word: string, separator: string): string {
  if (!/[\s\\]/.test(word)) return word;
  const flat = onOneLine(word).replace(/[\v\f]/g, ' ');
  return replaceBackslashes(flat, separator, (count) => count * 2).replaceAll(' ', '\\ ');
}

export function slashTag(tag: string | undefined, separator: string): string {
  if (tag === undefined) return UNTAGGED;
  const escaped = escapeWord(tag, separator);
  return tag.includes(separator) ? escaped.replaceAll(separator, `\\${separator}`) : escaped;
}

const slashReader =
  (usual: string): OpenReader =>
  (out, sample) => {
    const { options, detected } = out;
    const isBarred = usual === '/' && !looksSlashed(sample, usual) && looksSlashed(sample, '|');
    const separator = (detected.separator = options.separator ?? (isBarred ? '|' : usual));
    const rows = slashedRows(sample, separator);
    const width = rows[0]?.length ?? 2;
    let tag = 1;
    if (width > 2) {
      const { layer } = options;
      tag =
        typeof layer === 'number' ? columnIndex(out, layer, width) : guessRoles(rows, width, 0).tag;
      Object.assign(detected, { layer: tag + 1, wordColumn: 1 });
    }
    const lines = lineLayoutOf(sample, separator);
    const layout: Layout = {
      separator,
      lines,
      parts: width - 1,
      tag,
      hasCompounds: hasCompounds(sample),
    };
    if (lines === 'penn') out.note('Penn layout, with sentences over several lines');
    if (lines === 'tokens') out.note('a token to a line');
    if (layout.hasCompounds) out.note('the brackets around compounds are not read');
    const wordOf = (line: string) =>
      partsOf(line.trim(), separator, layout.parts)?.[0] ?? (line.trim() || undefined);
    if (lines === 'tokens' && isUnparted(sample.map(wordOf))) out.cutAtStops();
    return new SlashReader(out, layout);
  };

const slashWriter =
  (separator: string): OpenWriter =>
  () => ({
    sentence: ({ tokens }) =>
      tokens
        .map(
          ({ text, tag }) =>
            escapeWord(text || '_', separator) + separator + slashTag(tag, separator),
        )
        .join(' ') + '\n',
  });

/** `word,TAG` alone on each line is a table; several to a line are in the manner of word/TAG. */
const isTable = (separator: string, lines: readonly string[]) =>
  separator === '\t' ||
  (CSV_SEPARATORS.includes(separator) &&
    lines.filter((line) => line.trim().includes(' ')).length * 2 < lines.filter(Boolean).length);

const slashed = (separator: string, marksOf: (sample: Sample) => string[]) =>
  ({
    extension: '.txt',
    hint: `The${separator}DET dog${separator}NOUN`,
    recognises: (sample) =>
      marksOf(sample).some(
        (mark) => !isTable(mark, sample.lines) && looksSlashed(sample.lines, mark),
      ),
    read: slashReader(separator),
    write: slashWriter(separator),
    writesApart: true,
    spell: (tag, _, findings) => slashTag(tag, findings.separator ?? separator),
  }) satisfies Partial<Format>;

export const slash = {
  title: 'word/TAG',
  extensions: ['pos'],
  ...slashed('/', ({ separator }) =>
    separator === '_' ? [] : separator ? [separator] : ['/', '|'],
  ),
} satisfies Format;

export const underscore = { title: 'word_TAG', ...slashed('_', () => ['_']) } satisfies Format;
