// Whether a file holds many texts, and where: one to a line, in a field of JSON, or in a column.
import { parse } from 'jsonc-parser';
import { sum } from '../base/numbers';
import type { RecordSyntax } from '../text/prose';
import { OPEN_ENDED_WORDS } from '../text/tokenizer/english';
import { CSV_SEPARATORS, SEPARATOR_LINE } from './tables/csv-cells';
import { firstRows } from './tables/rows';
import { commonest, share } from './format';
import { isList, isObject, isTooDeep } from './json/records';

/** Names of a field that holds the text, the likeliest first. */
const TEXT_NAMES =
  'text body content sentence utterance query tweet full_text review abstract comment message question data title description'.split(
    ' ',
  );
const SAMPLED_RECORDS = 50;
const FEWEST_LINES = 3;
/** A file with fewer lines than this, which end with stops, is taken for one text. */
const FEWEST_WITH_STOPS = 20;
/** A column with fewer words to a cell than this holds words or labels, not texts. */
const FEWEST_WORDS = 1.5;
/** Prose is wrapped between these widths. */
const [NARROWEST_WRAP, WIDEST_WRAP] = [40, 140];
const STOP = /\p{Sentence_Terminal}["'’”»)\]]*$/u;

/** A place for texts, and its values in the first records. */
interface Candidate {
  syntax: Exclude<RecordSyntax, { records: 'lines' }>;
  values: string[];
}

function jsonCandidates(sample: readonly string[]): Candidate[] {
  const filled = sample.filter((line) => line.trim() !== '' && !isTooDeep(line));
  // The sample may end inside a record, which this parser forgives.
  const records: unknown = /^\s*\[/.test(filled[0] ?? '')
    ? parse(filled.join('\n'))
    : filled
        .slice(0, SAMPLED_RECORDS)
        .map((line): unknown => (/^\s*\{\s*"/.test(line) ? parse(line) : undefined));
  const all = isList(records) ? records.slice(0, SAMPLED_RECORDS) : [];
  if (share(all, isObject) < 0.5) return [];
  const values = new Map<string, string[]>();
  for (const [field, value] of all.filter(isObject).flatMap(Object.entries<unknown>)) {
    if (typeof value === 'string' && !values.get(field)?.push(value)) values.set(field, [value]);
  }
  return [...values].map(([field, own]) => ({ syntax: { records: 'json', field }, values: own }));
}

const isName = (cell: string) => cell.length <= 40 && /^\p{L}/u.test(cell) && !STOP.test(cell);
const isTextName = (name: string) => TEXT_NAMES.includes(name.toLowerCase());

function tableCandidates(sample: readonly string[], isTable: boolean): Candidate[] {
  const declared = SEPARATOR_LINE.exec(sample[0] ?? '')?.[1];
  const [table] = (declared ? [declared] : CSV_SEPARATORS)
    .map((separator) => {
      const rows = firstRows(sample, separator, SAMPLED_RECORDS);
      const width = commonest(rows.map((row) => row.length)) ?? 1;
      const regularity = share(rows, (row) => row.length === width);
      const isHeaded = rows[0]?.length === width || !!declared;
      return { separator, rows, width, merit: width > 1 ? regularity + Number(isHeaded) : 0 };
    })
    .sort((a, b) => b.merit - a.merit);
  const { separator, rows, width, merit } = table!;
  // A title may stand above the header, and the column of a data frame's index has no name.
  const isFilled = (cell: string, at: number) =>
    !!cell || at === 0 || rows.every((row) => !row[at]);
  const top = rows.findIndex(
    (row, at) => row.length === width && row.every(isFilled) && !(declared && at === 0),
  );
  const head = rows[top] ?? [];
  const isNamed = head.some(isTextName);
  if (!isTable && !(isNamed && top === 0 && merit > 1.9)) return [];
  const isPlain = (cell: string) => cell === '' || (isName(cell) && wordsIn(cell) <= 3);
  const hasHeader = isNamed || (width > 1 && head.every(isPlain));
  const names = head.map((name, at) => (hasHeader && name) || `column ${at + 1}`);
  const headRows = top + Number(hasHeader);
  return names.map((field, column) => ({
    syntax: { records: 'table', field, names, separator, column, headRows },
    values: rows.slice(headRows).map((row) => row[column] ?? ''),
  }));
}

/** Scripts without spaces have about a word for every two characters. */
const wordsIn = (text: string) =>
  text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{1,2}|\p{L}\S*/gu)?.length ?? 0;

const meanWords = ({ values }: Candidate) =>
  sum(values.map(wordsIn)) / Math.max(1, values.filter(Boolean).length);

function candidatesOf(sample: readonly string[], file: string): Candidate[] {
  const json = jsonCandidates(sample);
  return json.length > 0 ? json : tableCandidates(sample, /\.[ct]sv$/i.test(file));
}

/** Every field or column that could hold the texts of a file that begins with these lines. */
export const textFieldsOf = (sample: readonly string[], file: string) =>
  candidatesOf(sample, file).map(({ syntax, values }) => ({ syntax, example: values[0] ?? '' }));

/** The field or column of texts, if the file has one. */
export function detectTextField(sample: readonly string[], file: string) {
  const all = candidatesOf(sample, file);
  // A table with a column of words is a corpus, also if each row repeats its sentence.
  const holdsWords = ({ syntax }: Candidate) =>
    syntax.records === 'table' && /^(?:word|token|form)s?$/i.test(syntax.field);
  if (all.some(holdsWords)) return undefined;
  const rank = ({ syntax }: Candidate) =>
    isTextName(syntax.field) ? TEXT_NAMES.indexOf(syntax.field.toLowerCase()) : TEXT_NAMES.length;
  const isOfTexts = (each: Candidate) =>
    meanWords(each) >= FEWEST_WORDS || (each.syntax.records === 'json' && rank(each) === 0);
  return all.filter(isOfTexts).sort((a, b) => rank(a) - rank(b) || meanWords(b) - meanWords(a))[0]
    ?.syntax;
}

function endsOpenly(line: string): boolean {
  const start = line.search(/\S*$/);
  return /[,;，、]$/.test(line) || OPEN_ENDED_WORDS.has(line, start, line.length);
}

/**
 * Whether each line is a text of its own: there are no paragraphs, and no sentence runs on to the
 * next line.
 */
export function hasTextOnEachLine(sample: readonly string[]): boolean {
  const all = sample.map((line) => line.trim());
  const lines = all.filter(Boolean);
  const blanks = all.findLastIndex(Boolean) + 1 - all.findIndex(Boolean) - lines.length;
  if (lines.length < FEWEST_LINES || blanks > lines.length / 20) return false;
  const open = [...lines.keys()].slice(0, -1).filter((at) => !STOP.test(lines[at]!));
  if (lines.length < FEWEST_WITH_STOPS && open.length < (lines.length - 1) / 2) return false;
  if (share(open, (at) => endsOpenly(lines[at]!)) >= 0.25) return false;
  if (!lines.some((line) => /\p{Sentence_Terminal}(?:\s|$)|。/u.test(line))) return true;

  const width = Math.max(...lines.map((line) => line.length));
  const isFull = (at: number) =>
    lines[at]!.length + 1 + lines[at + 1]!.search(/\s|$/) > 0.85 * width;
  if (width >= NARROWEST_WRAP && width <= WIDEST_WRAP && share(open, isFull) >= 0.75) return false;
  // Where sentences begin with capitals, a small letter goes on with the line before.
  const isSmall = (line: string) => /^\p{Ll}/u.test(line);
  const openings = lines.filter((_, at) => at === 0 || STOP.test(lines[at - 1]!));
  const goesOn = share(open, (at) => isSmall(lines[at + 1]!));
  return (
    goesOn - share(openings, isSmall) < 0.5 || (!STOP.test(lines.at(-1)!) && openings.length < 2)
  );
}

export function describeRecords(syntax: RecordSyntax): string {
  if (syntax.records === 'lines') return 'one text to a line';
  return `texts in the ${syntax.records === 'json' ? 'field' : 'column'} ${JSON.stringify(syntax.field)}`;
}
