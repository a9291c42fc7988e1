import { classAt, LETTER, matchEnd } from '../../characters';
import type { Range } from '../../../base/range';
import { lineEnd, type Region, type Scanner } from '../scanner';
import { maskInlineMarkdown } from './inline';
import { CODE_INDENT, Line, QUOTE } from './line';

/** The block that the last line belonged to. Only a paragraph is prose. */
type Leaf =
  | { kind: 'start' | 'none' | 'paragraph' }
  /** A table or HTML, which a blank line ends. */
  | { kind: 'untilBlank' }
  /** Code or front matter, which ends at a line of `marks`, or of more of them. */
  | { kind: 'fenced'; marks: string }
  /** Math or raw HTML, which ends with the line that holds `closer`. */
  | { kind: 'raw'; closer: string };

interface State {
  containers: readonly number[];
  leaf: Leaf;
  /** Whether the page before ended inside a line, and if so whether that was prose. */
  unfinishedLine?: 'prose' | 'other';
}

const NONE: Leaf = { kind: 'none' };
const PARAGRAPH: Leaf = { kind: 'paragraph' };
const UNTIL_BLANK: Leaf = { kind: 'untilBlank' };
const MAX_DEPTH = 32;

const FRONT_MATTER =
  /\n?(?:---|\+\+\+)[ \t\r]*\n(?=\s{0,9}(?:#|\[|["']?[\w-][\w .-]{0,60}["']?[:=]))/y;
const FENCE = /`{3,}(?![^\n]*`)|~{3,}/y;
const ONE_RUN = /(.)\1*[ \t\r]*(?:\n|$)/y;
/** Unlike a formula that only starts a line of prose. */
const DISPLAY_MATH = /\$\$(?![^\n$]*\$\$[^\n$]*\w)(?=[\s\w\\({])/y;
/** Only a list that starts at 1 interrupts a paragraph: "1984. Then" may be wrapped text. */
const LATER_NUMBER = /(?!1[.)])\d/y;
const RULER = /([-*_])(?:[ \t]*\1){2,}[ \t\r]*(?:\n|$)/y;
const UNDERLINE = /(?:=+|-+)[ \t\r]*(?:\n|$)/y;
const HEADING = /#{1,6}(?=\s|$)/y;
const HEADING_END = /\s(?:#+|\{#[\w-]+\})\s*$/;
const TABLE_DELIMITER = /(?=[-: \t]*\|)(?=[|: \t]*-)[-|: \t\r]+(?:\n|$)/y;
const RAW_HTML = /<!--|<(?:script|style|pre|textarea)(?=[\s>])/iy;
const HTML_BLOCK = new RegExp(
  '<[?!]|</?(?:address|article|aside|blockquote|body|center|dd|details|div|dl|dt|figcaption|' +
    'figure|footer|form|h[1-6]|head|header|hr|html|iframe|li|main|nav|ol|p|section|summary|table|' +
    String.raw`tbody|td|tfoot|th|thead|tr|ul)(?=[\s/>])`,
  'iy',
);
const LONE_TAG = /<\/?[a-z][\w-]*(?:\s[^<>\n]*)?\/?>[ \t\r]*(?:\n|$)/iy;
const LINK_DEFINITION = /\[[^^\]\n][^\]\n]*\]:[ \t]*\S+[ \t\r]*(?:\n|$|[ \t]["'(])/y;
/** The lines that open an alert or a directive in GitHub's and other dialects. */
const DIRECTIVE = /\[![a-z]+\]|:::|!!! /iy;
/** A task's box or a footnote's label. */
const ITEM_LABEL = /\[[ xX]\](?=\s)|\[\^[^\]\s]{1,40}\]:/y;

/** Follows CommonMark's block structure, with GitHub's tables, front matter and display math. */
class PageScan {
  private readonly line: Line;
  private readonly containers: number[];
  private leaf: Leaf;
  /** The prose of each line of the open paragraph, if regions are wanted. */
  private lines: Range[] = [];
  private lastProseEnd = -1;

  constructor(
    private readonly page: string,
    private readonly state: State,
    private readonly regions: Region[] | undefined,
  ) {
    this.line = new Line(page);
    this.containers = [...state.containers];
    this.leaf = state.leaf;
  }

  run(): State {
    const { page, state } = this;
    let start = 0;
    if (state.leaf.kind === 'start') {
      start = matchEnd(FRONT_MATTER, page, 0);
      this.leaf = start > 0 ? { kind: 'fenced', marks: page.trimStart().slice(0, 3) } : NONE;
    } else if (state.unfinishedLine) {
      start = lineEnd(page, 0) + 1;
      if (state.unfinishedLine === 'prose') this.addProse(0, start - 1);
      else this.closeRaw(0, start - 1);
    }
    while (start < page.length) {
      const end = lineEnd(page, start);
      this.line.reset(start, end);
      this.readLine();
      start = end + 1;
    }
    this.flush();
    const next = { containers: this.containers, leaf: this.leaf };
    if (page.endsWith('\n')) return next;
    return { ...next, unfinishedLine: this.lastProseEnd === page.length ? 'prose' : 'other' };
  }

  private readLine(): void {
    const { line, containers } = this;
    let depth = 0;
    while (depth < containers.length && line.continues(containers[depth]!)) depth++;
    if (depth === containers.length && (this.continuesLeaf() || this.underlines())) return;

    while (depth < MAX_DEPTH && this.mayBeMarkup() && !line.match(RULER)) {
      const inParagraph = this.leaf.kind === 'paragraph' && depth === containers.length;
      const mayBeItem = !(inParagraph && line.match(LATER_NUMBER));
      const container = line.takeQuoteMark() ? QUOTE : (mayBeItem && line.takeListMarker()) || -1;
      if (container < 0) break;
      this.open(depth++, NONE);
      containers.push(container);
    }
    const isCode = line.indent >= CODE_INDENT && this.leaf.kind !== 'paragraph';
    if (line.isBlank || isCode || (this.mayBeMarkup() && line.match(RULER))) {
      this.open(depth, NONE);
    } else if (!this.mayBeMarkup() || !this.opensLeaf(depth)) {
      // A paragraph goes on even where the line lacks its containers' marks.
      if (this.leaf.kind !== 'paragraph') this.open(depth, PARAGRAPH);
      this.addProse(line.index, line.end);
    }
  }

  /** Whether the line makes a heading or a table's header of the paragraph above. */
  private underlines(): boolean {
    const { line, containers } = this;
    if (this.leaf.kind !== 'paragraph' || !this.mayBeMarkup()) return false;
    if (line.match(UNDERLINE)) {
      this.open(containers.length, NONE);
    } else if (line.match(TABLE_DELIMITER)) {
      this.lines.pop();
      this.open(containers.length, UNTIL_BLANK);
    } else return false;
    return true;
  }

  private mayBeMarkup(): boolean {
    const { line } = this;
    return !line.isBlank && line.indent < CODE_INDENT && !(classAt(this.page, line.index) & LETTER);
  }

  /** Whether the line belongs to an open block that is not prose. */
  private continuesLeaf(): boolean {
    const { leaf, line, page } = this;
    if (leaf.kind === 'untilBlank') return !line.isBlank;
    if (leaf.kind === 'raw') this.closeRaw(line.index, line.end);
    if (leaf.kind === 'fenced' && line.indent < CODE_INDENT) {
      const closes =
        page.startsWith(leaf.marks, line.index) ||
        (leaf.marks === '---' && page.startsWith('...', line.index));
      if (closes && line.match(ONE_RUN)) this.leaf = NONE;
    }
    return leaf.kind === 'raw' || leaf.kind === 'fenced';
  }

  private closeRaw(start: number, end: number): void {
    if (this.leaf.kind !== 'raw') return;
    if (this.page.slice(start, end).toLowerCase().includes(this.leaf.closer)) this.leaf = NONE;
  }

  /** Whether the line starts a block other than a plain paragraph. */
  private opensLeaf(depth: number): boolean {
    const { line, page } = this;
    const inParagraph = this.leaf.kind === 'paragraph';
    let end: number;
    if ((end = line.match(HEADING))) {
      this.open(depth, NONE);
      const closing = page.slice(Math.max(end, line.end - 80), line.end).match(HEADING_END);
      this.addProse(end, line.end - (closing?.[0].length ?? 0));
      this.flush();
    } else if ((end = line.match(FENCE))) {
      this.open(depth, { kind: 'fenced', marks: page.slice(line.index, end) });
    } else if ((end = line.match(RAW_HTML))) {
      const name = page.slice(line.index + 1, end).toLowerCase();
      this.open(depth, { kind: 'raw', closer: name === '!--' ? '-->' : `</${name}>` });
      this.closeRaw(end, line.end);
    } else if ((end = line.match(DISPLAY_MATH))) {
      this.open(depth, { kind: 'raw', closer: '$$' });
      this.closeRaw(end, line.end);
    } else if (line.match(HTML_BLOCK) || (!inParagraph && line.match(LONE_TAG))) {
      this.open(depth, UNTIL_BLANK);
    } else if (line.match(DIRECTIVE) || (!inParagraph && line.match(LINK_DEFINITION))) {
      this.open(depth, NONE);
    } else if ((end = line.match(ITEM_LABEL))) {
      this.open(depth, PARAGRAPH);
      this.addProse(end, line.end);
    } else return false;
    return true;
  }

  /** Ends the open leaf and the containers beyond `depth`, and starts another leaf. */
  private open(depth: number, leaf: Leaf): void {
    this.flush();
    if (depth < this.containers.length) this.containers.length = depth;
    this.leaf = leaf;
  }

  private addProse(start: number, end: number): void {
    this.lastProseEnd = end;
    if (this.regions) this.lines.push({ start, end });
  }

  private flush(): void {
    const { lines } = this;
    if (lines.length === 0) return;
    this.lines = [];
    const origin = lines[0]!.start;
    this.regions?.push({
      start: origin,
      end: lines.at(-1)!.end,
      mask(draft) {
        for (let index = 1; index < lines.length; index++) {
          draft.blank(lines[index - 1]!.end + 1 - origin, lines[index]!.start - origin);
        }
        maskInlineMarkdown(draft);
      },
    });
  }
}

export const markdownScanner: Scanner<State> = {
  initial: { containers: [], leaf: { kind: 'start' } },
  scan: (page, state, regions) => new PageScan(page, state, regions).run(),
};
