import { quote } from './collector';
import { aboutFormat, CORPUS_FORMATS, type CorpusFormat } from './formats';
import { FILE_COMMENT, filledLines, type Sample, share } from './format';
import { unreadElementOf } from './formats/inline';
import { surveyJson, unknownRecord } from './json/read';
import { isProse, type Detected, type ReadOptions } from './options';
import { describeUnit } from './record';
import { looksSlashed } from './slash-layout';
import { CSV_SEPARATORS } from './tables/csv-cells';
import { surveyTable } from './tables/csv-layout';
import { describeRecords } from './text-layout';

const PYTHON_DATA =
  /^\s*(?:\w+\s*=\s*\[|\[?)\s*(?:\[\s*)?(?:\(\s*["'].*,\s*["'{[]|\{\s*'[^']+'\s*:)/;

const OTHER_SEPARATORS = ['#', '^', '~'];
const BRACKETED = /\[[A-Z_]{3,} [^\]]{1,80}\]|\[[^\]]{1,80}\]\([A-Z_]{3,}\)/;

const sampleFrom = (lines: readonly string[], { file, separator }: ReadOptions): Sample => ({
  lines: lines.filter((line) => !line.startsWith(FILE_COMMENT)),
  separator,
  extension: /\.(\w+)$/.exec(file)?.[1]?.toLowerCase() ?? '',
});

/** The format of a file that begins with these lines; undefined if it is in none. */
export function detectFormat(
  lines: readonly string[],
  options: ReadOptions,
): CorpusFormat | undefined {
  const sample = sampleFrom(lines, options);
  const found = CORPUS_FORMATS.find((name) => aboutFormat(name).recognises?.(sample));
  if (found ?? whyUnknown(lines, options)) return found;
  return CORPUS_FORMATS.find((name) => aboutFormat(name).extensions?.includes(sample.extension));
}

/** Tags in running text. They could be prose, so only a command that needs tags minds them. */
function unreadNotationOf(lines: readonly string[]): string | undefined {
  const mark = OTHER_SEPARATORS.find((each) => looksSlashed(lines, each));
  if (mark) return `words seem to have tags after ${quote(mark)}. Name that with --separator`;
  const filled = filledLines(lines);
  if (share(filled, (line) => BRACKETED.test(line)) < 0.5) return undefined;
  return `entities in brackets, as in ${quote(BRACKETED.exec(filled.join(' '))![0])}, are not read. Export them as spans or columns`;
}

/** For a file in no known format: why it is not prose either, and which option helps. */
export function whyUnknown(lines: readonly string[], options: ReadOptions): string | undefined {
  const { extension } = sampleFrom(lines, options);
  const asProse = 'take the file as prose with --from text';
  const { records } = surveyJson(lines);
  if (records.length > 0)
    return `${unknownRecord(records[0])}. Name its fields with --text-field and --layer, or ${asProse}`;
  if (PYTHON_DATA.test(filledLines(lines).slice(0, 5).join(' ').slice(0, 2000)))
    return `this is data as Python prints it. Save it with json.dump, or ${asProse}`;
  const element = unreadElementOf(lines);
  if (element)
    return `this is markup that is not understood, with <${element}>. Read elements around words as entities with --from inline, or the text alone with --from html`;

  const notation = options.retags ? undefined : unreadNotationOf(lines);
  if (notation) return `${notation}, or ${asProse}`;

  const isNamed = extension === 'csv' || extension === 'tsv';
  if (!isNamed && share(filledLines(lines), (line) => line.includes('\t')) < 0.9) return undefined;
  const table = surveyTable(lines, isNamed ? CSV_SEPARATORS : ['\t']);
  const { width, rows, names, regularity, separator } = table;
  const isFilled = share(rows, (row) => row.every(Boolean)) >= 0.5;
  if (!isNamed && !(width > 2 && rows.length > 2 && regularity >= 0.9 && isFilled))
    return undefined;
  if (aboutFormat('conll').extensions?.includes(extension)) return undefined;
  const first = (names.length > 0 ? names : (rows[0] ?? [])).slice(0, 6).map(quote).join(', ');
  const format = separator === '\t' ? 'tsv' : 'csv';
  return `no columns of this table (${first}) look like words and their tags. Name them with --from ${format}, --word-column and --layer, or a column of texts with --text-field`;
}

export const SEPARATOR_NAMES = new Map([
  ['\t', 'tabs'],
  [' ', 'spaces'],
  [',', 'commas'],
  [';', 'semicolons'],
]);

/**
 * Says how a file was read, as in "CoNLL columns, parted by tabs, words in column 1, tags in column
 * 2".
 */
export function describeDetected(detected: Detected): string {
  const { format, syntax, separator, wordColumn, layer, scheme, encoding, notes } = detected;
  const where = (column: string | number) =>
    typeof column === 'number' ? `column ${column}` : JSON.stringify(column);
  const usual = separator === undefined || separator === '/' || separator === '_';
  const parts = [
    typeof syntax === 'object'
      ? describeRecords(syntax)
      : isProse(format)
        ? `prose (${syntax ?? format})`
        : (detected.dialect ?? aboutFormat(format).title),
    usual ? '' : `parted by ${SEPARATOR_NAMES.get(separator) ?? separator}`,
    wordColumn === undefined ? '' : `words in ${where(wordColumn)}`,
    layer === undefined ? '' : `tags in ${where(layer)}`,
    scheme === 'none' ? '' : `${scheme === 'start-continue' ? scheme : scheme.toUpperCase()} spans`,
    detected.unit ? `offsets in ${describeUnit(detected.unit)}` : '',
    encoding ?? '',
  ];
  return [parts.filter(Boolean).join(', '), ...notes].join('; ');
}
