// Baum-Welch as the textbooks have it: from a given first-order HMM, and without smoothing.
import { ratio, sum } from '../../base/numbers';
import { InputError } from '../../base/problem';
import { buildVocabulary } from '../../features/vocabulary';
import { masked } from '../../lattice/constraints';
import { BOUNDARY } from '../../lattice/lattice';
import { Trellis } from '../../lattice/trellis';
import { impossibilityOf } from '../hmm/faults';
import { LexiconBuilder } from '../hmm/lexicon';
import { openHmmTables, storeTables } from '../hmm/tables';
import type { Model } from '../model';
import { OptionError } from '../options';
import type { Report } from '../report';
import type { Trainer, TrainingTask } from '../training';
import { NumberedText } from './numbered-text';

const USUAL_PASSES = 10;

/** The HMM of the counts that `model` expects in the text, and ln p(text) under `model`. */
function reestimate(
  model: Model,
  { training }: TrainingTask,
  text: NumberedText,
  endsFreely: boolean,
) {
  const { tagCount, tokens, words } = text;
  const span = tagCount + 1;
  const [transitions, emissions] = [new Float64Array(span ** 2), text.newTable()];
  let logLikelihood = 0;
  text.forEachSentence((first, end, sentence) => {
    const trellis = new Trellis(
      masked(model.lattice(training[sentence]!), text.allowed.slice(first, end)),
    );
    if (trellis.sum() === -Infinity) {
      const cause =
        impossibilityOf(model, training[sentence]!)?.cause ?? 'the HMM rules out its given tags';
      throw new InputError(
        `EM cannot learn from sentence ${sentence + 1} without smoothing, since ${cause}.`,
      );
    }
    logLikelihood += trellis.sum();
    for (let token = first; token < end; token++) {
      trellis.forEachPairMarginal(token - first, (from, { tag }, p) => {
        transitions[(from.tag === BOUNDARY ? tagCount : from.tag) * span + tag]! += p;
        emissions[tokens[token]! * tagCount + tag]! += p;
        if (token + 1 === end && !endsFreely) transitions[tag * span + tagCount]! += p;
      });
    }
  });
  const rowTotals = Array.from({ length: span }, (_, row) =>
    sum(transitions.subarray(row * span, (row + 1) * span)),
  );
  const table = transitions.map((count, at) =>
    endsFreely && at % span === tagCount ? 1 : ratio(count, rowTotals[Math.floor(at / span)]!),
  );
  const [lexicon, totals] = [new LexiconBuilder(), new Float64Array(tagCount)];
  emissions.forEach((count, at) => (totals[at % tagCount]! += count));
  emissions.forEach((count, at) => {
    if (count > 0)
      lexicon.add(words[Math.floor(at / tagCount)]!, at % tagCount, count / totals[at % tagCount]!);
  });
  const parameters = storeTables(table, lexicon);
  parameters.arrays.vocabulary = buildVocabulary(training);
  const next: Model = {
    ...openHmmTables(model.info, parameters),
    info: model.info,
    parameters,
    knows: () => true,
  };
  return { next, logLikelihood };
}

export const trainPlainEm: Trainer = (task) => {
  const { base, options } = task;
  const chain =
    base?.normalisation === 'joint' ? base.lattice({ words: [] }).transitions : undefined;
  if (!base || chain?.kind !== 'chain' || task.tags.length > base.info.tags.length)
    throw new OptionError(
      'smoothing',
      'can be "none" for em only from a first-order HMM with all the tags: name it as the base',
    );
  const [text, endsFreely] = [new NumberedText(task), chain.stop.every((score) => score === 0)];
  const { epochs = USUAL_PASSES } = options;
  const curve: Report['curve'] = [];
  let [model, step] = [base, reestimate(base, task, text, endsFreely)];
  task.onPass?.(0, step.logLikelihood, model);
  for (let epoch = 1; epoch <= epochs; epoch++) {
    model = step.next;
    step = reestimate(model, task, text, endsFreely);
    curve.push({ epoch, loss: -step.logLikelihood / text.tokens.length });
    task.onPass?.(epoch, step.logLikelihood, model);
  }
  return { final: model.parameters, curve, topFeatures: [] };
};
