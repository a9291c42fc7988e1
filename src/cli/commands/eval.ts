import { Option, type Command } from 'commander';
import { ratio, sum } from '../../base/numbers';
import type { Sentence } from '../../corpus/sentence';
import { STANDARD_INPUT } from '../../files/bytes';
import { isSourceOf } from '../../files/models';
import { intervalOf } from '../../learning/bootstrap';
import { evaluateRaw } from '../../learning/cutting/evaluate';
import { evaluateModel } from '../../learning/evaluate';
import type { Counts } from '../../learning/matches';
import { type TrainedOn, trainedOnOf } from '../../learning/trained-on';
import { ALL_LAYERS } from '../../learning/treebank';
import type { DecodeOptions } from '../../models/decode';
import type { ModelInfo } from '../../models/model';
import type { Evaluation, RawScores } from '../../models/report';
import { warningOfTrainedOn } from '../../views/report/wording';
import { MODEL_HELP } from '../arguments';
import { addInputOptions, orStandardInput, readInput, type InputFlags } from '../input';
import { encoderOption, type ModelFlags, openModel } from '../model';
import { print, printError } from '../streams';
import { layerOfModel, requireTags, warnOfOtherTags } from './learning/corpora';
import { repeated } from './learning/flags';
import { detailsOf, rawSummaryOf, summaryOf } from './learning/scores';
import { jsonLine, percent, printable, table } from './learning/table';

interface Flags extends InputFlags, Omit<ModelFlags, 'model'> {
  model: string[];
  json?: boolean;
  raw?: boolean;
  decode?: DecodeOptions['decoding'];
}

interface Result {
  name: string;
  info: ModelInfo;
  sentences: Sentence[];
  counts: Counts[];
  scores: Evaluation & { raw?: RawScores; trainedOn: TrainedOn };
}

export function define(command: Command): void {
  command
    .description('score a model on tagged sentences')
    .argument('[file...]', 'files or folders; standard input if there are none')
    .requiredOption(
      '-m, --model <name|path>',
      `${MODEL_HELP}; repeat it to compare models`,
      repeated,
    )
    .addOption(encoderOption())
    .addOption(new Option('--decode <method>', 'as for tag').choices(['viterbi', 'posterior']))
    .option('--raw', 'also score the model on the raw text, which it has to cut itself')
    .option('--json', 'print all the figures as JSON');
  addInputOptions(command).action(evaluate);
}

async function evaluate(files: string[], flags: Flags): Promise<void> {
  const [paths, names] = [orStandardInput(files), flags.model];
  const corpora = new Map<string, Sentence[]>();
  const results: Result[] = [];
  for (const name of names) {
    const model = await openModel({ ...flags, model: name });
    const { info } = model;
    const asked = flags.layer === ALL_LAYERS ? undefined : flags.layer;
    const isPiped = corpora.size > 0 && paths.includes(STANDARD_INPUT);
    const layer = asked ?? (isPiped ? undefined : await layerOfModel(info, paths[0]!, flags));
    const reading = { unit: info.unit, fields: info.columns.length > 0, marks: !!model.heads };
    const key = isPiped ? [...corpora.keys()][0]! : JSON.stringify([layer, reading]);
    const sentences = corpora.get(key) ?? (await readInput(paths, { ...flags, layer }, reading));
    corpora.set(key, sentences);
    if (!model.roleLabeller || !sentences.some(({ frames }) => frames?.length))
      requireTags(sentences, paths);
    const counts: Counts[] = [];
    const evaluation = evaluateModel(model, sentences, {
      decoding: flags.decode,
      onSentence: (own) => counts.push(own),
    });
    const options = { decoding: flags.decode, unjudged: evaluation.unjudgedTypes };
    const raw = flags.raw ? evaluateRaw(model, sentences, options) : undefined;
    const trainedOn = trainedOnOf(model, sentences, isSourceOf(info, name));
    results.push({ name, info, sentences, counts, scores: { ...evaluation, raw, trainedOn } });
  }
  await print(results.length > 1 ? comparisonOf(results, flags) : reportOf(results[0]!, flags));
  // Last, so that the tables do not push it off the screen.
  for (const { name, info, sentences, scores } of results) {
    const whose = results.length > 1 ? printable(name) : 'the model';
    if (!info.induced && scores.tokens > 0) warnOfOtherTags(sentences, info.tags, whose);
    const warning = warningOfTrainedOn(scores.trainedOn, `${whose} was`, info.unit);
    if (warning) printError(`warning: ${warning} "marginalia info" has its held-out scores.`);
  }
}

function reportOf({ info, scores }: Result, { json }: Flags): string {
  if (json) return jsonLine(scores);
  return [
    summaryOf(scores, info.unit),
    ...(scores.raw ? [rawSummaryOf(scores.raw)] : []),
    ...detailsOf(scores),
  ].join('\n');
}

/** Models that are scored on the same tags are compared with the first, sentence by sentence. */
function comparisonOf(results: readonly Result[], { json }: Flags): string {
  const goldOf = ({ sentences }: Result) =>
    JSON.stringify(sentences.map(({ tokens }) => tokens.map(({ tag }) => tag)));
  const scoreOf = ({ counts }: Result) =>
    ratio(
      2 * sum(counts.map(({ right }) => right)),
      sum(counts.map(({ gold, predicted }) => gold + predicted)),
    );
  const first = results[0]!;
  const models = results.map((each) => ({
    model: each.name,
    metric: each.scores.entities ? 'entity F1' : each.scores.segments ? 'segment F1' : 'accuracy',
    score: scoreOf(each),
    interval: intervalOf(each.counts),
    difference:
      each !== first && goldOf(each) === goldOf(first)
        ? { score: scoreOf(each) - scoreOf(first), ...intervalOf(each.counts, first.counts) }
        : undefined,
    evaluation: each.scores,
  }));
  if (json) return jsonLine({ models });
  const points = (share: number) => `${share > 0 ? '+' : ''}${(100 * share).toFixed(2)}`;
  return table('llrrrrl', [
    ['Model', 'Metric', 'Score', '95 % interval', 'Beside the first', '95 % interval', ''],
    ...models.map(({ model, metric, score, interval: { low, high }, difference: lead }) => [
      ...[model, metric, percent(score), `${(100 * low).toFixed(2)} to ${(100 * high).toFixed(2)}`],
      ...(lead
        ? [
            points(lead.score),
            `${points(lead.low)} to ${points(lead.high)}`,
            lead.low > 0 ? 'better' : lead.high < 0 ? 'worse' : 'no clear difference',
          ]
        : []),
    ]),
  ]);
}
