import type { TextToken } from '../text/tokens';
import type { PlacedSentence } from '../document/sentence';
import type { SentenceSource } from './sentence-source';

export interface LineView {
  readonly lineCount: number;
  lineOf(offset: number): number;
  /** The offset and text of a line. */
  line(index: number): { start: number; text: string };
}

/** A longer document is decoded a page at a time, so that a keystroke stays cheap. */
const PAGE_LINES = 1000;
const MOST_PAGES = 8;

/**
 * The sentences for a model that tags lines: each line is a token, and a page of lines is a
 * sentence.
 */
export class LineSource implements SentenceSource {
  private readonly pages = new Map<number, PlacedSentence>();

  constructor(private readonly lines: LineView) {}

  sentencesIn(start: number, end: number): PlacedSentence[] {
    const pageOf = (offset: number) => Math.floor(this.lines.lineOf(offset) / PAGE_LINES);
    const first = pageOf(start);
    return Array.from({ length: pageOf(end) - first + 1 }, (_, i) => this.page(first + i));
  }

  edited(): void {
    this.pages.clear();
  }

  private page(index: number): PlacedSentence {
    const known = this.pages.get(index);
    if (known) return known;
    const tokens: TextToken[] = [];
    const last = Math.min(this.lines.lineCount, (index + 1) * PAGE_LINES);
    for (let line = index * PAGE_LINES; line < last; line++) {
      const { start, text } = this.lines.line(line);
      tokens.push({ text, start, end: start + text.length, hidden: text.trim() === '' });
    }
    if (this.pages.size >= MOST_PAGES) this.pages.clear();
    const page = { offset: 0, tokens };
    this.pages.set(index, page);
    return page;
  }
}
