/** A comment or a literal. Patterns are sources of regular expressions without capturing groups. */
export interface Construct {
  open: string;
  /** A pattern, or how to make it from the opening text. Absent where `open` matches it all. */
  close?: string | ((opening: string) => string);
  /** What is passed over inside, such as an escape. */
  skip?: string;
  /** Whether such a comment may hold another of its kind. */
  nests?: boolean;
  /** What kind of prose it holds; absent for literals. Neighbouring line comments form one text. */
  prose?: 'line' | 'block' | 'docstring';
}

const { raw } = String;
const ESCAPE = raw`\\[^]`;

const lineComment = (open: string): Construct => ({ open, close: '(?=\n)', prose: 'line' });
const blockComment = (open: string, close: string, nests = false): Construct => {
  return { open, close, nests, prose: 'block' };
};
/** An unclosed one ends with its line, so that a stray quote does not hide the rest of the file. */
const quoted = (quote: string): Construct => ({ open: quote, close: `${quote}|\n`, skip: ESCAPE });
const multiline = (quote: string): Construct => ({ open: quote, close: quote, skip: ESCAPE });
const verbatim = (open: string, close: Construct['close'] = open): Construct => ({ open, close });
/** A string that counts only where its quote starts a word, unlike the apostrophe of unquoted text. */
const looselyQuoted = (quote: string) => ({ ...quoted(quote), open: raw`${quote}(?<!\w.)` });
const docstring = (quote: string): Construct => ({ ...multiline(quote), prose: 'docstring' });
const heredoc = (open: string): Construct =>
  verbatim(raw`${open}['"]?[A-Z_][A-Z_\d]{1,40}\b['"]?`, (opening) => {
    return raw`\n[ \t]*${/\w+/.exec(opening)![0]}\b`;
  });

const SLASHES = lineComment('//');
const STARS = blockComment(raw`/\*`, raw`\*/`);
const NESTED_STARS = blockComment(raw`/\*`, raw`\*/`, true);
const HASH = lineComment('#');
/** Unlike the # of $#, ${#x} or a URL's fragment. */
const SPACED_HASH = lineComment(raw`#(?<!\S.)`);
const DASHES = lineComment('--');
const STRINGS = [quoted('"'), quoted("'")];
/** Unlike a Rust lifetime, a Haskell prime or a digit separator. */
const CHARACTER: Construct = { open: raw`'(?:[^'\\\n]|\\.[^'\n]{0,8})'` };
/** A slash where an operand is due. Its closing marks are optional, so a match never backtracks. */
const REGEX: Construct = {
  open:
    raw`/(?<=(?:[(,=:[!&|?{;~]|=>|return|^)[ \t]{0,40}/)(?![*/>])` +
    raw`(?:[^\\/[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\]?)*/?`,
};
const TEMPLATE: Construct = {
  ...multiline('`'),
  skip: raw`${ESCAPE}|\$\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,160}\}`,
};
const luaCloser = (opening: string) => raw`\]${opening.replace(/[^=]/g, '')}\]`;

/** Where several constructs open at one place, the first one listed wins. */
export const LANGUAGES = {
  c: [
    SLASHES,
    STARS,
    verbatim(raw`R"\w{0,16}\(`, (opening) => raw`\)${opening.slice(2, -1)}"`),
    quoted('"'),
    CHARACTER,
  ],
  java: [SLASHES, STARS, multiline('"""'), ...STRINGS],
  csharp: [
    SLASHES,
    STARS,
    verbatim('"""'),
    { ...verbatim(raw`@\$?"`, '"'), skip: '""' },
    ...STRINGS,
  ],
  kotlin: [SLASHES, NESTED_STARS, verbatim('"""'), quoted('"'), CHARACTER],
  dart: [SLASHES, STARS, multiline('"""'), multiline("'''"), ...STRINGS],
  javascript: [SLASHES, STARS, TEMPLATE, quoted('"'), looselyQuoted("'"), REGEX],
  go: [SLASHES, STARS, verbatim('`'), ...STRINGS],
  rust: [
    SLASHES,
    NESTED_STARS,
    verbatim(raw`\bb?r#{0,16}"`, (opening) => `"${opening.replace(/[^#]/g, '')}`),
    multiline('"'),
    CHARACTER,
  ],
  php: [SLASHES, STARS, lineComment(raw`#(?![[\w])`), heredoc('<<<'), ...STRINGS],
  css: [{ open: raw`url\([^)\n]*` }, SLASHES, STARS, ...STRINGS],
  python: [HASH, docstring('"""'), docstring("'''"), ...STRINGS],
  ruby: [
    SPACED_HASH,
    blockComment('^=begin', '^=end'),
    heredoc('<<[-~]?'),
    quoted('"'),
    looselyQuoted("'"),
    REGEX,
  ],
  shell: [SPACED_HASH, { open: ESCAPE }, heredoc('<<-? ?'), multiline('"'), verbatim("'")],
  powershell: [
    blockComment('<#', '#>'),
    SPACED_HASH,
    { ...verbatim('"'), skip: '`[^]' },
    verbatim("'"),
  ],
  r: [HASH, multiline('"'), multiline("'")],
  config: [SPACED_HASH, verbatim('"""'), looselyQuoted('"'), looselyQuoted("'")],
  sql: [DASHES, STARS, verbatim("'"), quoted('"')],
  lua: [
    { open: raw`--\[={0,16}\[`, close: luaCloser, prose: 'block' },
    DASHES,
    verbatim(raw`\[={0,16}\[`, luaCloser),
    ...STRINGS,
  ],
  haskell: [
    verbatim(raw`\{-#`, raw`#-\}`),
    blockComment(raw`\{-`, raw`-\}`, true),
    lineComment('--(?![>|])'),
    quoted('"'),
    CHARACTER,
  ],
} satisfies Record<string, readonly Construct[]>;
