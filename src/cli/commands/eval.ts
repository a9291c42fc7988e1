import { Option, type Command } from 'commander';
import { isSourceOf } from '../../files/models';
import { evaluateRaw } from '../../learning/cutting/evaluate';
import { evaluateModel } from '../../learning/evaluate';
import { trainedOnOf } from '../../learning/trained-on';
import type { DecodeOptions } from '../../models/decode';
import { warningOfTrainedOn } from '../../views/report/wording';
import { MODEL_HELP } from '../arguments';
import { addInputOptions, orStandardInput, readInput, type InputFlags } from '../input';
import { encoderOption, type ModelFlags, openModel } from '../model';
import { print, printError } from '../streams';
import { layerOfModel, requireTags, warnOfOtherTags } from './learning/corpora';
import { detailsOf, rawSummaryOf, summaryOf } from './learning/scores';
import { jsonLine } from './learning/table';

interface Flags extends InputFlags, ModelFlags {
  json?: boolean;
  raw?: boolean;
  decode?: DecodeOptions['decoding'];
}

export function define(command: Command): void {
  command
    .description('score a model on tagged sentences')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .requiredOption('-m, --model <name|path>', MODEL_HELP)
    .addOption(encoderOption())
    .addOption(new Option('--decode <method>', 'as for tag').choices(['viterbi', 'posterior']))
    .option('--raw', 'also score the model on the raw text, which it has to cut itself')
    .option('--json', 'print all the figures as JSON');
  addInputOptions(command).action(evaluate);
}

async function evaluate(files: string[], flags: Flags): Promise<void> {
  const paths = orStandardInput(files);
  const model = await openModel(flags);
  const { info } = model;
  const layer = flags.layer ?? (await layerOfModel(info, paths[0]!, flags));
  const reading = { unit: info.unit, fields: info.columns.length > 0, marks: !!model.heads };
  const sentences = await readInput(paths, { ...flags, layer }, reading);
  requireTags(sentences, paths);
  const evaluation = evaluateModel(model, sentences, { decoding: flags.decode });
  const options = { decoding: flags.decode, unjudged: evaluation.unjudgedTypes };
  const raw = flags.raw ? evaluateRaw(model, sentences, options) : undefined;
  const trainedOn = trainedOnOf(model, sentences, isSourceOf(info, flags.model));
  await print(
    flags.json
      ? jsonLine({ ...evaluation, raw, trainedOn })
      : [
          summaryOf(evaluation, info.unit),
          ...(raw ? [rawSummaryOf(raw)] : []),
          ...detailsOf(evaluation),
        ].join('\n'),
  );
  // Last, so that the tables do not push it off the screen.
  if (!info.induced) warnOfOtherTags(sentences, info.tags, 'the model');
  const warning = warningOfTrainedOn(trainedOn, 'the model was', info.unit);
  if (warning) printError(`warning: ${warning} "marginalia info" has its held-out scores.`);
}
