import { InputError } from '../../base/problem';
import { masked } from '../../lattice/constraints';
import { forwardBackward } from '../../lattice/inference';
import type { Lattice } from '../../lattice/lattice';
import { transitionsOf } from '../hmm/transitions';
import type { Model } from '../model';
import type { Report } from '../report';
import type { Trainer, TrainingTask } from '../training';
import { storeDictionary } from './dictionary';
import { normalised, storeCounts, type Counts } from './expected-hmm';
import { NumberedText } from './numbered-text';
import { trainPlainEm } from './plain-em';
import { startingCounts } from './start';

/** Keeps every sentence possible, and is too small to move the likelihood. */
const FLOOR = 1e-9;
/** Lets the stored model tag sequences that the text did not have. */
const STORED_PSEUDO_COUNT = 0.01;
const BASE_BEAM = { beam: 12, maxStates: 128 };

/** Baum-Welch. Each epoch counts what the last one's HMM expects, which cannot lower p(text). */
export const trainEm: Trainer = (task) => {
  if (task.options.smoothing === 'none') return trainPlainEm(task);
  const text = new NumberedText(task);
  const { epochs = defaultEpochs(task) } = task.options;
  task.onProgress(0, 'Choosing a start');
  let counts = task.base ? countsUnder(task.base, task, text) : startingCounts(task, text);
  const curve: Report['curve'] = [];
  // Counting under the base model was the first epoch.
  for (let epoch = task.base ? 2 : 1; epoch <= epochs; epoch++) {
    task.onProgress((epoch - 1) / epochs, `Epoch ${epoch} of ${epochs}`);
    const next = reestimate(text, counts);
    curve.push({ epoch, loss: -next.logLikelihood / text.tokens.length });
    counts = next;
  }
  const final = storeDictionary(storeCounts(text, counts, STORED_PSEUDO_COUNT), task.dictionary);
  return { final, curve, topFeatures: [] };
};

/**
 * Few epochs for a good start, since the likelihood goes on rising long after the tags have begun
 * to get worse.
 */
function defaultEpochs({ options: { start }, dictionary }: TrainingTask): number {
  if (start === 'random' || start === 'uniform') return 50;
  return dictionary ? 10 : 4;
}

/** Makes an HMM of the counts, and returns the counts that it expects in turn. */
function reestimate(text: NumberedText, counts: Counts): Counts & { logLikelihood: number } {
  const { tagCount, tokens, allowed } = text;
  const transitions = transitionsOf(normalised(counts.transitions, tagCount + 1, FLOOR), tagCount);
  const totals = new Float64Array(tagCount);
  counts.emissions.forEach((count, at) => (totals[at % tagCount]! += count + FLOOR));
  const scores = counts.emissions.map((count, at) =>
    Math.log((count + FLOOR) / totals[at % tagCount]!),
  );
  return expect(text, (first, end) => {
    const emissions = new Float32Array((end - first) * tagCount).fill(-Infinity);
    for (let token = first; token < end; token++) {
      const [row, source] = [(token - first) * tagCount, tokens[token]! * tagCount];
      for (const tag of allowed[token]!) emissions[row + tag] = scores[source + tag]!;
    }
    return { length: end - first, tagCount, emissions, transitions };
  });
}

function countsUnder(base: Model, { training, tags }: TrainingTask, text: NumberedText): Counts {
  if (base.normalisation !== 'joint')
    throw new InputError(
      `EM can start from an HMM, and the base model is a ${base.info.algorithm}.`,
    );
  const extra = tags[base.info.tags.length];
  if (extra !== undefined)
    throw new InputError(`EM cannot add tags to its base model, which has no tag "${extra}".`);
  return expect(text, (first, end, sentence) =>
    masked(base.lattice(training[sentence]!), text.allowed.slice(first, end)),
  );
}

function expect(
  text: NumberedText,
  latticeOf: (first: number, end: number, sentence: number) => Lattice,
): Counts & { logLikelihood: number } {
  const { tagCount, tokens } = text;
  const emissions = text.newTable();
  const transitionCounts = new Float64Array((tagCount + 2) * tagCount);
  let logLikelihood = 0;
  text.forEachSentence((first, end, sentence) => {
    const { logZ, marginals } = forwardBackward(latticeOf(first, end, sentence), {
      transitionCounts,
      pruning: BASE_BEAM,
    });
    logLikelihood += logZ;
    for (let token = first, at = 0; token < end; token++) {
      const row = tokens[token]! * tagCount;
      for (let tag = 0; tag < tagCount; tag++) emissions[row + tag]! += marginals[at++]!;
    }
  });
  // The lattice's last row, of endings, becomes the last column.
  const span = tagCount + 1;
  const transitions = Float64Array.from({ length: span ** 2 }, (_, at) => {
    const [previous, tag] = [Math.floor(at / span), at % span];
    const source = tag < tagCount ? previous * tagCount + tag : span * tagCount + previous;
    return transitionCounts[source] ?? 0;
  });
  return { transitions, emissions, logLikelihood };
}

/** The starting counts after some epochs of EM, which the slower learners go on from. */
export function warmStart(task: TrainingTask, text: NumberedText, epochs: number): Counts {
  task.onProgress(0, 'Choosing a start');
  let counts = startingCounts(task, text);
  for (let epoch = 0; epoch < epochs; epoch++) counts = reestimate(text, counts);
  return counts;
}
