import { looksLikeBrat } from './formats/brat';
import { looksLikeColumns } from './formats/conll';
import { looksLikeConllu } from './formats/conllu';
import { CSV_SEPARATORS } from './formats/csv';
import { holdsTaggedWords, numbersSentences, surveyTable } from './formats/csv-layout';
import { parseObject } from './formats/json-records';
import { looksLikeTaggedLines } from './formats/lines';
import { looksSlashed } from './formats/slash';
import { isProse, type CorpusFormat, type Detected, type ReadOptions } from './options';
import { describeRecords } from './text-layout';
import { aboutFormat } from './write';

/** Extensions that decide where the content does not. */
const BY_EXTENSION = new Map<string, CorpusFormat>([
  ['conllu', 'conllu'],
  ['conll', 'conll'],
  ['iob', 'conll'],
  ['iob2', 'conll'],
  ['bio', 'conll'],
  ['tsv', 'conll'],
  ['csv', 'csv'],
  ['pos', 'slash'],
  ['jsonl', 'json'],
  ['ndjson', 'json'],
  ['ann', 'brat'],
]);

/** The format of a file that begins with these lines; undefined for prose. */
export function detectFormat(
  sample: readonly string[],
  { file, separator }: Pick<ReadOptions, 'file' | 'separator'>,
): CorpusFormat | undefined {
  const hint = BY_EXTENSION.get(/\.(\w+)$/.exec(file)?.[1]?.toLowerCase() ?? '');
  if (hint === 'brat' || looksLikeBrat(sample)) return 'brat';
  if (looksLikeConllu(sample, hint === 'conllu')) return 'conllu';
  const json = jsonFormat(sample);
  if (json) return json;
  if (looksLikeTaggedLines(sample)) return 'lines';
  if (
    looksSlashed(sample, separator ?? '/') &&
    separator !== '\t' &&
    !isCsvMark(separator, sample)
  ) {
    return separator === '_' ? 'underscore' : 'slash';
  }
  if (looksSlashed(sample, '_')) return 'underscore';

  const table = surveyTable(sample, separator === undefined ? CSV_SEPARATORS : [separator]);
  const hasHeader = table.headerLine > 0 && (table.regularity >= 0.5 || table.rows.length === 0);
  if (table.separator === '\t') {
    const quoted = sample.some((line) => line.includes('""""'));
    if (hasHeader || quoted || (numbersSentences(table) && !sample.slice(0, -1).includes('')))
      return 'tsv';
  } else if (hasHeader || holdsTaggedWords(table)) return 'csv';
  if (hint === 'csv' && table.separator !== '\t') return hint;
  return looksLikeColumns(sample, separator) ? 'conll' : hint;
}

/** `word,TAG` alone on each line is a table; several to a line are in the manner of word/TAG. */
const isCsvMark = (separator: string | undefined, sample: readonly string[]) =>
  separator !== undefined &&
  CSV_SEPARATORS.includes(separator) &&
  sample.filter((line) => line.trim().includes(' ')).length * 2 < sample.length;

/** Goes by the keys and not by parsing, so that a broken or very long first record does no harm. */
function jsonFormat(sample: readonly string[]): CorpusFormat | undefined {
  const filled = sample.filter((line) => line.trim() !== '');
  const records = filled.filter((line) => /^\s*\{\s*"/.test(line));
  const head = (records.length * 2 > filled.length ? records : filled).join('\n');
  if (!/^\s*(?:\[\s*)?\{\s*"/.test(head)) return undefined;
  if (/"(?:tokens|words)"\s*:\s*\[\s*"/.test(head)) return 'hf';
  const hasTokens = /"tokens"\s*:\s*\[/.test(head);
  if (/"spans"\s*:/.test(head)) return 'spans';
  // A sentence that was cut from a task has the task's answer, but not its text.
  if (/"answer"\s*:/.test(head) && !(hasTokens && !parseObject(filled[0]!)?.text)) return 'spans';
  if (hasTokens) return 'json';
  return /"(?:text|data)"\s*:\s*"/.test(head) ? 'spans' : undefined;
}

export const SEPARATOR_NAMES = new Map([
  ['\t', 'tabs'],
  [' ', 'spaces'],
  [',', 'commas'],
  [';', 'semicolons'],
]);

/** For the user, as in "CoNLL columns, parted by tabs, words in column 1, tags in column 2". */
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
        : aboutFormat(format).title,
    usual ? '' : `parted by ${SEPARATOR_NAMES.get(separator) ?? separator}`,
    wordColumn === undefined ? '' : `words in ${where(wordColumn)}`,
    layer === undefined ? '' : `tags in ${where(layer)}`,
    scheme === 'none' ? '' : `${scheme === 'start-continue' ? scheme : scheme.toUpperCase()} spans`,
    detected.unit ? `offsets in ${detected.unit}` : '',
    encoding ?? '',
  ];
  return [parts.filter(Boolean).join(', '), ...notes].join('; ');
}
