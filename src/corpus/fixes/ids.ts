// Mends the IDs of a CoNLL-U sentence, and all that refers to them.
import { sum } from '../../base/numbers';
import { CONLLU_COLUMNS } from '../conllu-block';
import type { TextEdit } from '../edit';
import { UNTAGGED } from '../sentence';
import { type QuickFix, type MendedFile, partAround, type Position } from './fix';

const [HEAD, DEPS] = [6, 8];
const RANGE = /^(\d+)-(\d+)$/;
const EMPTY_NODE = /^\d+(?=\.\d+$)/;

interface Row {
  line: number;
  cells: string[];
}

const idOf = (text: string | undefined) => parseInt(text ?? '');
const isWord = ({ cells: [id = ''] }: Row) => !RANGE.test(id) && !EMPTY_NODE.test(id);

/** The rows of the sentence at a line. Without a blank line, the next begins at a comment or at 1, 2. */
function rowsAround(file: MendedFile, line: number): Row[] {
  const { first, lines } = partAround(file, line);
  const sentences: Row[][] = [[]];
  for (const [at, text] of lines.entries()) {
    const isRow = text.trim() !== '' && !text.startsWith('#');
    const restarts = idOf(text) === 1 && idOf(lines[at + 1]) === 2;
    if (text.startsWith('# sent_id') || (restarts && sentences.at(-1)!.filter(isWord).length > 1))
      sentences.push([]);
    if (isRow) sentences.at(-1)!.push({ line: first + at, cells: text.split('\t') });
  }
  return sentences.find((rows) => rows.some((row) => row.line === line)) ?? [];
}

/** The new number of the word that an old number meant, or `_` if that word is gone. */
function renumbering(words: readonly Row[]): (old: string) => string {
  const ids = words.map(({ cells }) => cells[0]);
  const isInPlace = (number: number) => ids[number - 1] === `${number}`;
  return (old) => {
    const number = Number(old);
    if (!(number > 0) || isInPlace(number)) return old;
    const isMistyped =
      number <= ids.length &&
      [number - 1, number + 1].every((at) => at < 1 || at > ids.length || isInPlace(at));
    const found = isMistyped && !ids.includes(old) ? number : ids.indexOf(old) + 1;
    return found > 0 ? `${found}` : UNTAGGED;
  };
}

function renumbered(rows: readonly Row[]): TextEdit[] {
  const numberOf = renumbering(rows.filter(isWord));
  let count = 0;
  return rows.flatMap((row) => {
    const { line, cells: old } = row;
    const [cells, range] = [[...old], RANGE.exec(old[0]!)];
    if (range) cells[0] = `${count + 1}-${count + 1 + Number(range[2]) - Number(range[1])}`;
    else cells[0] = isWord(row) ? `${++count}` : old[0]!.replace(EMPTY_NODE, `${count}`);
    const head = numberOf(old[HEAD]!);
    cells[HEAD] = head === cells[0] ? UNTAGGED : head;
    const deps = old[DEPS]!.split('|').map((dep) => dep.replace(/^\d+/, numberOf));
    cells[DEPS] = deps.filter((dep) => !dep.startsWith(UNTAGGED)).join('|') || UNTAGGED;
    return [0, HEAD, DEPS].flatMap((at) => {
      const column = 1 + sum(old.slice(0, at).map(({ length }) => length + 1));
      return cells[at] === old[at]
        ? []
        : { line, column, length: old[at]!.length, text: cells[at]! };
    });
  });
}

export function idMends(file: MendedFile, { line }: Position): QuickFix[] {
  const rows = rowsAround(file, line);
  const [first] = rows;
  if (!first) return [];
  const isParted = file.lineAt(first.line - 1)?.trim() === '';
  if (isParted && idOf(first.cells[0]) === idOf(file.lineAt(first.line - 2)) + 1)
    return [{ title: 'Remove the blank line above', edits: [], removedLine: first.line - 1 }];
  // A row that cannot be read may hold a word, or a head.
  if (rows.some(({ cells }) => cells.length !== CONLLU_COLUMNS.length)) return [];
  const edits = renumbered(rows);
  return edits.length > 0 ? [{ title: 'Renumber the words, and their heads', edits }] : [];
}
