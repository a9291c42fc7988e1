import { type Command, Option } from 'commander';
import { amount } from '../../base/amount';
import { memoised } from '../../base/memo';
import { InputError, UsageError } from '../../base/problem';
import type { Sentence } from '../../corpus/sentence';
import { csvRow } from '../../corpus/tables/csv-cells';
import { readingFor } from '../../files/tagging';
import { FAST_MODELS } from '../../models/bundled';
import { inContext, READY_PATTERNS } from '../../search/concordance';
import { Counts, type CountTable, USUAL_WINDOW } from '../../search/counts';
import type { Match } from '../../search/match';
import { ATTRIBUTES, parseQuery } from '../../search/pattern';
import { Search } from '../../search/search';
import { ownSources, sourcesOfModel } from '../../search/sources';
import { wholeNumber } from '../arguments';
import { addInputOptions, type InputFlags, streamInput } from '../input';
import { openModel } from '../model';
import { print, printError } from '../streams';
import { repeated } from './learning/flags';
import { jsonLine, printable, table } from './learning/table';

interface Flags extends InputFlags {
  model?: string[];
  json?: boolean;
  csv?: boolean;
  count?: string;
  perFile?: boolean;
  collocates?: string;
  window?: number;
}

const MATCH_COLUMNS = ['file', 'line', 'column', 'before', 'match', 'after'];

export function define(command: Command): void {
  const names = READY_PATTERNS.map(({ name }) => name).join(', ');
  command
    .description('list or count the places where words and tags fit a pattern')
    .argument('<pattern>', `tokens in CQL, as in '[tag="ADJ"]+ [word="dogs?"]', or one of ${names}`)
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option(
      '-m, --model <name|path>',
      "tags the text; may be repeated (default: a corpus's own tags, or the English models)",
      repeated,
    )
    .addOption(
      new Option('--count <attribute>', 'print a frequency list of the matches').choices(
        ATTRIBUTES,
      ),
    )
    .option('--per-file', 'count each file by itself')
    .addOption(
      new Option('--collocates <attribute>', 'print what stands near the matches, by logDice')
        .choices(ATTRIBUTES)
        .conflicts(['count', 'perFile']),
    )
    .option(
      '--window <n>',
      `how many tokens to each side are near (default: ${USUAL_WINDOW})`,
      wholeNumber(1, 100),
    )
    .option('--json', 'print each match or row as a line of JSON')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'));
  addInputOptions(command).action(find);
}

function lineOf(sentence: Sentence, found: Match, { json, csv }: Flags): string {
  const { file } = sentence;
  const { line, column } = sentence.tokens[found.start]!;
  const { before, match, after } = inContext(sentence, found);
  if (json) return jsonLine({ file, line, column, before, match, after });
  if (csv) return csvRow([file!, `${line!}`, `${column!}`, before, match, after]);
  return `${printable(`${file!}:${line!}:${column!}: ${before}[${match}]${after}`)}\n`;
}

function formatCounts([head = [], ...rows]: CountTable, { json, csv }: Flags): string {
  if (json)
    return rows
      .map((row) => jsonLine(Object.fromEntries(head.map((name, at) => [name, row[at]]))))
      .join('');
  const all = [head, ...rows].map((row) => row.map(String));
  if (csv) return all.map((row) => csvRow(row)).join('');
  return table(head.map((_, at) => (typeof rows[0]?.[at] === 'number' ? 'r' : 'l')).join(''), all);
}

async function find(pattern: string, files: string[], flags: Flags): Promise<void> {
  if (flags.window && !flags.collocates) throw new UsageError('--window needs --collocates');
  const counted = flags.count ?? flags.collocates ?? (flags.perFile ? 'word' : undefined);
  const load = memoised(Infinity, (model: string) => openModel({ ...flags, model }));
  const named = await Promise.all((flags.model ?? []).map(load));
  const first = named[0] ?? (await load(FAST_MODELS[0]));
  const source = READY_PATTERNS.find(({ name }) => name === pattern)?.pattern ?? pattern;
  const search = new Search(parseQuery(source, first.cutter && [first.cutter]), counted);
  const english = () => search.withEnglish([], async (name) => sourcesOfModel(await load(name)));
  let predicted = flags.model && named.flatMap(sourcesOfModel);
  const counts = counted === undefined ? undefined : new Counts(counted, flags.window);
  let count = 0;
  if (flags.csv && !counts) await print(csvRow(MATCH_COLUMNS));
  for await (const batch of streamInput(files, flags, {
    ...readingFor(first, undefined),
    locate: true,
    marks: true,
  })) {
    const sentences = batch.sentences.filter(({ tokens }) => tokens.length > 0);
    if (sentences.length === 0) continue;
    const own = flags.model ? [] : ownSources<Sentence>(sentences);
    const sources = own.length > 0 ? own : (predicted ??= await english());
    const found = await search.matchesIn(sentences, sources);
    count += found.flat().length;
    const values = counts && (await search.valuesIn(sentences, sources));
    if (counts && !values)
      throw new InputError(
        `${batch.file}: there is no ${counted!} to count by. Name a model that gives it with --model.`,
      );
    values?.forEach((each, at) => counts!.add(batch.file, each, found[at]!));
    if (!counts)
      await print(
        found
          .flatMap((matches, at) => matches.map((match) => lineOf(sentences[at]!, match, flags)))
          .join(''),
      );
  }
  if (counts)
    await print(
      formatCounts(
        flags.collocates ? counts.collocates() : counts.frequencies(!!flags.perFile),
        flags,
      ),
    );
  for (const doubt of search.doubts) printError(printable(doubt));
  if (!flags.quiet) printError(amount(count, 'match'));
}
