import { Option, type Command } from 'commander';
import { UsageError } from '../../base/problem';
import type { OutputPart } from '../../files/output';
import type { Model } from '../../models/model';
import { MODEL_HELP, wholeNumber } from '../arguments';
import { addInputOptions, orStandardInput, readingOf } from '../input';
import { encoderOption, openModel } from '../model';
import { addOutputOptions, toOption, writeOutput } from '../output';
import { printError } from '../streams';
import { layerOfModel } from './learning/corpora';
import { errorOf, type Flags } from './tagging/share';
import { taggedSteps } from './tagging/threads';

const MAX_THREADS = 256;
const MAX_PATHS = 1000;

export function define(command: Command): void {
  command
    .description('tag text, or tag a corpus anew')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option('-m, --model <name|path>', MODEL_HELP, 'en-upos')
    .addOption(encoderOption())
    .addOption(toOption("the format to write; by default slash for text, and a corpus's own"))
    .addOption(
      new Option(
        '--keep <what>',
        "hold the input's own tags and tag the words that have _, or its spans and find their relations",
      ).choices(['tags', 'spans']),
    )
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
  let models = 0;
  command.on('option:model', () => {
    if (models++ > 0)
      printError(
        'warning: only the last --model is used. To add its tags to another\'s, pipe one "tag --to conllu" into the next.',
      );
  });
  addInputOptions(addOutputOptions(command)).action(tag);
}

async function tag(files: string[], given: Flags): Promise<void> {
  const needsJson = given.marginals ?? given.kBest ?? given.logProbability;
  if (needsJson && (given.to ?? 'json') !== 'json') {
    throw new UsageError('--marginals, --k-best and --log-probability need --to json');
  }
  const flags: Flags = needsJson ? { ...given, to: 'json' } : given;
  const [model, paths] = [await openModel(flags), orStandardInput(files)];
  if (flags.keep === 'spans' && !model.heads?.relations)
    throw new UsageError('--keep spans needs a model that has learned relations.');
  if (flags.keep) flags.layer ??= await layerOfModel(model.info, paths[0]!, flags);
  await writeOutput(taggedParts(model, paths, flags), flags);
}

async function* taggedParts(
  model: Model,
  paths: string[],
  flags: Flags,
): AsyncGenerator<OutputPart> {
  const { report } = readingOf(flags);
  for await (const { passedOver, read, part, failure } of taggedSteps(model, paths, flags)) {
    if (read) report.read(read);
    if (part) yield part;
    if (passedOver) report.passedOver(...passedOver);
    if (failure) throw errorOf(failure);
  }
  report.finishStream(paths);
}
