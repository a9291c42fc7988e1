import { sum } from '../../../base/numbers';
import { splitOf, type Split } from '../../../features/composite-tags';
import { isSpanTagSet } from '../../../document/iob';
import { OptionError } from '../../options';
import type { Trained, TrainingTask } from '../../training';
import { MANY_TAGS } from '../encoded-corpus';
import { FeatureScorer } from '../feature-scorer';
import { encode, fit, optimiserFor } from '../fit';
import { priorOf } from '../prior';
import { PartsObjective } from './objective';
import { PARTS_CHAIN, storedParts, withParts } from './scorer';
import { partsFor } from './tag-parts';

/** Chosen on held-out Czech, German and French. The penalty halves the model, and costs nothing. */
const DEFAULTS = { learningRate: 0.08, l1: 0.02 };
/** The share of the usual epochs. Each tag teaches those that share its parts, so fewer passes do. */
const EPOCH_SHARE = 0.6;
/** A feature has a weight for every part if it occurs three times, and once in so many tokens. */
const TOKENS_PER_SIGHTING = 4000;

/** How a CRF is to take its tags apart, if it is to. */
export function splitFor({ tags, options, base }: TrainingTask): Split | undefined {
  if (base) {
    const hasParts = base.parameters.kind === PARTS_CHAIN;
    if (hasParts && (options.optimizer === 'lbfgs' || options.margin))
      throw new OptionError(
        options.margin ? 'margin' : 'optimizer',
        'does not apply to a base model whose tags are taken apart',
      );
    return hasParts ? storedParts(base.info, base.parameters).parts.split : undefined;
  }
  const { tagParts = 'auto', optimizer, margin } = options;
  if (tagParts !== 'auto') return tagParts === 'none' ? undefined : tagParts;
  const isFit = tags.length > MANY_TAGS && optimizer !== 'lbfgs' && !margin && !isSpanTagSet(tags);
  return isFit ? splitOf(tags) : undefined;
}

export function trainOnParts(task: TrainingTask, split: Split): Trained {
  const base = task.base && storedParts(task.base.info, task.base.parameters);
  const parts = partsFor(task.tags, split, task.training, base?.parts);
  const tokens = sum(task.training.map(({ words }) => words.length));
  const denseFrom = Math.max(3, tokens / TOKENS_PER_SIGHTING);
  const corpus = encode(task, { spec: base?.spec, parts, denseFrom });
  const known = base?.parts.names.length ?? 0;
  const scorer = base && new FeatureScorer(base.spec, base.table, known);
  const prior = scorer && priorOf(corpus, known, (input) => scorer.score(input), base.chain);
  const objective = new PartsObjective(corpus, parts, prior);
  const given = Object.fromEntries(
    Object.entries<unknown>(task.options).filter(([, value]) => value !== undefined),
  );
  const optimiser = optimiserFor(
    { ...task, options: { ...(!base && DEFAULTS), ...given } },
    objective,
  );
  const epochs = Math.max(
    5,
    Math.round(EPOCH_SHARE * optimiser.defaultEpochs(task.training.length)),
  );
  const trained = fit(
    { ...task, options: { epochs, ...given } },
    objective,
    optimiser,
    PARTS_CHAIN,
    base && { ...base, tagCount: known },
  );
  const { final, trial } = trained;
  return { ...trained, final: withParts(final, parts), trial: trial && withParts(trial, parts) };
}
