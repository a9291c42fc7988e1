import { InvalidArgumentError, type Command } from 'commander';
import { amount } from '../../base/amount';
import { shortened } from '../../base/shortened';
import type { Sentence } from '../../corpus/sentence';
import { checkLabels, type Finding } from '../../learning/check';
import { countTokens } from '../../learning/split';
import { addInputOptions, orStandardInput, type InputFlags } from '../input';
import { print, printError } from '../streams';
import { loadReported, requireTags } from './learning/corpora';
import { columnsOption, foldsOption, seedOption } from './learning/flags';
import { withProgress } from './learning/progress';
import { jsonLine, printable } from './learning/table';

interface Flags extends InputFlags {
  threshold?: number;
  folds?: number;
  seed?: number;
  columns?: number[];
  json?: boolean;
}

const CONTEXT_WORDS = 5;

export function define(command: Command): void {
  command
    .description('find likely labelling mistakes, the most suspect first')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option('--threshold <p>', 'report every tag that is less probable than this', parseProbability)
    .addOption(foldsOption('cross-validate over this many parts (default: by size)'))
    .addOption(seedOption())
    .addOption(columnsOption())
    .option('--json', 'print each finding as a line of JSON');
  addInputOptions(command).action(check);
}

function parseProbability(value: string): number {
  if (Number(value) > 0 && Number(value) <= 1) return Number(value);
  throw new InvalidArgumentError('Expected a number above 0 and at most 1, such as 0.01.');
}

async function check(paths: string[], flags: Flags): Promise<void> {
  const { threshold, folds, seed, columns } = flags;
  const files = orStandardInput(paths);
  const { corpus, options } = await loadReported({ files, options: { seed, columns } }, flags);
  const { sentences } = corpus;
  requireTags(sentences, files);
  const findings = await withProgress(flags, (onProgress) =>
    checkLabels(sentences, { threshold, folds, training: options, onProgress }),
  );
  const describe = flags.json ? asJson : (one: Finding) => asText(one, sentences[one.sentence]!);
  await print(findings.map(describe).join(''));
  if (!flags.quiet)
    printError(
      `${amount(findings.length, 'likely mistake')} in ${amount(countTokens(sentences), options.unit ?? 'token')}`,
    );
}

function asJson({
  file,
  line,
  column,
  text,
  tag,
  suggested,
  p,
  pSuggested,
  span,
}: Finding): string {
  const rounded = (value: number) => Number(value.toPrecision(4));
  return jsonLine({
    ...{ file, line, column, text, tag, suggested },
    p: rounded(p),
    pSuggested: rounded(pSuggested),
    span: span && { words: span.words, tags: span.tags, suggested: span.suggested },
  });
}

function asText(finding: Finding, { tokens }: Sentence): string {
  const { file, line, column, token, text, tag, suggested, pSuggested } = finding;
  const span = finding.span ?? { start: token, words: [text], tags: [tag], suggested: [suggested] };
  const end = span.start + span.words.length;
  const wordsIn = (from: number, to: number): string[] =>
    tokens.slice(Math.max(0, from), to).map((each) => shortened(each.text, 24));
  const words = shortened(span.words.join(' '), 60);
  const context = [
    ...wordsIn(span.start - CONTEXT_WORDS, span.start),
    `[${words}]`,
    ...wordsIn(end, end + CONTEXT_WORDS),
  ];
  const given = span.tags.map((each) => each ?? '_').join(' ');
  const verdict = `"${words}" is tagged ${given}, but is likely ${span.suggested.join(' ')} (${Math.min(99, Math.round(100 * pSuggested))} %)`;
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${printable(`${place}: ${verdict}`)}\n    ${printable(context.join(' '))}\n`;
}
