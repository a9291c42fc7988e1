import { OUTSIDE, prefixed } from '../../document/iob';
import { columnIndex } from '../tables/columns';
import { cellsOf } from '../tables/conll-layout';
import { byLine, filledLines, type Format, type OpenReader, share } from '../format';

/** Columns from 0. Each predicate adds one more, so rows differ in width. */
const [WORD, POS, PARSE, ENTITY] = [3, 4, 5, 10];
const LAYERS = new Map<unknown, number>([
  ['pos', POS],
  ['xpos', POS],
  ['ner', ENTITY],
]);

const read: OpenReader = (out) => {
  const { layer = 'pos', locate } = out.options;
  const column = LAYERS.get(layer) ?? columnIndex(out, layer, ENTITY + 1);
  out.detected.layer = layer;
  if (out.options.layer === undefined) out.note('--layer ner reads the entities');
  /** The type of the entity that is open. */
  let type: string | undefined;
  const entityTag = (cell: string) => {
    const opened = /^\(([^*()]+)/.exec(cell)?.[1];
    type = opened ?? type;
    const tag = type === undefined ? OUTSIDE : prefixed(opened ? 'B' : 'I', type);
    if (cell.endsWith(')')) type = undefined;
    return tag;
  };
  const finish = () => {
    type = undefined;
    out.end();
  };
  return byLine((row, line) => {
    if (row.trim() === '' || /^#(?:begin|end) document/.test(row)) {
      finish();
      out.startsDocument ||= row.startsWith('#begin');
      return;
    }
    const cells = cellsOf(row, ' ');
    if (cells.length <= ENTITY)
      return out.fail(
        line,
        1,
        `expected at least ${ENTITY + 1} columns, but the line has ${cells.length}`,
      );
    const [word, tag] = [cells[WORD]!, cells[column]!];
    if (word.value === '[WORD]')
      out.refuse(line, 'this is a skeleton file, which has [WORD] in the place of each word');
    // Transcripts mark their stops with a slash.
    const text = word.value.replace(/^\/(?=[.?-]$)/, '');
    const token = out.add(
      text,
      column === ENTITY ? entityTag(tag.value) : tag.value,
      line,
      word.column,
    );
    if (locate) token.places = { word: { line, column: word.column, length: word.length } };
  }, finish);
};

export const ontonotes = {
  title: 'OntoNotes columns',
  extension: '.gold_conll',
  recognises({ lines }) {
    const rows = filledLines(lines)
      .filter((line) => !line.startsWith('#'))
      .map((line) => line.trim().split(/\s+/));
    const isRow = (row: string[]) =>
      row.length > ENTITY &&
      /^\d+ \d+$/.test(`${row[1]!} ${row[2]!}`) &&
      /^(?:-$|.*\*)/.test(row[PARSE]!);
    return share(rows, isRow) >= 0.7;
  },
  read,
} satisfies Format;
