import { BLANK, graphemeBoundary, skip, skipBack } from '../characters';
import { MAX_TOKEN_LENGTH } from '../limits';
import { PADDING, type ProseBlock } from './block';
import type { Range } from '../../base/range';

const BLANK_LINE = /\n[ \t\r]*\n/g;

const byStart = (a: { start: number }, b: { start: number }) => a.start - b.start;

/** The stretches of text[start, end) between blank lines. */
export function paragraphsOf(text: string, start = 0, end = text.length): Range[] {
  const paragraphs: Range[] = [];
  let from = start;
  const stretch = text.slice(0, end);
  BLANK_LINE.lastIndex = start;
  while (BLANK_LINE.test(stretch)) {
    paragraphs.push({ start: from, end: BLANK_LINE.lastIndex });
    from = BLANK_LINE.lastIndex;
  }
  paragraphs.push({ start: from, end });
  return paragraphs;
}

/** A piece of a document whose markup is being masked. No edit changes its length. */
export class Draft {
  private current: string;
  /** Replacements that `current` still lacks. Of two that overlap, the earlier start wins. */
  private edits: { start: number; replacement: string }[] = [];
  private readonly hidden: Range[] = [];
  private readonly breaks: number[] = [];
  private padded = false;

  constructor(source: string) {
    this.current = source;
  }

  get text(): string {
    if (this.edits.length === 0) return this.current;
    let text = '';
    for (const { start, replacement } of this.edits.sort(byStart)) {
      if (start > text.length) text += this.current.slice(text.length, start);
      text += replacement.slice(text.length - start);
    }
    this.edits = [];
    return (this.current = text + this.current.slice(text.length));
  }

  /** Replaces markup with spaces. */
  blank(start: number, end: number): void {
    if (start < end) this.edits.push({ start, replacement: ' '.repeat(end - start) });
  }

  /** Replaces an escape by the characters that it stands for. */
  decode(start: number, end: number, characters: string): void {
    this.edits.push({ start, replacement: characters.padEnd(end - start, PADDING) });
    this.padded = true;
  }

  /** Makes one hidden token of the range, on one line. */
  hide(start: number, end: number): void {
    for (let index = start; index < end; index++) {
      if (this.current.charCodeAt(index) < 32) this.blank(index, index + 1);
    }
    this.hidden.push({ start, end });
  }

  /** Lets no sentence run over the offset. */
  breakAt(offset: number): void {
    this.breaks.push(offset);
  }

  /** Turns line ends into spaces, for markup in which they mean no more. */
  unwrap(): void {
    this.current = this.text.replace(/[\r\n]/g, ' ');
  }

  /** What is left, as blocks of a document in which the draft starts at `origin`. */
  blocks(origin: number): ProseBlock[] {
    const { text, padded } = this;
    const hidden = this.hiddenTokens();
    const cuts = [...this.breaks, ...paragraphsOf(text).map(({ end }) => end)].sort(
      (a, b) => a - b,
    );
    const blocks: ProseBlock[] = [];
    let from = 0;
    let nextHidden = 0;
    for (const cut of cuts) {
      if (cut <= from || isInside(hidden, nextHidden, cut)) continue;
      const start = skip(text, from, BLANK, cut);
      const end = skipBack(text, cut, BLANK, start);
      const own: Range[] = [];
      for (; (hidden[nextHidden]?.start ?? cut) < cut; nextHidden++) {
        own.push({
          start: hidden[nextHidden]!.start - start,
          end: hidden[nextHidden]!.end - start,
        });
      }
      from = cut;
      if (start === end) continue;
      blocks.push({
        start: origin + start,
        end: origin + end,
        text: text.slice(start, end),
        hidden: own,
        padded,
      });
    }
    return blocks;
  }

  /** The hidden ranges in order: trimmed, apart from each other, and no longer than a token. */
  private hiddenTokens(): Range[] {
    const { text } = this;
    const tokens: Range[] = [];
    let covered = 0;
    for (const range of this.hidden.sort(byStart)) {
      let start = skip(text, Math.max(range.start, covered), BLANK, range.end);
      while (start < range.end) {
        const cap = start + MAX_TOKEN_LENGTH;
        covered = range.end > cap ? graphemeBoundary(text, start, cap) : range.end;
        tokens.push({ start, end: skipBack(text, covered, BLANK, start) });
        start = skip(text, covered, BLANK, range.end);
      }
    }
    return tokens;
  }
}

/** Whether `offset` falls inside one of the ordered ranges from index `first` on. */
function isInside(ranges: readonly Range[], first: number, offset: number): boolean {
  let index = first;
  while (index < ranges.length && ranges[index]!.end <= offset) index++;
  return (ranges[index]?.start ?? offset) < offset;
}
