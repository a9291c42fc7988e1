import { BLANK, graphemeBoundary, skip, skipBack } from '../characters';
import { MAX_TOKEN_LENGTH } from '../limits';
import { PADDING, type ProseBlock, type Range } from './block';

const BLANK_LINE = /\n[ \t\r]*\n/g;

/** The stretches of text[start, end) between blank lines. */
export function paragraphsOf(text: string, start = 0, end = text.length): Range[] {
  const paragraphs: Range[] = [];
  let from = start;
  for (const { index } of text.slice(start, end).matchAll(BLANK_LINE)) {
    paragraphs.push({ start: from, end: start + index });
    from = start + index;
  }
  paragraphs.push({ start: from, end });
  return paragraphs;
}

/** A piece of a document whose markup is being masked. No edit changes its length. */
export class Draft {
  private current: string;
  /** The code units of the text while it has edits that `current` lacks. */
  private units: string[] | undefined;
  private readonly hidden: Range[] = [];
  private readonly breaks: number[] = [];
  private padded = false;

  constructor(source: string) {
    this.current = source;
  }

  get text(): string {
    if (this.units) this.current = this.units.join('');
    this.units = undefined;
    return this.current;
  }

  /** Replaces markup with spaces. */
  blank(start: number, end: number): void {
    if (start < end) this.edit().fill(' ', start, end);
  }

  /** Puts what an escape stands for in its place. */
  decode(start: number, end: number, characters: string): void {
    const units = this.edit().fill(PADDING, start, end);
    for (let index = 0; index < characters.length; index++)
      units[start + index] = characters[index]!;
    this.padded = true;
  }

  /** Makes one hidden token of the range. */
  hide(start: number, end: number): void {
    const units = this.edit();
    for (let index = start; index < end; index++) if (units[index]! < ' ') units[index] = ' ';
    this.hidden.push({ start, end });
  }

  /** Lets no sentence run over the offset. */
  breakAt(offset: number): void {
    this.breaks.push(offset);
  }

  /** For markup in which a line end is just a space. */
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
      const range = { start: origin + start, end: origin + end };
      blocks.push({ ...range, text: text.slice(start, end), hidden: own, padded });
    }
    return blocks;
  }

  /** The hidden ranges in order: trimmed, apart from each other, and no longer than a token. */
  private hiddenTokens(): Range[] {
    const { text } = this;
    const tokens: Range[] = [];
    let covered = 0;
    for (const range of this.hidden.sort((a, b) => a.start - b.start)) {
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

  private edit(): string[] {
    return (this.units ??= this.current.split(''));
  }
}

/** Whether `offset` falls inside one of the ordered ranges from index `first` on. */
function isInside(ranges: readonly Range[], first: number, offset: number): boolean {
  let index = first;
  while (index < ranges.length && ranges[index]!.end <= offset) index++;
  return (ranges[index]?.start ?? offset) < offset;
}
