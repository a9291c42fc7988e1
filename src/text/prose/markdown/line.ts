import { codeAt, matchEnd } from '../../characters';

/** A block quote among the open containers. A list item is there as the width of its marker. */
export const QUOTE = 0;
export const CODE_INDENT = 4;

const LIST_MARKER = /(?:[-+*]|\d{1,9}[.)])(?=\s|$)/y;

/** A cursor that steps over the indentation, quote marks and list markers of a line. */
export class Line {
  /** The first character that is neither consumed nor white space. */
  index = 0;
  /** Columns of white space before `index` that no container has claimed. */
  indent = 0;
  end = 0;
  private column = 0;

  constructor(private readonly page: string) {}

  get isBlank(): boolean {
    return this.index >= this.end;
  }

  reset(start: number, end: number): void {
    this.index = start;
    this.end = end;
    this.column = 0;
    this.advance(0);
  }

  /** Where the sticky pattern's match at the cursor ends, or 0. */
  match(pattern: RegExp): number {
    return matchEnd(pattern, this.page, this.index);
  }

  /** Consumes what the line needs in order to stay in the container, if it has that. */
  continues(container: number): boolean {
    if (container === QUOTE) return this.takeQuoteMark();
    if (this.isBlank) return true;
    if (this.indent < container) return false;
    this.indent -= container;
    return true;
  }

  takeQuoteMark(): boolean {
    if (this.indent >= CODE_INDENT || codeAt(this.page, this.index) !== 62) return false;
    this.advance(1);
    this.indent = Math.max(this.indent - 1, 0);
    return true;
  }

  /** Consumes a list marker and returns the indentation of the item's content, or 0. */
  takeListMarker(): number {
    const length = this.match(LIST_MARKER) - this.index;
    if (length <= 0) return 0;
    const markerEnd = this.indent + length;
    this.advance(length);
    const gap = this.isBlank || this.indent > CODE_INDENT ? 1 : this.indent;
    this.indent -= gap;
    return markerEnd + gap;
  }

  private advance(length: number): void {
    this.index += length;
    this.column += length;
    const before = this.column;
    for (; this.index < this.end; this.index++) {
      const code = this.page.charCodeAt(this.index);
      if (code === 9) this.column += 4 - (this.column % 4);
      else if (code === 32 || code === 13) this.column++;
      else break;
    }
    this.indent = this.column - before;
  }
}
