// How the rows of a file of CoNLL columns are cut, going by its start.
import { groupedBy } from '../../base/grouped-by';
import { commonest, filledLines, share } from '../format';
import { MAX_COLUMNS } from '../limits';
import { type Cell, trimmedCell } from './columns';
import { namedColumns } from './csv-layout';

export const DOCUMENT_START = '-DOCSTART-';
/** A line of a vertical file that is no token, as `<s>` or `<text id="1">`. */
export const STRUCTURE = /^\s*<\/?([?!]?[a-z][\w:.-]*)(?:\s[^<>\t]*)?\/?>\s*$/i;

const OPENS_LABEL = /^[BIESLU][-_]\p{L}/iu;

export function cellsOf(line: string, separator: string): Cell[] {
  const cells: Cell[] = [];
  const bySpaces = separator === ' ';
  const spaced = bySpaces ? line.replaceAll('\t', ' ') : line;
  for (let from = 0; from <= line.length && cells.length < MAX_COLUMNS;) {
    const found = spaced.indexOf(separator, from);
    const to = found < 0 ? line.length : found;
    if (to > from || !bySpaces) cells.push(trimmedCell(line, from, to));
    from = to + 1;
  }
  while (cells.at(-1)?.value === '') cells.pop();
  return cells;
}

/** Where spaces part the columns, the last may be a label with spaces, as in `B-Full name`. */
export function withWholeLabel(line: string, cells: Cell[], width: number): Cell[] {
  const [label, ...rest] = cells.slice(width - 1);
  if (!label || rest.length === 0 || !OPENS_LABEL.test(label.value)) return cells;
  if (rest.some(({ value }) => !/^\p{L}/u.test(value) || value === 'O' || OPENS_LABEL.test(value)))
    return cells;
  return [...cells.slice(0, width - 1), trimmedCell(line, label.column - 1, line.length)];
}

/** A label with spaces is believed once the sample has it this often, and as a share of its first word. */
const [FEWEST_SPACED, LEAST_SPACED_SHARE] = [3, 0.2];

/**
 * Tells a tag with an extra column after it, as `B-FOOD extra`, from a label with spaces. Going by a
 * sample of the file's tags, it gives the length of the tag before the extra, or else undefined.
 */
export function extraFinder(sample: readonly string[]): (tag: string) => number | undefined {
  const labelOf = (tag: string) => (OPENS_LABEL.test(tag) ? tag.slice(2) : tag);
  const counts = groupedBy(sample, labelOf);
  const countOf = (label: string) => counts.get(label)?.length ?? 0;
  const isOdd = (label: string) => {
    const [head = ''] = label.split(' ');
    const isRare = countOf(label) < Math.max(FEWEST_SPACED, LEAST_SPACED_SHARE * countOf(head));
    const changesCase = counts.size > 2 && /^\p{Lu}{2,} \p{Ll}/u.test(label);
    const isContinued = !!counts.get(label)?.some((tag) => tag.startsWith('I-'));
    return isRare && (countOf(head) > 0 || (changesCase && !isContinued));
  };
  const hasSpaced = [...counts.keys()].some((label) => label.includes(' ') && !isOdd(label));
  return (tag) =>
    tag.includes(' ') && !hasSpaced && isOdd(labelOf(tag)) ? tag.indexOf(' ') : undefined;
}

export function surveyColumns(sample: readonly string[], given?: string) {
  const [first = '', ...rest] = filledLines(sample);
  const named = namedColumns(first.trim().split(/\s+/));
  // Penn has the tag POS, and a text may begin with the word "word".
  const isHeader = named.word >= 0 && named.tag >= 0 && !first.endsWith('POS') && rest.length > 1;
  const header = isHeader ? first : undefined;
  const filled = filledLines(sample).filter(
    (line) => line !== header && !line.startsWith(DOCUMENT_START) && !STRUCTURE.test(line),
  );
  const plain = filled.filter((line) => !line.startsWith('#') || line.includes('\t'));
  const lines = (plain.length > 0 ? plain : filled).map((line) => line.slice(0, 10_000));
  const separator =
    given ?? (share(lines, (line) => line.trim().includes('\t')) >= 0.5 ? '\t' : ' ');
  const cut = lines.map((line) => cellsOf(line, separator));
  const outside = commonest(
    cut.filter((row) => row.at(-1)?.value === 'O').map((row) => row.length),
  );
  const all = cut
    .map((row, at) =>
      separator === ' ' && outside ? withWholeLabel(lines[at]!, row, outside) : row,
    )
    .map((row) => row.map(({ value }) => value));
  const widths = all.map((row) => row.filter(Boolean).length);
  const several = widths.filter((count) => count > 1);
  const used = (several.length * 3 >= widths.length ? commonest(several) : 1) ?? 1;
  const fitting = all.filter((_, index) => widths[index] === used);
  // Empty cells are a column where all rows have them, and otherwise padding.
  const width = commonest(fitting.map((row) => row.length)) ?? used;
  const padded = share(fitting, (row) => row.length === width) < 0.95;
  const rows = padded ? fitting.map((row) => row.filter(Boolean)) : fitting;
  const regularity = rows.length / all.length;
  return { separator, width: padded ? used : width, rows, regularity, header };
}
