import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError, UsageError } from '../base/problem';
import { CORPUS_FORMATS } from '../corpus/formats';
import type { ReadOptions } from '../corpus/options';
import { OFFSET_UNITS, type OffsetUnit } from '../corpus/record';
import { SCHEMES, type Scheme } from '../corpus/schemes';
import type { FieldName, Sentence } from '../corpus/sentence';
import { STANDARD_INPUT } from '../files/bytes';
import { readCorpusFiles, streamCorpusFiles } from '../files/corpus-files';
import type { CorpusFiles, FileBatch, FileOptions } from '../files/corpus-files';
import { syntaxOfFile, syntaxOfLanguage } from '../text/prose';
import { wholeNumber, withoutUndefined } from './arguments';
import { InputReport, noSentences } from './input-report';

/** The values of the options that `addInputOptions` adds. */
export interface InputFlags {
  from?: Pick<ReadOptions, 'format' | 'syntax'>;
  layer?: FieldName;
  wordColumn?: FieldName;
  textField?: string;
  separator?: string;
  scheme?: Scheme;
  offsets?: OffsetUnit;
  labels?: string[];
  encoding?: string;
  strict?: boolean;
  quiet?: boolean;
}

const FORMAT_NAMES = `text, text-lines, markdown, html, latex, a programming language, ${CORPUS_FORMATS.join(', ')}`;

function parseFormat(name: string): InputFlags['from'] {
  const format = CORPUS_FORMATS.find((known) => known === name);
  if (format) return { format };
  if (name === 'text-lines') return { format: 'text', syntax: { records: 'lines' } };
  const syntax = name === 'commit' ? name : (syntaxOfLanguage(name) ?? syntaxOfFile(name));
  if (syntax) return { format: 'text', syntax };
  throw new InvalidArgumentError(`The formats are ${FORMAT_NAMES}.`);
}

const parseColumn = (value: string): FieldName =>
  /^-?\d*$/.test(value) ? wholeNumber(1)(value) : value;

function parseSeparator(value: string): string {
  const separator = value === 'tab' || value === '\\t' ? '\t' : value === 'space' ? ' ' : value;
  if (/^[^\n\r"\\]$/.test(separator)) return separator;
  throw new InvalidArgumentError('Expected one character, "tab" or "space".');
}

/** Adds the options of every command that reads corpora. Call it after the command's own. */
export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup('Input (detected unless given):')
    .option('--from <format>', FORMAT_NAMES, parseFormat)
    .option(
      '--layer <layer>',
      'the tags: upos, xpos, feats, ner, a column by number or name, or for train all',
      parseColumn,
    )
    .option('--word-column <column>', 'the column of the words, by number or name', parseColumn)
    .option('--text-field <name>', 'the field of JSON, or the column of a table, that holds texts')
    .option('--separator <character>', 'what parts word and tag, or columns', parseSeparator)
    .addOption(new Option('--scheme <scheme>', 'how tags mark spans').choices(SCHEMES))
    .addOption(
      new Option('--offsets <unit>', 'what the offsets of spans count').choices(OFFSET_UNITS),
    )
    .option('--labels <a,b,...>', 'the names of tags given as 0, 1, ...', (list) =>
      list.split(',').map((label) => label.trim()),
    )
    .option('--encoding <name>', 'such as utf-16le or windows-1251')
    .optionsGroup('Options:')
    .option('--strict', 'stop at the first bad line instead of leaving its sentence out')
    .option('-q, --quiet', 'print only problems on standard error');
}

export function orStandardInput(files: readonly string[]): string[] {
  if (files.length > 0) return [...files];
  if (!process.stdin.isTTY) return [STANDARD_INPUT];
  throw new UsageError('Name a file or folder, or pipe the input in. Use - to type it.');
}

/** How the flags say to read files, and the report to tell of the reading. */
export function readingOf(flags: InputFlags): { reading: FileOptions; report: InputReport } {
  const { from, layer, wordColumn, textField, separator, scheme, labels, encoding, strict } = flags;
  const report = new InputReport(flags.quiet ?? false);
  const reading: FileOptions = {
    ...from,
    ...withoutUndefined({
      layer,
      wordColumn,
      textField,
      separator,
      scheme,
      offsets: flags.offsets,
      labels,
      encoding,
      strict,
    }),
    onPassedOver: (file, reason) => report.passedOver(file, reason),
  };
  return { reading, report };
}

/** Reads all the input, says what it was and what is wrong with it, and insists on a sentence. */
export async function readCorpora(
  files: readonly string[],
  flags: InputFlags,
  extra: FileOptions = {},
): Promise<CorpusFiles> {
  const [paths, { reading, report }] = [orStandardInput(files), readingOf(flags)];
  const corpus = await readCorpusFiles(paths, { ...reading, ...extra });
  for (const { file, detected } of corpus.files) report.detected(file, detected);
  report.batch(corpus);
  report.finish();
  if (corpus.sentences.length === 0) throw new InputError(noSentences(paths));
  return corpus;
}

export const readInput = async (...asked: Parameters<typeof readCorpora>): Promise<Sentence[]> =>
  (await readCorpora(...asked)).sentences;

/** Reads the input a piece at a time. Empty input is no error. */
export async function* streamInput(
  files: readonly string[],
  flags: InputFlags,
  extra: FileOptions = {},
): AsyncGenerator<FileBatch> {
  const [paths, { reading, report }] = [orStandardInput(files), readingOf(flags)];
  for await (const batch of streamCorpusFiles(paths, { ...reading, ...extra })) {
    report.read(batch);
    yield batch;
  }
  report.finishStream(paths);
}
