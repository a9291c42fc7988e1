import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Sentence } from '../../src/corpus/sentence';
import { readTrainingFile } from '../../src/files/training';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import { openModel } from '../../src/models/open';
import type { TrainingOptions } from '../../src/models/options';
import { headlineOf } from '../../src/models/report';
import { readData } from '../data';
import { percent, startTable, timed } from './markdown';

export const FAMILIES = ['crf', 'perceptron', 'memm', 'hmm'] as const;

const VARIANTS: TrainingOptions[] = [
  { algorithm: 'perceptron', margin: 1 },
  { algorithm: 'hmm', order: 1 },
  { algorithm: 'hmm', smoothing: 'additive' },
  { algorithm: 'hmm', rareWords: 'classes' },
  { algorithm: 'memm', order: 1 },
  { algorithm: 'memm', order: 0 },
  { algorithm: 'memm', features: ['ratnaparkhi'] },
  { algorithm: 'memm', decoding: 'greedy' },
  { algorithm: 'memm', decoding: 'greedy-backward' },
  { algorithm: 'crf', optimizer: 'lbfgs' },
];

const readTreebank = (name: string) =>
  Promise.all([readData(`${name}/train.conllu`), readData(`${name}/test.conllu`)]);

function describe({ algorithm = 'crf', ...options }: TrainingOptions): string {
  const settings = Object.entries(options).map(([name, value]) => `\`${name}=${String(value)}\``);
  return [algorithm, ...settings].join(' ');
}

function scoreAll(
  title: string,
  [training, test]: readonly [Sentence[], Sentence[]],
  variants: readonly TrainingOptions[],
): Model[] {
  const head = ['Model', 'Score', 'Unseen words', 'Calibration error', 'Training, CPU s'];
  const row = startTable(title, head);
  return variants.map((options) => {
    const { result: model, seconds } = timed(() => trainModel(training, options));
    const evaluation = evaluateModel(model, test);
    const { unseen, calibration } = evaluation;
    const scores = [headlineOf(evaluation).score, unseen.accuracy, calibration.error];
    row(describe(options), ...scores.map(percent), seconds);
    return model;
  });
}

const defaults = FAMILIES.map((algorithm) => ({ algorithm }));

export async function families(): Promise<void> {
  const ewt = await readTreebank('ewt');
  const models = scoreAll('EWT UPOS accuracy', ewt, defaults);
  const row = startTable('Pruning, on EWT UPOS', ['Model', 'Pruned', 'CPU s', '`exact`', 'CPU s']);
  for (const pruned of models) {
    const { info, parameters } = pruned;
    if (info.algorithm !== 'hmm' && info.algorithm !== 'memm') continue;
    const exact = openModel({ ...info, options: { ...info.options, exact: true } }, parameters);
    const cells = [pruned, exact].flatMap((model) => {
      const { result, seconds } = timed(() => evaluateModel(model, ewt[1]));
      return [percent(result.accuracy), seconds];
    });
    row(info.algorithm, ...cells);
  }
  scoreAll('Wolof UPOS accuracy', await readTreebank('wolof'), defaults);
}

export async function variants(): Promise<void> {
  scoreAll('EWT UPOS accuracy, by option', await readTreebank('ewt'), VARIANTS);
}

export async function chunking(): Promise<void> {
  const { options } = await readTrainingFile(
    join(__dirname, '../../docs/samples/chunking.train.json'),
  );
  const read = (name: string) => readData(`conll2000/${name}.txt`, { fields: true });
  scoreAll('CoNLL-2000 chunk F1', [await read('train'), await read('test')], [options]);
}

/** Each model trains in a process of its own, so that the peak memory is its own. */
export async function brown(): Promise<void> {
  const head = ['Model', 'Tags', 'Tokens', 'Accuracy', 'Training, CPU s', 'Peak memory, MB'];
  const row = startTable('Brown, held-out accuracy', head);
  for (const algorithm of ['hmm', 'crf']) {
    const script = [...process.execArgv, join(__dirname, 'brown.ts'), algorithm];
    const { stdout } = await promisify(execFile)(process.execPath, script);
    row(algorithm, ...(JSON.parse(stdout) as string[]));
  }
}
