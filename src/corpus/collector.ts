import { InputError, type Problem } from '../base/problem';
import { shortened } from '../base/shortened';
import type { Doc } from '../document/doc';
import { isPrefixed, opensSpan, OUTSIDE } from '../document/iob';
import { lose, type Losses } from './losses';
import { MAX_PROBLEMS, MAX_SENTENCE_TOKENS, MAX_TAG_LENGTH, MAX_WORD_LENGTH } from './limits';
import { type Findings, type ReaderOptions, UnknownFormatError } from './reading';
import { adviceOn, detectScheme, fitsScheme, toIob2, type Scheme } from './schemes';
import { UNTAGGED, type Sentence, type Token, type TokenMarks } from './sentence';
import { Stops } from './stops';
import { detectSpelling, usualTag } from './tag-spelling';

export interface Batch {
  sentences: Sentence[];
  problems: Problem[];
  /** Sentences left out because of a problem. */
  skipped: number;
  /** What the tags do not say, of sentences that have no `doc` to hold it. */
  losses?: Losses;
}

/** Bounds the table of tags when a column of words is read as tags. */
const SHARED_TAGS = 20_000;
/** Parts the tags of nested spans in one cell, as in `I-ORG|B-LOC`. */
const STACKED = /[#|+;,](?=[BIESLU]-\p{L}|O(?:$|[#|]))/u;

/** Where a format's reader puts tokens and problems. Holds the rules that all formats share. */
export class Collector {
  /** Set once the decoder has met bytes that it could not read. */
  damaged = false;
  /** Set by a reader when the next sentence is the first of a document. */
  startsDocument = false;
  /** Sentences that are records of their own. Their `doc` has to wait until their tags are IOB2. */
  readonly tokenRecords = new Map<Sentence, { fields: Doc['fields']; marks?: TokenMarks }>();
  private tokens: Token[] = [];
  private failed = false;
  private batch: Batch = { sentences: [], problems: [], skipped: 0 };
  private problemCount = 0;
  private scheme: Scheme | undefined;
  private cutting: { stops: Stops; end: () => void } | undefined;
  /** Tokens share one string for each tag. */
  private readonly tags = new Map<string, { tag: string; count: number }>();

  constructor(
    readonly options: ReaderOptions,
    readonly detected: Findings,
  ) {
    this.scheme = options.scheme;
  }

  /** Whether a sentence has been begun. */
  get isOpen(): boolean {
    return this.tokens.length > 0 || this.failed;
  }

  /** Makes `end` be called after each final stop, for a file without sentence delimiters. */
  cutAtStops(end: () => void = () => this.end()): void {
    this.cutting = { stops: new Stops(), end };
    this.detected.isUnparted = true;
  }

  add(text: string, tag: string | undefined, line: number, column: number): Token {
    if (this.cutting?.stops.startsSentence(text, tag) && this.isOpen) {
      this.note('nothing parts the sentences, so they end at their stops');
      this.cutting.end();
    }
    const token: Token =
      tag === undefined || tag === UNTAGGED
        ? { text, line, column }
        : { text, tag: this.shared(tag, line, column), line, column };
    if (text.length > MAX_WORD_LENGTH) {
      this.fail(line, column, `the word is longer than the limit of ${MAX_WORD_LENGTH} characters`);
    } else if (this.damaged && (text.includes('\uFFFD') || tag?.includes('\uFFFD'))) {
      this.fail(line, column, `${quote(text)} has bytes that are not valid in the file's encoding`);
    }
    if (this.tokens.push(token) > MAX_SENTENCE_TOKENS) {
      this.refuse(line, `the sentence is longer than the limit of ${MAX_SENTENCE_TOKENS} tokens`);
    }
    return token;
  }

  /** Reports a problem that costs the present sentence. */
  fail(line: number, column: number, cause: string): void {
    this.leaveOut();
    this.report(line, column, cause);
  }

  /**
   * Reports a bad row. In a file without sentence delimiters only that row is lost, and otherwise
   * its sentence.
   */
  failRow(line: number, column: number, cause: string): void {
    if (!this.cutting) this.leaveOut();
    this.report(line, column, cause);
  }

  leaveOut(): void {
    this.failed = true;
  }

  /** Reports a problem that costs no sentence. */
  report(line: number, column: number, cause: string): void {
    const problem = { file: this.options.file, line, column, cause };
    if (this.options.strict) throw new InputError(problem);
    if (this.problemCount++ < MAX_PROBLEMS) this.batch.problems.push(problem);
  }

  /** Reports what is read all the same. */
  warn(line: number, column: number, cause: string): void {
    const problem = { file: this.options.file, line, column, cause, isWarning: true };
    if (this.problemCount++ < MAX_PROBLEMS) this.batch.problems.push(problem);
  }

  /** Gives up on the file. */
  refuse(line: number, cause: string): never {
    throw new InputError({ file: this.options.file, line, column: 1, cause });
  }

  /** Gives up on a file that would be misread. `cause` says what was seen, and which option helps. */
  doubt(line: number, cause: string): void {
    const { file, trusting } = this.options;
    if (!trusting) throw new UnknownFormatError({ file, line, column: 1, cause });
  }

  note(text: string): void {
    if (!this.detected.notes.includes(text)) this.detected.notes.push(text);
  }

  /** Ends the present sentence, and returns it unless it is empty or left out. */
  end(): Sentence | undefined {
    if (!this.isOpen) return undefined;
    const { tokens, failed } = this;
    this.tokens = [];
    this.failed = false;
    if (failed) {
      this.batch.skipped++;
      return undefined;
    }
    const sentence: Sentence = { tokens, file: this.options.file };
    if (this.startsDocument) sentence.startsDocument = true;
    this.startsDocument = false;
    this.batch.sentences.push(sentence);
    return sentence;
  }

  get skipped(): number {
    return this.batch.skipped;
  }

  get losses(): Losses {
    return (this.batch.losses ??= {});
  }

  /** Gives a document the sentences that have just ended. One that `isDamaged` may have lost all. */
  document(read: Doc, sentences: readonly Sentence[], isDamaged = false): void {
    const { file } = this.options;
    const doc = { ...read, file };
    if (sentences.length === 0 && !isDamaged) this.batch.sentences.push({ tokens: [], file, doc });
    sentences.forEach((sentence, at) => Object.assign(sentence, { doc, startsDocument: at === 0 }));
  }

  /** Hands over the sentences that have ended since the last call, with span tags as IOB2. */
  take(): Batch {
    const { batch } = this;
    const counts = this.respell(batch.sentences);
    if (this.scheme === undefined) {
      this.scheme = detectScheme(batch.sentences, counts);
      const advice = this.scheme === 'none' ? adviceOn(counts) : undefined;
      if (advice) this.note(advice);
    }
    const scheme = (this.detected.scheme = this.scheme ?? 'none');
    if (scheme !== 'none') {
      const read = batch.sentences.length;
      const misfits = new Set([...counts.keys()].filter((tag) => !fitsScheme(tag, scheme)));
      batch.sentences = batch.sentences.filter(({ tokens }) => this.toIob2(tokens, misfits));
      for (const { conllu } of batch.sentences) if (conllu) conllu.scheme = scheme;
      batch.skipped += read - batch.sentences.length;
      batch.problems.sort((a, b) => a.line - b.line);
    }
    this.batch = { sentences: [], problems: [], skipped: 0 };
    return batch;
  }

  /** Gives span tags their usual spelling, and returns how often each tag has occurred so far. */
  private respell(sentences: readonly Sentence[]): Map<string, number> {
    const { detected, scheme } = this;
    const written = new Map([...this.tags.values()].map(({ tag, count }) => [tag, count]));
    if (scheme === 'none') return written;
    const spelling = (detected.spelling ??= detectSpelling(written, scheme === 'io'));
    if (!spelling) return written;
    const usual = new Map([...written.keys()].map((tag) => [tag, usualTag(tag, spelling)]));
    for (const { tokens } of sentences)
      for (const token of tokens) token.tag &&= usual.get(token.tag) ?? token.tag;
    const counts = new Map<string, number>();
    for (const [tag, name] of usual) counts.set(name, (counts.get(name) ?? 0) + written.get(tag)!);
    return counts;
  }

  private toIob2(tokens: Token[], misfits: ReadonlySet<string | undefined>): boolean {
    const { scheme } = this.detected;
    const misfit = misfits.size > 0 && tokens.find(({ tag }) => misfits.has(tag));
    if (misfit) {
      const cause = `the tag ${quote(misfit.tag!)} does not fit the file's span scheme, ${scheme}`;
      this.report(misfit.line!, misfit.places?.tag?.column ?? misfit.column!, cause);
      if (!this.cutting) return false;
      delete misfit.tag;
      return this.toIob2(tokens, misfits);
    }
    const written = tokens.map(({ tag }) => tag);
    toIob2(written, scheme).forEach((tag, index) => {
      if (tag === written[index]) return;
      if (this.options.lint && scheme === 'iob2') this.warnOfStray(tokens[index]!, tag!);
      tokens[index]!.tag = tag;
    });
    return true;
  }

  private warnOfStray({ tag = '', line = 1, column = 1, places }: Token, readAs: string): void {
    if (!tag.startsWith('I')) return;
    const cause = `${quote(tag)} continues no span, and is read as ${readAs}`;
    this.warn(line, places?.tag?.column ?? column, cause);
  }

  private shared(written: string, line: number, column: number): string {
    const known = this.tags.get(written);
    if (known) {
      known.count++;
      return known.tag;
    }
    const { labels } = this.options;
    if (labels && /^\d+$/.test(written)) {
      const label = labels[Number(written)];
      if (label === undefined) this.fail(line, column, `no label is given for the tag ${written}`);
      else if (!/^\d+$/.test(label)) return this.shared(label, line, column);
      return label ?? written;
    }
    const stack = this.scheme === 'none' ? [] : written.split(STACKED);
    const [outer = OUTSIDE, ...inner] = stack.filter((tag) => tag !== OUTSIDE);
    if (stack.length > 1 && (outer === OUTSIDE || isPrefixed(outer))) {
      lose(this.losses, 'nested', inner.filter(opensSpan).length);
      return this.shared(outer, line, column);
    }
    if (written.length > MAX_TAG_LENGTH) {
      this.fail(line, column, `the tag is longer than the limit of ${MAX_TAG_LENGTH} characters`);
    } else if (this.tags.size < SHARED_TAGS) this.tags.set(written, { tag: written, count: 1 });
    return written;
  }
}

/** A user's text for a message: short, on one line, and without control characters. */
export function quote(text: string): string {
  return JSON.stringify(shortened(text, 40));
}
