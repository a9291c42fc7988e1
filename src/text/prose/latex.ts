import { charAt, matchEnd } from '../characters';
import { type Draft, paragraphsOf } from './draft';
import { lineEnd, nextMatch, type Scanner } from './scanner';

const OPAQUE_ENVIRONMENTS =
  `verbatim Verbatim lstlisting minted comment equation align alignat gather
  multline eqnarray flalign displaymath tabular tabularx longtable tikzpicture algorithmic
  thebibliography filecontents`.replace(/\s+/g, '|');

/** What starts a stretch without prose; also comments and escapes, in which nothing starts. */
const OPAQUE = new RegExp(
  String.raw`%|\$\$|\\(?:[\\%$[]|verb\*?[^a-z\s]|documentclass|end\{document\}|` +
    String.raw`begin\{((?:${OPAQUE_ENVIRONMENTS})\*?)\})`,
  'g',
);
const DOCUMENT = '\\begin{document}';
const CLOSERS: Record<string, string> = {
  $$: '$$',
  '\\[': '\\]',
  '\\documentclass': DOCUMENT,
  '\\end{document}': '\\documentclass',
};

const MARKUP = /\\(?:[a-zA-Z@]+\*?|[^])|[%${}~&]|``|''/g;
/** Commands that read as a noun in the sentence. */
const NOUNS =
  /^(?:(?:eq|auto|page|c|C|v)?ref|citet|textcite|citeauthor|url|texttt|path|lstinline)$/;
/** Commands whose argument is prose that stands apart. */
const HEADINGS =
  /^(?:part|chapter|(?:sub){0,2}section|(?:sub)?paragraph|(?:sub|frame)?title|caption|footnote)$/;
/** Commands whose argument, if they have one, is prose within the sentence. */
const STYLES =
  /^(?:emph|text(?:bf|it|sc|sl|sf|rm|up|normal)?|underline|mbox|enquote|em|it|bf|sc|noindent)$/;
const BREAKS = /^(?:begin|end|item|par|maketitle|bibitem|newline)$/;
/** Commands with a setting as their first argument and prose as their second. */
const WRAPPERS = /^(?:href|textcolor|hyperlink)$/;
const WORDS = new Map(
  Object.entries({ LaTeX: 'LaTeX', TeX: 'TeX', ldots: '...', dots: '...', ss: 'ß', o: 'ø' }),
);
const ACCENTS = new Map(
  Object.entries({
    '`': 0x300,
    "'": 0x301,
    '^': 0x302,
    '~': 0x303,
    '"': 0x308,
    c: 0x327,
    v: 0x30c,
  }),
);
const ACCENTED_LETTER = /\{[a-zA-Z]\}|[a-zA-Z]/y;
const EMPTY_GROUP = /\{\}/y;

/** One pass over a paragraph, which masks commands and keeps the prose of their arguments. */
class ParagraphMask {
  private readonly text: string;
  /** For the offset of each opening brace or bracket that is closed, the offset after its partner. */
  private readonly groupEnds = new Map<number, number>();

  constructor(private readonly draft: Draft) {
    this.text = draft.text;
    const braces: number[] = [];
    const brackets: number[] = [];
    for (const { 0: mark, index } of this.text.matchAll(/\\[^]|[{}[\]]/g)) {
      const open = mark === '{' || mark === '}' ? braces : brackets;
      if (mark === '{' || mark === '[') open.push(index);
      else if (mark.length === 1 && open.length > 0) this.groupEnds.set(open.pop()!, index + 1);
    }
  }

  run(): void {
    this.draft.unwrap();
    let index = 0;
    for (let match; (match = nextMatch(MARKUP, this.text, index));) {
      index = this.mask(match[0], match.index, match.index + match[0].length);
    }
  }

  /** Masks the markup text[start, end) and what belongs to it; returns where to go on. */
  private mask(markup: string, start: number, end: number): number {
    if (markup === '%') return this.blank(start, lineEnd(this.text, start));
    if (markup === '$') return this.hideUntil('$', start, end);
    if (markup === '\\(') return this.hideUntil('\\)', start, end);
    if (markup === '``' || markup === "''") return this.decode(start, end, '"');
    if (markup === '{' && charAt(this.text, end) === '\\') {
      const groupEnd = this.groupEnds.get(start) ?? 0;
      const accented = this.accented(charAt(this.text, end + 1), end + 2);
      if (accented?.end === groupEnd - 1) return this.decode(start, groupEnd, accented.letter);
    }
    if (!markup.startsWith('\\')) return this.blank(start, end);
    return this.maskCommand(markup.slice(1).replace(/\*$/, ''), start, end);
  }

  private maskCommand(name: string, start: number, end: number): number {
    const { text, draft } = this;
    const accented = this.accented(name, end);
    if (accented) return this.decode(start, accented.end, accented.letter);
    if (/^[%$&#_{}]$/.test(name)) return this.decode(start, end, name);
    if (name === '-') return this.decode(start, end, '');
    const word = WORDS.get(name);
    if (word) return this.decode(start, matchEnd(EMPTY_GROUP, text, end) || end, word);
    if (name === 'verb') return this.hideUntil(charAt(text, end), start, end + 1);
    if (NOUNS.test(name)) return this.hide(start, this.afterGroups(end, '[{'));
    if (STYLES.test(name)) return this.blank(start, end);
    if (WRAPPERS.test(name)) return this.blank(start, this.groupEnds.get(end) ?? end);
    if (HEADINGS.test(name)) {
      const argument = this.afterGroups(end, '[');
      draft.breakAt(start);
      draft.breakAt(this.groupEnds.get(argument) ?? start);
      return this.blank(start, argument);
    }
    if (BREAKS.test(name)) draft.breakAt(start);
    const takesProse = name === 'item' || !/^[a-z]/i.test(name);
    return this.blank(start, this.afterGroups(end, takesProse ? '[' : '[{'));
  }

  private accented(accent: string, index: number): { letter: string; end: number } | undefined {
    const mark = ACCENTS.get(accent);
    const end = mark ? matchEnd(ACCENTED_LETTER, this.text, index) : 0;
    if (!mark || end === 0) return undefined;
    const base = this.text[end - index === 1 ? index : index + 1]!;
    return { letter: (base + String.fromCharCode(mark)).normalize(), end };
  }

  private afterGroups(start: number, openers: string): number {
    let index = start;
    while (this.groupEnds.has(index) && openers.includes(this.text[index]!)) {
      index = this.groupEnds.get(index)!;
    }
    return index;
  }

  private hideUntil(closer: string, start: number, from: number): number {
    let index = this.text.indexOf(closer, from);
    while (closer === '$' && this.text[index - 1] === '\\')
      index = this.text.indexOf('$', index + 1);
    return this.hide(start, index < 0 ? this.text.length : index + closer.length);
  }

  private hide(start: number, end: number): number {
    this.draft.hide(start, end);
    return end;
  }

  private blank(start: number, end: number): number {
    this.draft.blank(start, end);
    return end;
  }

  private decode(start: number, end: number, characters: string): number {
    this.draft.decode(start, end, characters);
    return end;
  }
}

const mask = (draft: Draft) => new ParagraphMask(draft).run();

/** The only prose of a preamble. Its braces may be nested twice. */
const TITLE =
  /^[ \t]*\\(?:sub)?title(?:\[[^\]]*\])?\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\}){0,1000}\}/gm;

const titlesIn = (page: string, from: number, to: number) =>
  Array.from(page.slice(from, to).matchAll(TITLE), ({ 0: title, index }) => ({
    start: from + index,
    end: from + index + title.length,
    mask,
  }));

/** The state is the text that ends the preamble, formula or environment that is open. */
export const latexScanner: Scanner<string | undefined> = {
  initial: undefined,
  scan(page, state, regions) {
    let closer = state;
    let proseStart = 0;
    let index = 0;
    const addProse = (end: number) =>
      regions?.push(
        ...paragraphsOf(page, proseStart, end).map(({ start, end }) => ({ start, end, mask })),
      );
    for (;;) {
      if (closer) {
        const end = page.indexOf(closer, index);
        if (closer === DOCUMENT)
          regions?.push(...titlesIn(page, index, end < 0 ? page.length : end));
        if (end < 0) return closer;
        proseStart = index = end + closer.length;
      }
      const match = nextMatch(OPAQUE, page, index);
      if (!match) break;
      const [opener, environment] = match;
      index = opener === '%' ? lineEnd(page, match.index) : OPAQUE.lastIndex;
      if (opener.startsWith('\\verb')) index = page.indexOf(opener.at(-1)!, index) + 1 || index;
      closer = environment ? `\\end{${environment}}` : CLOSERS[opener];
      if (closer) addProse(match.index);
    }
    addProse(page.length);
    return undefined;
  },
};
