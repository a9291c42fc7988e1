import { quote, type Collector } from '../collector';
import { UNTAGGED } from '../sentence';
import { looksTagged } from '../tag-shapes';
import { onOneLine, share, type LineReader, type OpenReader, type OpenWriter } from './format';

const BACKSLASH = 92;
const SAMPLE_PIECES = 200;
/** The lines that part paragraphs in the Penn Treebank's .pos files, and its copyright box. */
export const PENN_RULE = /^\s*(?:={10,}\s*$|\*x\*)/;
const PENN_CHUNK = /^\s*\[ \S.* \]\s*$/;
const PENN_CLOSERS = new Set(["''", "'", ')', '-RRB-']);
/** `U. S.` and `. . .` are single tokens in corpora such as MASC. */
const INITIAL_OR_DOTS = /^\p{Lu}?\.+$/u;

/** Letters, but not those of `and/or`, `he/she` and `yes/no`. */
const TAG_NAME = /^(?!(?:or|she|her|no|off|out)$)\p{L}[\p{L}\p{M}$-]*$/u;

const isSpace = (code: number) => code === 32 || (code >= 9 && code <= 12);
const isBracket = (piece: string) => piece === '[' || piece === ']';

export function looksSlashed(sample: readonly string[], separator: string): boolean {
  const pieces: string[] = [];
  let lineCount = 0;
  for (const line of sample) {
    if (pieces.length >= SAMPLE_PIECES) break;
    if (line.trim() === '' || PENN_RULE.test(line) || isComment(line, separator)) continue;
    lineCount++;
    pieces.push(
      ...line.split(/[ \t]+/, SAMPLE_PIECES).filter((piece) => piece && !isBracket(piece)),
    );
  }
  const pairs = pieces.flatMap((piece) => {
    const at = piece.lastIndexOf(separator, piece.length - 2);
    return at > 0 ? [[piece.slice(0, at), piece.slice(at + 1)] as const] : [];
  });
  if (pairs.length <= pieces.length * 0.55) return false;
  // Prose does not run to three pairs in a row, whatever their second halves are.
  const isRun = pairs.length === pieces.length && pairs.length >= 3 * lineCount;
  const isName = ([word, tag]: readonly [string, string]) =>
    separator === '/' && TAG_NAME.test(tag) && !word.includes('/');
  return (isRun && share(pairs, isName) >= 0.75) || looksTagged(pairs);
}

const isComment = (line: string, separator: string) =>
  line.startsWith('# ') && !line.trimEnd().split(' ').at(-1)?.includes(separator);

class SlashReader implements LineReader {
  private readonly separatorCode: number;
  /** In a Penn file: whether the sentence has had its full stop. */
  private stopped = false;

  constructor(
    private readonly out: Collector,
    private readonly separator: string,
    private readonly penn: boolean,
  ) {
    this.separatorCode = separator.charCodeAt(0);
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
      if (split > from && split < at - 1) {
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
    if (!this.penn || (this.stopped && start === end)) this.finish();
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

  private reject(piece: string, line: number, column: number): void {
    if (this.stopped) this.finish();
    const missing = piece.length > 1 && piece.lastIndexOf(this.separator) === 0 ? 'word' : 'tag';
    const cause = `${quote(piece)} has no ${missing}; expected word${this.separator}TAG`;
    this.out.fail(line, column, cause);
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

export const isPennLayout = (sample: readonly string[]) =>
  sample.some((line) => PENN_RULE.test(line) || PENN_CHUNK.test(line));

export const slashReader =
  (usualSeparator: string): OpenReader =>
  (out, sample) => {
    const separator = (out.detected.separator = out.options.separator ?? usualSeparator);
    const penn = isPennLayout(sample);
    if (penn) out.note('Penn layout, with sentences over several lines');
    return new SlashReader(out, separator, penn);
  };

export const slashWriter =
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
