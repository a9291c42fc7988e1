// Git merges a store of format 1 by keeping the lines of both sides, and lines that they share only once. That
// can part a sentence's rows, or mix two versions of them. Each row's mark says where it belongs.
import { groupedBy } from '../../base/grouped-by';
import { attributeIn, commentOf } from '../../corpus/conllu-block';
import { withoutSpace } from './entry';

export const MARK_KEY = 'Of';
export const ENTRY_KEYS = ['sent_id', 'document', 'before', 'after', 'copy', 'unique', 'text'];

/**
 * A mark that is unique to one sentence and its cut. No other sentence has it, nor this one cut
 * otherwise, so git takes no row of one for another's.
 */
function markOf(id: string, forms: readonly string[]): string {
  const content = [id, ...forms].join('\t');
  // FNV-1a
  let hash = 0x811c9dc5;
  for (let i = 0; i < content.length; i++)
    hash = Math.imul(hash ^ content.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0').slice(2);
}

interface Row {
  line: string;
  number: number;
  form: string;
  mark: string | undefined;
}

/** Comment lines by their key. */
type Head = Map<string, string>;

/** The rows of one sentence, in all of its versions. */
interface Gathered {
  /** How many heads there are up to its first row. */
  headCount: number;
  id: string | undefined;
  rows: Row[];
  /** Each side lists the unique words among those that it has tagged. */
  unique: string[];
}

function rowOf(line: string): Row {
  const [number = '', form = '', ...rest] = line.split('\t').map((cell) => cell.trim());
  return { line, number: Number(number), form, mark: attributeIn(rest.at(-1) ?? '', [MARK_KEY]) };
}

const valueIn = (head: Head | undefined, key: string) => commentOf(head?.get(key) ?? '')[1];
const spelled = (rows: readonly Row[]) => withoutSpace(rows.map(({ form }) => form).join(''));

function gather(lines: readonly string[]) {
  const [heads, sentences, texts] = [[] as Head[], [] as Gathered[], new Set<string>()];
  const byMark = new Map<string, Gathered>();
  let open: Head[] = [];
  const listed: string[] = [];
  let current: Gathered | undefined;
  for (const line of lines) {
    if (line.trim() === '' || line.startsWith('#')) {
      const [key, value] = commentOf(line);
      current = undefined;
      if (!line.startsWith('#')) continue;
      if (key === 'sent_id') listed.length = 0;
      if (key === 'text') texts.add(withoutSpace(value));
      if (open.length === 0 || (key === 'sent_id' && open.at(-1)!.has(key)))
        heads.push((open[open.length] = new Map<string, string>()));
      const slot = ENTRY_KEYS.includes(key) ? key : line;
      if (key === 'unique') listed.push(value);
      for (const head of open) if (!head.has(slot)) head.set(slot, line);
      continue;
    }
    const row = rowOf(line);
    const id = valueIn(open.at(-1), 'sent_id') || undefined;
    const known = row.mark === undefined ? current : byMark.get(row.mark);
    // Marks are short, so two sentences may share one.
    current = known && (id ?? known.id) === known.id ? known : undefined;
    if (!current) sentences.push((current = { headCount: heads.length, id, rows: [], unique: [] }));
    if (row.mark !== undefined) byMark.set(row.mark, current);
    current.rows.push(row);
    current.unique.push(...listed.splice(0));
    open = [];
  }
  return { heads, sentences, texts };
}

/** Rows that have one number belong to as many versions, in their order. */
function versionsIn(rows: readonly Row[]): Row[][] {
  const byNumber = [...groupedBy(rows, ({ number }) => number)].sort(([a], [b]) => a - b);
  const choices = byNumber.map(([, all]) => [...new Map(all.map((r) => [r.line, r])).values()]);
  const count = Math.max(...choices.map(({ length }) => length));
  return Array.from({ length: count }, (_, at) => choices.map((all) => all[at] ?? all.at(-1)!));
}

/** Rows without marks that two sentences shared are left only to the second. */
function withSharedEnd(rows: Row[], text: string, later: () => readonly Gathered[]): Row[] {
  const fits = (whole: readonly Row[]) => spelled(whole) === withoutSpace(text);
  if (fits(rows)) return rows;
  return (
    later()
      .map((each) => [...rows, ...each.rows.slice(rows.length)])
      .find(fits) ?? rows
  );
}

/** How far from its rows a sentence's head, or its shared end, is looked for. */
const REACH = 500;

/** The lines as whole sentences, as far as that is certain. */
export function untangle(lines: readonly string[]): string {
  const { heads, sentences, texts } = gather(lines);
  const blocks = sentences.flatMap(({ headCount, rows, unique }, at) => {
    const nearest = heads[headCount - 1] ?? new Map<string, string>();
    const block = (head: Head, own: readonly Row[]) =>
      `${[...head.values(), ...own.map(({ line }) => line)].join('\n')}\n\n`;
    const { mark } = rows[0]!;
    if (mark === undefined) {
      const later = () => sentences.slice(at + 1, at + REACH);
      return block(nearest, withSharedEnd(rows, valueIn(nearest, 'text'), later));
    }
    return versionsIn(rows).map((version) => {
      const forms = version.map(({ form }) => form);
      const isOwn = (head: Head) => markOf(valueIn(head, 'sent_id'), forms) === mark;
      const own = heads.slice(Math.max(0, headCount - REACH), headCount).findLast(isOwn);
      // What stands just above the rows is theirs, and the rest they share with the other version.
      const head = new Map([...(own ?? []), ...(own && nearest.has('sent_id') ? [] : nearest)]);
      if (texts.has(spelled(version))) head.delete('text');
      if (unique.length > 1) head.set('unique', `# unique = ${unique.join(' ')}`);
      return block(head, version);
    });
  });
  return blocks.join('');
}
