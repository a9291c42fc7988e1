import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../../base/problem';
import { isProse, type Detected } from '../../corpus/options';
import { aboutFormat, isWritten, type OutputFormat } from '../../corpus/formats';
import type { OutputPart } from '../../files/output';
import { readingFor, taggedPart, type TaggingExtras } from '../../files/tagging';
import type { Model, ModelInfo } from '../../models/model';
import { MODEL_HELP, wholeNumber } from '../arguments';
import { addInputOptions, streamInput, type InputFlags } from '../input';
import { encoderOption, type ModelFlags, openModel } from '../model';
import { addOutputOptions, toOption, writeOutput, type OutputFlags } from '../output';

interface Flags extends InputFlags, OutputFlags, TaggingExtras, ModelFlags {}

const MAX_PATHS = 1000;

export function define(command: Command): void {
  command
    .description('tag text, or tag a corpus anew')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option('-m, --model <name|path>', MODEL_HELP, 'en-upos')
    .addOption(encoderOption())
    .addOption(toOption("the format to write; by default slash for text, and a corpus's own"))
    .option('--marginals', "add every tag's probability to each token (JSON)")
    .option('--k-best <n>', 'add the n best tag sequences (JSON)', wholeNumber(1, MAX_PATHS))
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
  const flags: Flags = needsJson ? { ...given, to: 'json' } : given;
  await writeOutput(taggedParts(await openModel(flags), files, flags), flags);
}

async function* taggedParts(
  model: Model,
  files: string[],
  flags: Flags,
): AsyncGenerator<OutputPart> {
  let format = flags.to;
  for await (const batch of streamInput(files, flags, readingFor(model, flags.to))) {
    if (batch.sentences.length > 0) format ??= formatFor(batch.detected, model.info);
    yield taggedPart(model, batch.sentences, {
      ...flags,
      format: format ?? 'slash',
      title: basename(files.length === 1 ? files[0]! : batch.file),
      layer: batch.detected.format === 'conllu' ? flags.layer : undefined,
    });
  }
}

function formatFor({ format }: Detected, { unit }: ModelInfo): OutputFormat {
  if (isProse(format)) return unit === 'line' ? 'lines' : 'slash';
  const about = aboutFormat(format);
  // Standard output cannot hold a pair of files.
  if (isWritten(format) && !about.standoff) return format;
  return about.ofWholeTexts ? 'spans' : 'conll';
}
