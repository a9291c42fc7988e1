import { OptionError } from '../options';
import type { Report } from '../report';
import type { Trainer, TrainingTask } from '../training';
import { storeDictionary } from './dictionary';
import { warmStart } from './em';
import { storeCounts } from './expected-hmm';
import { draw, GibbsSampler, type Priors } from './gibbs';
import { NumberedText } from './numbered-text';

/** Trigram tables grow with the cube of the tags. */
const [USUAL_SECOND_ORDER_TAGS, MAX_SECOND_ORDER_TAGS] = [64, 128];
/** The model has the mean counts of this many samples from the second half of the run. */
const SAMPLES = 20;
const EM_EPOCHS = 5;
/**
 * The first and last temperature. At 1 the sampler wanders far from its start, to modes that are
 * likelier but tag worse.
 */
const [WARMEST, COOLEST] = [0.7, 0.3];

export const trainBayesian: Trainer = (task) => {
  const { options, random } = task;
  const text = new NumberedText(task);
  const priors = priorsOf(task, text);
  const { epochs = 100 } = options;
  const { emissions } = warmStart(task, text, EM_EPOCHS);
  const tags = text.tokens.map((word, token) => {
    const choices = text.allowed[token]!;
    const weights = choices.map((tag) => emissions[word * text.tagCount + tag]!);
    return choices[draw(weights, choices.length, random)]!;
  });
  const sampler = new GibbsSampler(text, tags, priors, random);

  const mean = { transitions: sampler.transitions.map(() => 0), emissions: text.newTable() };
  const curve: Report['curve'] = [];
  const gap = Math.ceil(epochs / 2 / SAMPLES);
  let samples = 0;
  for (let epoch = 1; epoch <= epochs; epoch++) {
    task.onProgress((epoch - 1) / epochs, `Sweep ${epoch} of ${epochs}`);
    sampler.sweep(WARMEST * (COOLEST / WARMEST) ** (epoch / epochs));
    if ((epochs - epoch) % gap !== 0) continue;
    curve.push({ epoch, loss: -sampler.logProbability() / tags.length });
    if (epoch <= epochs / 2) continue;
    samples++;
    for (const part of ['transitions', 'emissions'] as const) {
      const [means, counts] = [mean[part], sampler[part]];
      for (let at = 0; at < means.length; at++) means[at]! += (counts[at]! - means[at]!) / samples;
    }
  }
  const final = storeDictionary(storeCounts(text, mean, priors.transitionPrior), task.dictionary);
  return { final, curve, topFeatures: [] };
};

function priorsOf({ options, tags }: TrainingTask, text: NumberedText): Priors {
  const {
    order = tags.length <= USUAL_SECOND_ORDER_TAGS ? 2 : 1,
    transitionPrior = 1,
    // With no guide, only a sparse prior keeps a word to a few tags.
    emissionPrior = text.isGuided ? 1 : 0.001,
  } = options;
  if (order === 2 && tags.length > MAX_SECOND_ORDER_TAGS)
    throw new OptionError('order', `must be 1 for more than ${MAX_SECOND_ORDER_TAGS} tags`);
  return { order: order === 2 ? 2 : 1, transitionPrior, emissionPrior };
}
