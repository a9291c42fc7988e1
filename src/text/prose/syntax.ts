import { commentScanner } from './code/comments';
import { LANGUAGES } from './code/languages';
import { commitScanner } from './commit';
import { htmlScanner } from './html';
import { latexScanner } from './latex';
import { markdownScanner } from './markdown/blocks';
import { plainScanner } from './plain';
import { layoutOf, type RecordSyntax } from './records';
import { recordScanner } from './records/cells';
import type { Scanner } from './scanner';

const DOCUMENT_SCANNERS = {
  text: plainScanner,
  markdown: markdownScanner,
  html: htmlScanner,
  latex: latexScanner,
  commit: commitScanner,
};

/** A kind of document, or a family of programming languages that mark comments and strings alike. */
type Language = keyof typeof DOCUMENT_SCANNERS | keyof typeof LANGUAGES;

/** How to find the prose in a file. */
export type Syntax = Language | RecordSyntax;

/** VS Code's language identifiers, and file extensions or whole file names in lower case. */
const NAMES: Record<Language, readonly [languages: string, files: string]> = {
  text: ['plaintext', 'txt text'],
  markdown: ['markdown mdx quarto rmd', 'md markdown mdown mkd mdx qmd rmd'],
  html: ['html', 'html htm xhtml'],
  latex: ['latex tex', 'tex ltx'],
  commit: ['git-commit scminput', 'commit_editmsg merge_msg tag_editmsg'],
  c: ['c cpp cuda-cpp objective-c objective-cpp', 'c h cc cpp cxx hh hpp cu mm'],
  java: ['java', 'java'],
  csharp: ['csharp', 'cs'],
  kotlin: ['kotlin scala swift', 'kt kts scala swift'],
  dart: ['dart groovy', 'dart groovy gradle'],
  javascript: [
    'javascript javascriptreact typescript typescriptreact jsonc',
    'js mjs cjs jsx ts mts cts tsx jsonc',
  ],
  go: ['go', 'go'],
  rust: ['rust', 'rs'],
  php: ['php', 'php'],
  css: ['css scss less', 'css scss less'],
  python: ['python', 'py pyi'],
  ruby: ['ruby perl', 'rb pl pm'],
  shell: ['shellscript', 'sh bash zsh'],
  powershell: ['powershell', 'ps1 psm1'],
  r: ['r', 'r'],
  config: ['yaml toml dockerfile makefile dockercompose', 'yaml yml toml dockerfile makefile'],
  sql: ['sql', 'sql'],
  lua: ['lua', 'lua'],
  haskell: ['haskell elm', 'hs elm'],
};

function lookUp(column: 0 | 1, name: string): Language | undefined {
  const syntaxes = Object.keys(NAMES) as Language[];
  return syntaxes.find((syntax) => NAMES[syntax][column].split(' ').includes(name));
}

export function syntaxOfLanguage(languageId: string): Language | undefined {
  return lookUp(0, languageId);
}

/** A file's language, by its extension, or by its name where it has none. */
export function syntaxOfFile(name: string): Language | undefined {
  return lookUp(
    1,
    name
      .toLowerCase()
      .split(/[./\\]/)
      .at(-1)!,
  );
}

const scanners = new Map<string, Scanner>(Object.entries(DOCUMENT_SCANNERS));

export function scannerOf(syntax: Syntax): Scanner {
  if (typeof syntax !== 'string') return recordScanner(layoutOf(syntax));
  const scanner =
    scanners.get(syntax) ?? commentScanner(LANGUAGES[syntax as keyof typeof LANGUAGES]);
  scanners.set(syntax, scanner);
  return scanner;
}
