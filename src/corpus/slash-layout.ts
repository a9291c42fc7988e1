// Whether a text is words with their tags attached, and how it is laid out.
import { filledLines, share } from './format';
import { FILE_COMMENT } from './format';
import { isStop } from './stops';
import { familiarShare, looksTagged } from './tag-shapes';

const SAMPLE_PIECES = 200;
/** The lines that part paragraphs in the Penn Treebank's .pos files, and its copyright box. */
export const PENN_RULE = /^\s*(?:={10,}\s*$|\*x\*)/;
const PENN_CHUNK = /^\s*\[ \S.* \]\s*$/;
/** The People's Daily corpus has `[word/n word/n]nt`. */
const COMPOUND = /(?:^|\s)\[[^\s/]+\/\w+\s.*\/\w+\]\/?\w+(?:\s|$)/;
/** Matches a tag of letters, but not the second half of `and/or`, `he/she` or `yes/no`. */
const TAG_NAME = /^(?!(?:or|she|her|no|off|out)$)\p{L}[\p{L}\p{M}$-]*$/u;

export const isBracket = (piece: string) => piece === '[' || piece === ']';

export const isComment = (line: string, separator: string) =>
  line.startsWith(FILE_COMMENT) ||
  (line.startsWith('# ') && !line.trimEnd().split(' ').at(-1)?.includes(separator));

function piecesOf(sample: readonly string[], separator: string) {
  const pieces: string[] = [];
  let lineCount = 0;
  for (const line of sample) {
    if (pieces.length >= SAMPLE_PIECES) break;
    if (line.trim() === '' || PENN_RULE.test(line) || isComment(line, separator)) continue;
    lineCount++;
    pieces.push(
      ...line.split(/[ \t]+/, SAMPLE_PIECES).filter((piece) => piece && !isBracket(piece)),
    );
  }
  return { pieces, lineCount };
}

/** A word and the last `count` parts after it. A part may be the separator itself. */
export function partsOf(piece: string, separator: string, count: number): string[] | undefined {
  if (count === 0) return [piece];
  const at = piece.lastIndexOf(separator, piece.length - 2);
  const before = at > 0 ? partsOf(piece.slice(0, at), separator, count - 1) : undefined;
  return before && [...before, piece.slice(at + 1)];
}

/** The pieces cut into as many parts as nearly all of them have, as in `word/POS/NER`. */
export function slashedRows(sample: readonly string[], separator: string): string[][] {
  const { pieces } = piecesOf(sample, separator);
  const rowsWith = (count: number) =>
    pieces.map((piece) => partsOf(piece, separator, count)).filter((row) => row !== undefined);
  const marks = pieces.map((piece) => piece.replace(/\\./g, 'x').split(separator).length - 1);
  const isShared = (parts: number) =>
    marks.length > 2 && share(marks, (count) => count >= parts) >= 0.9;
  return rowsWith([5, 4, 3, 2].find(isShared) ?? 1);
}

export function looksSlashed(sample: readonly string[], separator: string): boolean {
  if (!sample.some((line) => line.includes(separator))) return false;
  const { pieces, lineCount } = piecesOf(sample, separator);
  const rows = slashedRows(sample, separator);
  if (rows.length <= pieces.length * 0.55) return false;
  const pairsWith = (part: number) => rows.map((row) => [row[0]!, row[part]!] as const);
  // Paths and addresses have several parts too.
  if (rows[0]!.length > 2)
    return rows[0]!.some((_, part) => part > 0 && familiarShare(pairsWith(part)) >= 0.5);
  const pairs = pairsWith(1);
  if (pairs.length === 1 && /\p{Ll}/u.test(pairs[0]![1])) return false;
  // Prose does not run to three pairs in a row, whatever their second halves are.
  const isRun = pairs.length === pieces.length && pairs.length >= 3 * lineCount;
  const isName = ([word, tag]: readonly [string, string]) =>
    separator === '/' && TAG_NAME.test(tag) && !word.includes('/');
  return (isRun && share(pairs, isName) >= 0.75) || looksTagged(pairs);
}

export const hasCompounds = (sample: readonly string[]) =>
  sample.some((line) => COMPOUND.test(line.slice(0, 2000)));

/** What a line holds: a sentence, a token, or as in Penn's files some part of a sentence. */
export function lineLayoutOf(sample: readonly string[], separator: string) {
  if (sample.some((line) => PENN_RULE.test(line) || PENN_CHUNK.test(line))) return 'penn';
  const lines = filledLines(sample).map((line) => line.trim());
  if (lines.length < 4 || share(lines, (line) => !/\s/.test(line)) < 0.9) return 'sentences';
  const hasStop = lines.some((line) => isStop(line.slice(0, line.indexOf(separator, 1))));
  const blanks = sample.length - lines.length;
  return hasStop || (blanks > 1 && blanks <= lines.length / 2) || lines.length > 20
    ? 'tokens'
    : 'sentences';
}
