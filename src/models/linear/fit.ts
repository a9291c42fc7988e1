import { range, sum } from '../../base/numbers';
import { expandTemplates } from '../../features/presets';
import type { FeatureSpec } from '../../features/templates';
import type { Parameters } from '../parameters';
import type { Report } from '../report';
import type { Trained, TrainingTask } from '../training';
import { AdaGrad } from './adagrad';
import { EncodedCorpus, type ExtraFeatures } from './encoded-corpus';
import { Lbfgs } from './lbfgs';
import { extractChain, extractTable, topFeatures } from './learned-weights';
import type { Objective } from './objective';
import type { Optimiser } from './optimiser';
import type { TagParts } from './parts/tag-parts';
import { storeWeights, type LinearWeights } from './stored';
import { addTables } from './weight-table';

interface Encoding {
  spec?: FeatureSpec;
  extra?: ExtraFeatures;
  /** A feature seen this often has a weight for every tag. */
  denseFrom?: number;
  parts?: TagParts;
}

/** Encodes the training sentences, then the held-out ones. */
export function encode(
  task: TrainingTask,
  { spec, extra, denseFrom = 3, parts }: Encoding = {},
): EncodedCorpus {
  const { training, heldOut, wordLists, options } = task;
  const { features = [options.unit === 'line' ? 'lines' : 'default'], columns = [] } = options;
  task.onProgress(0, 'Finding features');
  spec ??= {
    templates: expandTemplates(features, columns, [...wordLists.keys()]),
    wordLists,
    columns,
  };
  const tagCount = (parts?.names ?? task.tags).length;
  return new EncodedCorpus([...training, ...heldOut], spec, tagCount, denseFrom, extra, parts);
}

/** From so many sentences on, training onward takes full steps. */
const AMPLE_SENTENCES = 160;

/**
 * The learning rate for training onward. A few sentences would skew the weights that all words
 * share. A new tag has no weights to spoil.
 */
function onwardRateOf({ training, tags, base }: TrainingTask): number {
  const hasNewTags = tags.length > (base?.info.tags.length ?? 0);
  return 0.04 * (hasNewTags ? 1 : Math.sqrt(Math.min(1, training.length / AMPLE_SENTENCES)));
}

export function optimiserFor(task: TrainingTask, objective: Objective): Optimiser {
  const { options, base, random } = task;
  const { l1 = 0 } = options;
  if (options.optimizer === 'lbfgs')
    return new Lbfgs(objective, l1, options.l2 ?? (base ? 3 : 0.05));
  const defaults = base
    ? { learningRate: onwardRateOf(task), dropout: 0.3, l2: 3 }
    : { learningRate: 0.15, dropout: 0.15, l2: 0.01 };
  const {
    learningRate = defaults.learningRate,
    dropout = defaults.dropout,
    l2 = defaults.l2,
  } = options;
  return new AdaGrad(objective, { learningRate, dropout, l1, l2 }, random);
}

/** Learns from the training sentences, keeps that as the trial model, then takes in the rest. */
export function fit(
  task: TrainingTask,
  objective: Objective,
  optimiser: Optimiser,
  kind: string,
  base?: LinearWeights & { tagCount: number },
): Trained {
  const { corpus } = objective;
  const store = (weights: number): Parameters => {
    let table = extractTable(corpus, weights, base?.table.unit);
    if (base) table = addTables(base.table, base.tagCount, table, corpus.tagCount);
    objective.use(weights);
    return storeWeights(kind, {
      spec: corpus.spec,
      table,
      chain: extractChain(corpus, objective.chain),
    });
  };
  const training = range(task.training.length);
  const heldOut = task.heldOut.map((_, index) => training.length + index);
  const willCatchUp = task.reuseHeldOut && heldOut.length > 0;
  const firstShare = willCatchUp ? 0.8 : 1;
  const { curve, epochs } = runEpochs(task, objective, optimiser, training, heldOut, firstShare);

  const trial = willCatchUp ? store(optimiser.result()) : undefined;
  const passes = willCatchUp ? optimiser.catchUp(training, heldOut, epochs) : [];
  for (const [index, sentences] of passes.entries()) {
    const progress = index / passes.length;
    task.onProgress(
      firstShare + (1 - firstShare) * progress,
      'Learning from the held-out sentences',
    );
    if (optimiser.epoch(sentences, (1 + progress) / 2) === undefined) break;
  }
  const weights = optimiser.result();
  return {
    final: store(weights),
    trial,
    curve,
    topFeatures: topFeatures(corpus, weights, task.tags),
  };
}

/** Leaves the optimiser at its last weights, or with `patience` at its best. */
function runEpochs(
  { options, onProgress }: TrainingTask,
  objective: Objective,
  optimiser: Optimiser,
  training: readonly number[],
  heldOut: readonly number[],
  progressShare: number,
): { curve: Report['curve']; epochs: number } {
  const { corpus } = objective;
  const { epochs = optimiser.defaultEpochs(training.length), patience } = options;
  const tokens = sum(training.map((sentence) => corpus.lengthOf(sentence)));
  const curve: Report['curve'] = [];
  let best: { epoch: number; accuracy: number; weights: Float32Array } | undefined;
  for (let epoch = 1; epoch <= epochs; epoch++) {
    const progress = (epoch - 1) / epochs;
    onProgress(progressShare * progress, `Epoch ${epoch} of ${epochs}`);
    const loss = optimiser.epoch(training, progress);
    if (loss === undefined) break;
    if (heldOut.length === 0) {
      curve.push({ epoch, loss: loss / tokens });
      continue;
    }
    const weights = optimiser.result();
    objective.use(weights);
    const accuracy = objective.accuracy(heldOut);
    curve.push({ epoch, loss: loss / tokens, heldOutAccuracy: accuracy });
    if (patience === undefined) continue;
    if (best && accuracy <= best.accuracy) {
      if (epoch - best.epoch >= patience) break;
    } else
      best = { epoch, accuracy, weights: corpus.arena.floats(weights, corpus.weightCount).slice() };
  }
  if (best && best.epoch < curve.length) optimiser.restore(best.weights);
  return { curve, epochs: best?.epoch ?? curve.length };
}
