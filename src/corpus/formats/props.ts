// The layout of CoNLL-2005: a word, its roleset or `-`, and a column of brackets for each predicate.
import { type Collector, quote } from '../collector';
import {
  asWord,
  byLine,
  FILE_COMMENT,
  filledLines,
  type Format,
  type OpenReader,
  share,
} from '../format';
import type { Frame, Sentence } from '../sentence';

const NO_ROLESET = '-';
const BRACKETS = /^(?:\(([^\s()*]+))?\*(\)?)$/;
const ROLESET = /^\S+\.(?:\d\d|LV|XX|yy)$/;

interface Row {
  cells: string[];
  line: number;
  columns: number[];
}

function rowOf(text: string, line: number): Row {
  const cells = [...text.matchAll(text.trim().includes('\t') ? /\S(?:[^\t]*\S)?/g : /\S+/g)];
  return { cells: cells.map(([cell]) => cell), line, columns: cells.map(({ index }) => index + 1) };
}

function argumentsIn(rows: readonly Row[], column: number, out: Collector): Frame['arguments'] {
  const found: Frame['arguments'][number][] = [];
  let open: { start: number; type: string } | undefined;
  const fail = (word: number, cause: string) => {
    out.fail(rows[word]!.line, rows[word]!.columns[column]!, cause);
    return [];
  };
  for (const [word, { cells }] of rows.entries()) {
    const [cell, type, closes] = BRACKETS.exec(cells[column]!) ?? [];
    if (!cell) return fail(word, `${quote(cells[column]!)} is none of *, (ROLE*, *) and (ROLE*)`);
    if (type && open) return fail(word, `${quote(type)} begins inside ${quote(open.type)}`);
    if (type) open = { start: word, type };
    if (!closes) continue;
    if (!open) return fail(word, 'this bracket closes no argument');
    found.push({ ...open, end: word + 1 });
    open = undefined;
  }
  return open ? fail(open.start, `${quote(open.type)} is never closed`) : found;
}

/**
 * A sentence's predicates. A sentence of only the first two columns has predicates without
 * arguments.
 */
function framesIn(rows: readonly Row[], out: Collector): Frame[] {
  const predicates = [...rows.keys()].filter((word) => rows[word]!.cells[1] !== NO_ROLESET);
  const isBare = rows.every(({ cells }) => cells.length === 2);
  const width = 2 + predicates.length;
  const odd =
    rows.find(({ cells }) => cells.length < 2) ?? rows.find(({ cells }) => cells.length !== width);
  if (odd && !isBare) {
    const cause = `expected a word, a roleset or ${NO_ROLESET}, and a column for each predicate, but the line has ${odd.cells.length} columns`;
    out.fail(odd.line, 1, cause);
    return [];
  }
  return predicates.map((predicate, at) => ({
    predicate,
    roleset: rows[predicate]!.cells[1]!,
    arguments: isBare ? [] : argumentsIn(rows, 2 + at, out),
  }));
}

const read: OpenReader = (out) => {
  let rows: Row[] = [];
  const finish = () => {
    const frames = framesIn(rows, out);
    const sentence = out.end();
    if (sentence) sentence.frames = frames;
    rows = [];
  };
  return byLine((text, line) => {
    if (text.trim() === '' || text.startsWith(FILE_COMMENT)) return finish();
    const row = rowOf(text, line);
    rows.push(row);
    out.add(row.cells[0]!, undefined, line, row.columns[0]!);
  }, finish);
};

function rowsOf({ tokens, frames = [] }: Sentence): string[][] {
  const rows = tokens.map(({ text }) => [asWord(text), NO_ROLESET, ...frames.map(() => '*')]);
  frames.forEach(({ predicate, roleset, arguments: spans }, at) => {
    rows[predicate]![1] = roleset;
    for (const { start, end, type } of spans) {
      rows[start]![2 + at] = `(${type}*`;
      rows[end - 1]![2 + at]! += ')';
    }
  });
  return rows;
}

export const props = {
  title: 'PropBank columns',
  extension: '.props',
  hint: 'Semantic roles, as in CoNLL-2005',
  recognises({ lines, extension }) {
    const rows = filledLines(lines).map((line) => rowOf(line, 0).cells);
    const fits = ([, roleset = '', ...rest]: string[]) =>
      (roleset === NO_ROLESET || ROLESET.test(roleset) || rest.length > 0) &&
      rest.every((cell) => BRACKETS.test(cell));
    const hasPredicate = rows.some((row) => ROLESET.test(row[1] ?? '') || row.includes('(V*)'));
    return extension === 'props' ? rows.some(fits) : hasPredicate && share(rows, fits) >= 0.8;
  },
  read,
  holds: ['frames'],
  writesApart: true,
  write: () => ({
    sentence: (sentence) =>
      `${rowsOf(sentence)
        .map((row) => `${row.join('\t')}\n`)
        .join('')}\n`,
  }),
} satisfies Format;
