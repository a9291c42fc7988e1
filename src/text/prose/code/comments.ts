import { BLANK, charAt, skipBack, SPACE } from '../../characters';
import { nextMatch, type Region, type Scanner } from '../scanner';
import { maskBlockComment, maskLineComments } from './comment-text';
import type { Construct } from './languages';

/** The comment or literal that the scan is inside. */
interface Inside {
  /** Matches what is skipped; its group 1 is the closing mark, and group 2 a nested opening. */
  pattern: RegExp;
  prose: Construct['prose'];
  depth: number;
}

function insidePattern({ open, skip, nests }: Construct, close: string): RegExp {
  return new RegExp(`${skip ? `${skip}|` : ''}(${close})${nests ? `|(${open})` : ''}`, 'gm');
}

/** Whether the quotes at `index` are a statement of their own, rather than part of an expression. */
function startsDocstring(page: string, index: number): boolean {
  const start = /[ru]/i.test(charAt(page, index - 1)) ? index - 1 : index;
  const lineStart = skipBack(page, start, SPACE);
  if (lineStart > 0 && page[lineStart - 1] !== '\n') return false;
  return !/[(,=[{\\+]/.test(charAt(page, skipBack(page, lineStart, BLANK) - 1));
}

function columnOf(page: string, index: number): number {
  return index === 0 ? 0 : index - page.lastIndexOf('\n', index - 1) - 1;
}

/** Adds a line comment, as part of the one on the line above if the two are aligned. */
function addLineComment(page: string, start: number, end: number, regions: Region[]): void {
  const last = regions.at(-1);
  const continues =
    last?.mask === maskLineComments &&
    skipBack(page, start, SPACE) === last.end + 1 &&
    columnOf(page, last.start) === columnOf(page, start);
  if (continues) last.end = end;
  else regions.push({ start, end, mask: maskLineComments });
}

/** Finds comments and docstrings by stepping over all that could hide or fake their marks. */
export function commentScanner(constructs: readonly Construct[]): Scanner<Inside | undefined> {
  const openers = new RegExp(constructs.map(({ open }) => `(${open})`).join('|'), 'gm');
  const fixedPatterns = constructs.map((construct) =>
    typeof construct.close === 'string' ? insidePattern(construct, construct.close) : undefined,
  );

  function enter(page: string, opening: RegExpExecArray): Inside | undefined {
    let kind = 0;
    while (opening[kind + 1] === undefined) kind++;
    const construct = constructs[kind]!;
    const { close, prose } = construct;
    const pattern =
      typeof close === 'function'
        ? insidePattern(construct, close(opening[0]))
        : fixedPatterns[kind];
    const isLiteral = prose === 'docstring' && !startsDocstring(page, opening.index);
    return pattern && { pattern, prose: isLiteral ? undefined : prose, depth: 1 };
  }

  return {
    initial: undefined,
    scan(page, state, regions) {
      let inside = state && { ...state };
      let index = 0;
      let start = 0;
      for (;;) {
        while (!inside) {
          const opening = nextMatch(openers, page, index);
          if (!opening) return undefined;
          index = openers.lastIndex;
          inside = enter(page, opening);
          start = inside?.prose === 'line' ? opening.index : index;
        }
        let match: RegExpExecArray | null = null;
        while (inside.depth > 0 && (match = nextMatch(inside.pattern, page, index))) {
          index = inside.pattern.lastIndex;
          if (match[1] !== undefined) inside.depth--;
          else if (match[2] !== undefined) inside.depth++;
        }
        const end = match?.index ?? page.length;
        if (regions && inside.prose === 'line') addLineComment(page, start, end, regions);
        else if (inside.prose) regions?.push({ start, end, mask: maskBlockComment });
        if (!match) return inside;
        inside = undefined;
      }
    },
  };
}
