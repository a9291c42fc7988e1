import { statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { UsageError } from '../../base/problem';
import { layerFor } from '../../corpus/conllu-block';
import { aboutFormat, OUTPUT_FORMATS } from '../../corpus/formats';
import type { OutputPart } from '../../files/output';
import type { Tagger } from '../../files/tagging';
import type { NamedType } from '../../models/zero-shot/types';
import { MODEL_HELP, probability, wholeNumber } from '../arguments';
import { addInputOptions, orStandardInput, readingOf } from '../input';
import { encoderOption } from '../model';
import { addOutputOptions, isFolderPath, toOption, writeOutput } from '../output';
import { layerOfModel } from './learning/corpora';
import { repeated } from './learning/flags';
import { errorOf, type Flags } from './tagging/share';
import { openTaggers } from './tagging/taggers';
import { taggedSteps } from './tagging/threads';

const MAX_THREADS = 256;
const MAX_PATHS = 1000;

export function define(command: Command): void {
  command
    .description('tag text, or tag a corpus anew')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option(
      '-m, --model <name|path>',
      `${MODEL_HELP}; repeat it for several layers (default: en-upos)`,
      repeated,
    )
    .option(
      '--type <label[=meaning]>',
      'find entities of this type from its name alone; may be repeated',
      addType,
    )
    .option('--patterns <file>', 'mark the terms and patterns of a .labels file')
    .option('--min-p <p>', 'leave out spans that are less probable', probability)
    .addOption(encoderOption())
    .addOption(toOption("the format to write; by default slash for text, and a corpus's own"))
    .addOption(
      new Option(
        '--keep <what>',
        "hold the input's tags and arcs and fill in those that are _; or its spans or predicates, and find their relations or arguments",
      ).choices(['tags', 'spans', 'predicates']),
    )
    .addOption(
      new Option(
        '--split <unit>',
        'in a format of records, give each sentence of prose its own',
      ).choices(['sentences']),
    )
    .option('--tables', 'write the Viterbi, forward and backward tables and the marginals as CSV')
    .option('--marginals', "add every tag's probability to each token (JSON)")
    .option('--k-best <n>', 'add the n best tag sequences (JSON)', wholeNumber(1, MAX_PATHS))
    .option(
      '--threads <n>',
      'how many cores to use (default: all, up to 8)',
      wholeNumber(1, MAX_THREADS),
    )
    .option('--log-probability', "add the sentence's log-probability (JSON)")
    .addOption(
      new Option('--decode <method>', "the best sequence, or each token's best tag").choices([
        'viterbi',
        'posterior',
      ]),
    );
  addInputOptions(addOutputOptions(command)).action(tag);
}

async function tag(files: string[], given: Flags): Promise<void> {
  const needsJson = given.marginals ?? given.kBest ?? given.logProbability;
  if (needsJson && (given.to ?? 'json') !== 'json') {
    throw new UsageError('--marginals, --k-best and --log-probability need --to json');
  }
  if (given.tables && given.to) throw new UsageError('--tables writes CSV, so --to does not apply');
  const paths = orStandardInput(files);
  const isSeveral =
    paths.length > 1 || !!statSync(paths[0]!, { throwIfNoEntry: false })?.isDirectory();
  const to = needsJson ? 'json' : given.tables ? 'text' : given.to;
  const flags: Flags = { ...given, to, namesFiles: isSeveral && !isFolderPath(given.out) };
  const taggers = await openTaggers(flags);
  const { model } = taggers[0]!;
  flags.to ??= taggers.length > 1 && haveOwnColumns(taggers) ? 'conllu' : undefined;
  checkFit(taggers, flags);
  if (flags.keep ?? model.parser) flags.layer ??= await layerOfModel(model.info, paths[0]!, flags);
  await writeOutput(taggedParts(taggers, paths, flags), flags, isSeveral);
}

function addType(text: string, earlier: NamedType[] = []): NamedType[] {
  const [label = '', ...meaning] = text.split('=');
  return [...earlier, { label: label.trim(), meaning: meaning.join('=').trim() || undefined }];
}

const haveOwnColumns = (taggers: readonly Tagger[]) =>
  new Set(taggers.map(({ model }) => layerFor(model.info.tags))).size === taggers.length;

function checkFit(taggers: readonly Tagger[], { to, keep, minP, tables }: Flags): void {
  const models = taggers.map(({ model }) => model);
  const findsSpans = models.some(({ info }) => info.scheme === 'iob2');
  const refuse = (isWrong: unknown, cause: string) => {
    if (isWrong) throw new UsageError(cause);
  };
  refuse(
    keep === 'spans' && !models[0]!.heads?.relations,
    '--keep spans needs a model that has learned relations.',
  );
  refuse(
    keep === 'predicates' && !models[0]!.roleLabeller,
    '--keep predicates needs a model of semantic roles, such as en-roles.',
  );
  refuse(
    to === 'entities' && !findsSpans,
    '--to entities needs a model of spans, such as en-entities.',
  );
  refuse(
    minP !== undefined && !findsSpans && !models.some((each) => each.roleLabeller),
    '--min-p needs a model of spans, such as en-entities.',
  );
  if (models.length === 1) return;
  refuse(tables, '--tables takes one model.');
  refuse(
    models.some(({ info }) => info.unit !== models[0]!.info.unit),
    'A model of lines and one of words cannot tag together.',
  );
  const holders = OUTPUT_FORMATS.filter((name) => aboutFormat(name).holdsLayers);
  refuse(
    to && !holders.includes(to),
    `Several layers need one of these formats: ${holders.join(', ')}.`,
  );
  refuse(
    to === 'conllu' && !haveOwnColumns(taggers),
    'Two of the models fill the same column of CoNLL-U. Use --to conll, csv or json.',
  );
}

async function* taggedParts(
  taggers: readonly Tagger[],
  paths: string[],
  flags: Flags,
): AsyncGenerator<OutputPart> {
  const { report } = readingOf(flags);
  for await (const { passedOver, read, part, failure } of taggedSteps(taggers, paths, flags)) {
    if (read) report.read(read);
    if (part) yield part;
    if (passedOver) report.passedOver(...passedOver);
    if (failure) throw errorOf(failure);
  }
  report.finishStream(paths);
}
