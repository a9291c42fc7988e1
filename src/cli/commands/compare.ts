import type { Command } from 'commander';
import {
  compareModels,
  familiesFor,
  type Candidate,
  type Comparison,
} from '../../learning/compare';
import { fileSize, grouped } from '../../base/amount';
import { vectorsFor } from '../../files/vectors';
import { warningOfTrainedOn } from '../../views/report/wording';
import { tagsIn } from '../../learning/tag-overlap';
import { addInputOptions, orStandardInput, type InputFlags } from '../input';
import { print, printError } from '../streams';
import { loadReported, requireTags, warnOfOtherTags } from './learning/corpora';
import { columnsOption, foldsOption, repeated, seedOption } from './learning/flags';
import { withProgress } from './learning/progress';
import { jsonLine, percent, printable, table } from './learning/table';

interface Flags extends InputFlags {
  test?: string[];
  folds?: number;
  seed?: number;
  columns?: number[];
  json?: boolean;
}

export function define(command: Command): void {
  command
    .description('train the model families on one corpus, and compare them')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .option('--test <file>', 'score on this, not on a held-out fifth', repeated)
    .addOption(foldsOption('cross-validate over this many parts').conflicts('test'))
    .addOption(seedOption())
    .addOption(columnsOption())
    .option('--json', 'print all the figures as JSON');
  addInputOptions(command).action(compare);
}

async function compare(paths: string[], flags: Flags): Promise<void> {
  const { test, folds, seed, columns } = flags;
  const files = orStandardInput(paths);
  const { corpus, dev, options } = await loadReported(
    { files, dev: test, options: { columns } },
    flags,
  );
  requireTags(corpus.sentences, files);
  if (dev) {
    requireTags(dev.sentences, test ?? []);
    warnOfOtherTags(dev.sentences, [...new Set(tagsIn(corpus.sentences))], 'the training data');
  }
  const { unit } = options;
  const candidates = familiesFor(unit).map((family) => withColumns(family, columns));
  const vectors = await vectorsFor(undefined, corpus.sentences, options, {});
  const comparison = await withProgress(flags, (onProgress) =>
    compareModels(corpus.sentences, {
      test: dev?.sentences,
      folds,
      seed,
      unit,
      candidates,
      vectors,
      onProgress,
    }),
  );
  await print(flags.json ? jsonLine(comparison) : describe(comparison, test));
  const warning = warningOfTrainedOn(comparison.trainedOn, 'the models were', unit);
  if (warning) printError(`warning: ${warning}`);
}

function withColumns({ name, options }: Candidate, columns: Flags['columns']): Candidate {
  if (!columns) return { name, options };
  return options.algorithm === 'hmm'
    ? { name: `${name} (words only)`, options }
    : { name, options: { ...options, columns } };
}

function describe(
  { method, folds, metric, trainingTokens, models }: Comparison,
  test: string[] = [],
): string {
  const tested = grouped(models[0]!.evaluation.tokens);
  const scored = {
    split: `${tested} held-out tokens`,
    test: `the ${tested} of ${printable(test.join(', '))}`,
    'cross-validation': `all ${tested} by ${folds}-fold cross-validation`,
  }[method];
  const title = metric.charAt(0).toUpperCase() + metric.slice(1);
  const rows = models.map((model) => [
    model.encoder ? `${model.name}, on the encoder` : model.name,
    percent(model.score),
    percent(model.calibrationError),
    `${model.trainingSeconds.toFixed(2)} s`,
    grouped(Number(model.tokensPerSecond.toPrecision(2))),
    fileSize(model.bytes),
  ]);
  const head = ['Model', title, 'Calibration error', 'Training', 'Tokens/s', 'Size'];
  return `Trained on ${grouped(trainingTokens)} tokens, scored on ${scored}.\n\n${table('lrrrrr', [head, ...rows])}`;
}
