// Which column of a table holds the words and which the tags, going by what is in them.
import { quote, type Collector } from '../collector';
import { share } from '../format';
import { OUTSIDE } from '../../document/iob';
import { areSpanTags } from '../tag-shapes';

/** Indices from 0. `tag` is -1 in a table of words alone. */
export interface Roles {
  word: number;
  tag: number;
}

export type Rows = readonly (readonly string[])[];

/** With fewer rows than this, a column's values say nothing of its role. */
const FEWEST_ROWS = 3;
/** In this many rows, tags recur and words hardly do. */
const MANY_ROWS = 50;

/** What files of settings have in their columns. */
const KEY_OR_HOST = /^[\w.-]+[:=]$|^\d+(?:\.\d+){3}$|^[\da-f]*::[\da-f]*$/;
const VERSION_OR_PATH = /^v?\d+(?:\.\d|\/[a-z])|^[.~]?\/\w|:\/\//;

const isFiller = (value: string) => value === '' || value === '_' || value === '-';
export const isNumber = (value: string) => /^\d+(?:[-.:_]\d+)*$/.test(value);
const columnOf = (rows: Rows, index: number) => rows.map((row) => row[index] ?? '');
const isOutside = (value: string) => /^[Oo0]$/.test(value);

function marksSpans(column: readonly string[]): boolean {
  const values = column.filter((value) => !isFiller(value));
  return areSpanTags(values) && !values.every(isOutside);
}

/** Token numbers, offsets, or the name of a sentence or document, which stays for many rows. */
function isIndex(column: readonly string[]): boolean {
  const values = column.filter(Boolean);
  const stays = values.slice(1).map((value, at) => value === values[at]);
  const isName = values.length > FEWEST_ROWS && values.every((value) => /\d/.test(value));
  return (
    values.length > 1 &&
    (share(values, isNumber) >= 0.9 || (isName && share(stays, Boolean) >= 0.5))
  );
}

function areOffsets(column: readonly string[]): boolean {
  const rises = column.slice(1).map((value, at) => parseInt(value) > parseInt(column[at]!));
  return column.length >= FEWEST_ROWS && column.every(isNumber) && share(rises, Boolean) >= 0.8;
}

/** A lemma begins as its word does. A tag that does so, as `in/IN`, is in capitals or rare. */
export function areLemmas(rows: Rows, index: number, word: number): boolean {
  const lettered = rows.filter((row) => /\p{L}/u.test(row[word] ?? ''));
  return (
    share(lettered, ({ [word]: form = '', [index]: cell = '' }) => {
      if (/^\p{Lo}/u.test(form)) return cell.startsWith(form[0]!) || cell.includes(`,${form}`);
      return (
        /\p{Ll}/u.test(cell) && cell.slice(0, 2).toLowerCase() === form.slice(0, 2).toLowerCase()
      );
    }) >= 0.5
  );
}

const hardlyRecur = (column: readonly string[]) =>
  column.length >= MANY_ROWS && new Set(column).size > column.length * 0.6;

export function guessRoles(rows: Rows, width: number, givenWord?: number): Roles {
  const columns = Array.from({ length: width }, (_, index) => columnOf(rows, index));
  const ofSpans = (index: number) => marksSpans(columns[index]!);
  let word = givenWord ?? 0;
  if (givenWord === undefined) {
    while (word < width - 2 && isIndex(columns[word]!)) word++;
    const tagFirst = width === 2 && ofSpans(0) && !ofSpans(1);
    if (tagFirst && columns[0]!.includes(OUTSIDE) && !columns[1]!.includes(OUTSIDE)) {
      return { word: 1, tag: 0 };
    }
  }
  const later = [...columns.keys()].filter((index) => index > word);
  const tagLike = (index: number) =>
    !columns[index]!.every((value) => isFiller(value) || isNumber(value)) &&
    !areLemmas(rows, index, word) &&
    !hardlyRecur(columns[index]!);
  // Numbered layouts put the main layer first and nested ones after it; CoNLL's own put it last.
  const pick = (test: (index: number) => boolean) =>
    word > 0 ? later.find(test) : later.findLast(test);
  const varies = (index: number) =>
    tagLike(index) &&
    (isOutside(columns[index]![0]!) || new Set(columns[index]!.slice(1)).size > 1);
  return { word, tag: pick(ofSpans) ?? pick(varies) ?? pick(tagLike) ?? later.at(-1) ?? -1 };
}

function doubtOfWords(rows: Rows, { word }: Roles, isNamed: boolean): string | undefined {
  const words = columnOf(rows, word);
  if (rows.length > 0 && share(words, (value) => /\p{L}\S* \S*\p{L}\S* .*\p{L}/u.test(value)) > 0.5)
    return 'whole texts, not words. Read them with --text-field';
  if (isNamed || rows.length < FEWEST_ROWS) return undefined;
  if (areOffsets(words) || (rows[0]!.length > 2 && words.every(isNumber)))
    return 'numbers, not words. Name the words with --word-column';
  if (share(words, (value) => KEY_OR_HOST.test(value)) >= 0.8)
    return 'keys or addresses, not words. Name the words with --word-column';
  if (marksSpans(words) && words.includes(OUTSIDE))
    return 'span tags, not words. Name the columns with --word-column and --layer';
  return undefined;
}

function doubtOfTags(rows: Rows, { word, tag }: Roles): string | undefined {
  const tags = columnOf(rows, tag);
  if (tag < 0 || rows.length < FEWEST_ROWS || marksSpans(tags)) return undefined;
  if (share(tags, (value) => VERSION_OR_PATH.test(value)) >= 0.8)
    return 'versions, ports or paths, not tags. Name the tags with --layer';
  const what = areLemmas(rows, tag, word)
    ? 'lemmas'
    : areOffsets(tags) && new Set(tags).size > FEWEST_ROWS
      ? 'offsets'
      : hardlyRecur(tags) && 'values that hardly recur';
  return what ? `${what}, not tags. Name the tags with --layer` : undefined;
}

/** Refuses columns that were guessed, and seem to hold something else. `line` is the first row's. */
export function checkRoles(
  out: Collector,
  rows: Rows,
  roles: Roles,
  line: number,
  named: Roles = { word: -1, tag: -1 },
): void {
  const { wordColumn, layer } = out.options;
  const ofWords = wordColumn === undefined ? doubtOfWords(rows, roles, named.word >= 0) : undefined;
  const doubt =
    ofWords ?? (layer === undefined && named.tag < 0 ? doubtOfTags(rows, roles) : undefined);
  if (!doubt) return;
  const index = ofWords ? roles.word : roles.tag;
  const examples = columnOf(rows.slice(0, FEWEST_ROWS), index).map(quote).join(', ');
  out.doubt(
    line,
    `column ${index + 1} (${examples}) seems to hold ${doubt}, or take the file as prose with --from text`,
  );
}
