import type { Doc } from '../document/doc';
import { proseSentences, ProseStream, type Syntax } from '../text/prose';
import type { Batch, Collector } from './collector';
import { areSpans, docOfTokens } from './docs';
import type { LineReader } from './format';
import { checkFileSize, MAX_LINE_LENGTH, MAX_SENTENCE_TOKENS } from './limits';
import type { Sentence, Token } from './sentence';

/** Takes a file's text in pieces that are cut anywhere, and returns the finished sentences. */
export type Feed = (piece: string, last: boolean, how?: FeedOptions) => Batch;

export interface FeedOptions {
  /** The piece's sentences are not wanted, so prose is not cut into them. */
  skims?: boolean;
  /** The piece ends a line, and whoever sends it may be waiting for an answer. */
  isPaused?: boolean;
}

/** Normalises line ends. `\r\r\n` is what Windows makes of a program's own `\r\n`. */
export const withUnixLineEnds = (text: string) =>
  text.includes('\r') ? text.replace(/\r(?:\r?\n)?/g, '\n') : text;

export function lineFeed(out: Collector, reader: LineReader): Feed {
  let unfinished = '';
  let returns = '';
  let line = 1;
  const checkLength = (length: number) => {
    if (length > MAX_LINE_LENGTH) {
      out.refuse(line, `the line is longer than the limit of ${MAX_LINE_LENGTH} characters`);
    }
  };
  const readLines = (text: string, from: number, to: number) => {
    for (let start = from, end; start < to; start = end + 1, line++) {
      end = text.indexOf('\n', start);
      if (end < 0) end = to;
      checkLength(end - start);
      reader.line(text, start, end, line);
    }
    reader.pause?.();
  };
  return (piece, last) => {
    const raw = returns + piece;
    // A line feed in the next piece may belong to these.
    returns = last ? '' : raw.endsWith('\r\r') ? '\r\r' : raw.endsWith('\r') ? '\r' : '';
    const text = withUnixLineEnds(raw.slice(0, raw.length - returns.length));
    const firstEnd = text.indexOf('\n') + 1;
    const lastEnd = text.lastIndexOf('\n') + 1;
    if (firstEnd > 0) {
      // The line that straddles two pieces is joined alone, to spare a copy of the whole piece.
      if (unfinished)
        readLines(unfinished + text.slice(0, firstEnd), 0, unfinished.length + firstEnd);
      readLines(text, unfinished ? firstEnd : 0, lastEnd);
      unfinished = '';
    }
    unfinished += text.slice(lastEnd);
    checkLength(unfinished.length);
    if (last) {
      // Old DOS programs end a file with Ctrl-Z.
      readLines(unfinished, 0, unfinished === '\x1A' ? 0 : unfinished.length);
      reader.finish();
    }
    const batch = out.take();
    const isSpans =
      out.detected.scheme !== 'none' || (out.tokenRecords.size > 0 && areSpans(batch.sentences));
    for (const [sentence, { fields, marks }] of out.tokenRecords)
      out.document(docOfTokens(sentence, isSpans, fields, marks), [sentence]);
    out.tokenRecords.clear();
    return batch;
  };
}

const DAMAGED = 'bytes that are not valid in the encoding were read as U+FFFD';

const batchOf = (sentences: Token[][], file: string, first: boolean): Batch => ({
  sentences: sentences.map((tokens, index) =>
    first && index === 0 ? { tokens, file, startsDocument: true } : { tokens, file },
  ),
  problems: [],
  skipped: 0,
});

/** Gives the tokens of a text that arrives in pieces their lines and columns. */
class LineFinder {
  private length = 0;
  private endsWithReturn = false;
  private line = 1;
  /** The offsets at which the pending lines start. */
  private starts = [0];

  place(piece: string, tokens: readonly Token[]): void {
    const { starts } = this;
    if (this.endsWithReturn && piece.startsWith('\n')) starts.pop();
    for (const { 0: end, index } of piece.matchAll(/\r\n?|\n/g))
      starts.push(this.length + index + end.length);
    this.length += piece.length;
    if (piece) this.endsWithReturn = piece.endsWith('\r');
    let at = 0;
    for (const token of tokens) {
      while ((starts[at + 1] ?? Infinity) <= token.start!) at++;
      [token.line, token.column] = [this.line + at, token.start! - starts[at]! + 1];
    }
    this.line += at;
    this.starts = starts.slice(at);
  }
}

/** Whether a text ends with a blank line, or with a line that ends as a sentence does. */
export const endsSentence = (text: string): boolean =>
  /(?:^|\n)\s*\n$|(?<!\b\p{Lu}\p{Ll}{0,3})[.!?。！？]['"’”)]*\s*\n$|[!?]\s*\n$/u.test(
    text.slice(-100),
  );

/** Gives prose as one document, or one for each line where those are its texts. */
export function wholeProseFeed(out: Collector, syntax: Syntax): Feed {
  const { file, name, cutter } = out.options;
  const isByLine = typeof syntax === 'object' && syntax.records === 'lines';
  let pending = '';
  return (piece, last, { skims } = {}) => {
    pending += piece;
    checkFileSize(file, pending.length);
    const whole = pending.slice(0, last ? undefined : isByLine ? pending.lastIndexOf('\n') + 1 : 0);
    pending = pending.slice(whole.length);
    const texts =
      skims || !whole
        ? []
        : isByLine
          ? whole.split(/\r\n?|\n/).filter((line) => line.trim())
          : [whole];
    const sentences = texts.flatMap((text) => {
      const words = proseSentences(text, syntax, cutter);
      const doc: Doc = {
        text,
        sentences: [],
        annotations: [],
        fields: new Map(),
        file,
        ...(!isByLine && { name }),
      };
      return words.map((tokens, at): Sentence => ({ tokens, file, doc, startsDocument: at === 0 }));
    });
    if (out.damaged) out.note(DAMAGED);
    return { sentences, problems: [], skipped: 0 };
  };
}

export function proseFeed(out: Collector, syntax: Syntax): Feed {
  const stream = new ProseStream(syntax, out.options.cutter);
  const lines = out.options.locate ? new LineFinder() : undefined;
  let first = true;
  const isByLine = typeof syntax === 'object' && syntax.records === 'lines';
  return (piece, last, { skims = false, isPaused } = {}) => {
    // Only a sentence shows that the document has begun.
    stream.skims = skims && !first;
    const isWhole = last || (isPaused && (isByLine || endsSentence(piece)));
    const sentences = isWhole ? stream.push(piece).concat(stream.end()) : stream.push(piece);
    lines?.place(piece, sentences.flat());
    const batch = batchOf(sentences, out.options.file, first);
    first &&= sentences.length === 0;
    if (out.damaged) out.note(DAMAGED);
    return batch;
  };
}

/** Reads a document as one sequence whose tokens are its lines. */
export function documentFeed(out: Collector): Feed {
  let text = '';
  return (piece, last) => {
    text += piece;
    if (text.length > MAX_LINE_LENGTH) {
      out.refuse(1, `a document of lines is limited to ${MAX_LINE_LENGTH} characters`);
    }
    const tokens: Token[] = [];
    for (const { 0: ended, index: start } of last ? text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g) : []) {
      const row = ended.replace(/[\r\n]+$/, '');
      if (ended)
        tokens.push({
          text: row,
          line: tokens.length + 1,
          column: 1,
          start,
          end: start + row.length,
        });
      if (tokens.length > MAX_SENTENCE_TOKENS) {
        out.refuse(tokens.length, `a document is limited to ${MAX_SENTENCE_TOKENS} lines`);
      }
    }
    return batchOf(tokens.length > 0 ? [tokens] : [], out.options.file, true);
  };
}
