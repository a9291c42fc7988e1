// A CRF on an encoder's vectors, pooled with one on features. They learn apart: together, the
// features would memorise a few sentences at once, and leave the vectors nothing to learn.
import { range, sum } from '../../base/numbers';
import type { Random } from '../../base/random';
import { isSpanTagSet, OUTSIDE } from '../../document/iob';
import type { Encoder } from '../../encoder/encoder';
import { expandTemplates } from '../../features/presets';
import { AdaGrad } from '../linear/adagrad';
import { CrfObjective, trainCrf } from '../linear/crf';
import { EncodedCorpus } from '../linear/encoded-corpus';
import { extractChain, extractTable } from '../linear/learned-weights';
import { storedWeights, storeWeights } from '../linear/stored';
import { addTables } from '../linear/weight-table';
import { type Parameters, withParts } from '../parameters';
import type { Trained, TrainingTask } from '../training';
import { zeroShotScores } from '../zero-shot/scorer';
import { factorsOf } from './factors';
import { VectorLearner } from './learner';
import { discourageAdjacentSpans, typeBonuses } from './priors';
import { RECIPE } from './recipe';
import { VECTOR_CHAIN } from './scorer';
import { withVectorWeights } from './weights';

/** The share of the rate that is gone by the end of a run. */
const DECAY = 0.7;
/** Held-out sentences are learned last, among at least so many others, so that none is forgotten. */
const FEWEST_REHEARSED = 60;

export const recipeFor = (tags: readonly string[]) =>
  isSpanTagSet(tags) ? RECIPE.spans : RECIPE.words;

class VectorObjective extends CrfObjective {
  constructor(
    corpus: EncodedCorpus,
    readonly learner: VectorLearner,
    /** For each sentence, what is added to its words' scores. */
    private readonly priors: readonly Float32Array[] | undefined,
  ) {
    super(corpus);
  }

  protected override score(sentence: number, references: number, scale?: number): void {
    super.score(sentence, references, scale);
    this.learner.addScores(sentence, this.cells);
    const { arena, stride, tagCount } = this.corpus;
    this.priors?.[sentence]!.forEach((score, at) => {
      arena.f32[(this.cells >> 2) + Math.floor(at / tagCount) * stride + (at % tagCount)]! += score;
    });
  }
}

class VectorOptimiser extends AdaGrad {
  private vectorRate = 0;

  constructor(
    protected override readonly objective: VectorObjective,
    learningRate: number,
    private readonly firstVectorRate: number,
    random: Random,
  ) {
    super(objective, { learningRate, dropout: 0.15, l1: 0, l2: 0.01 }, random);
  }

  /** The rate falls from where it is at `from` of a whole run. */
  run(passes: readonly (readonly number[])[], from: number, onPass: (share: number) => void): void {
    passes.forEach((sentences, pass) => {
      const share = pass / passes.length;
      const progress = from + (1 - from) * share;
      onPass(share);
      this.vectorRate = this.firstVectorRate * (1 - DECAY * progress);
      this.epoch(sentences, progress);
      this.objective.learner.average(share < 0.5);
    });
  }

  protected override updateFeatures(references: number, length: number): void {
    super.updateFeatures(references, length);
    this.objective.learner.step(this.objective.tokenGradients, length, this.vectorRate);
  }
}

const epochsFor = (sentences: number): number =>
  Math.round(Math.min(30, Math.max(6, RECIPE.passes / Math.sqrt(sentences))));

/** Gives the pool, and its CRF on features, which has had no more passes than the pool needs. */
export function trainWithVectors(
  task: TrainingTask,
  encoder: Encoder,
): Record<'pooled' | 'linear', Trained> {
  const { tags, options, onProgress, prior } = task;
  const epochs = epochsFor(task.training.length);
  const linear = trainCrf({
    ...task,
    options: {
      ...(options.optimizer !== 'lbfgs' && { epochs: Math.max(6, epochs >> 1) }),
      ...options,
      tagParts: 'none',
    },
    onProgress: (done, message) => onProgress(0.05 * done, message),
  });
  const examples = [...task.training, ...(task.reuseHeldOut ? task.heldOut : [])];
  encoder.makeRoomFor(sum(examples.map(({ words }) => words.length)));
  const vectors = examples.map(({ words }, index) => {
    if (index % 20 === 0)
      onProgress(0.05 + (0.75 * index) / examples.length, 'Reading with the encoder');
    return encoder.vectorsOf(words);
  });
  const { wordLists } = task;
  const { columns = [] } = options;
  // With these, the vectors need not explain what the user's lists and columns already do.
  const given = expandTemplates([], columns, [...wordLists.keys()]);
  const spec = { templates: [...RECIPE.templates, ...given], wordLists, columns };
  const corpus = new EncodedCorpus(examples, spec, tags.length, 3);
  const learner = new VectorLearner(corpus, vectors, encoder.vectorSize, factorsOf(tags));
  const objective = new VectorObjective(
    corpus,
    learner,
    prior && examples.map(zeroShotScores(prior, tags, encoder)),
  );
  const recipe = recipeFor(tags);
  const optimiser = new VectorOptimiser(
    objective,
    given.length > 0 ? RECIPE.givenFeatureRate : RECIPE.featureRate,
    recipe.rate,
    task.random,
  );
  // Columns, lists and features of the user's own know what no vector does.
  const knowsMore = given.length > 0 || options.features;
  const featureShare = knowsMore ? 1 : recipe.featureShare;
  const bonuses = typeBonuses(tags, examples);

  const pooledWith = (parameters: Parameters): Parameters => {
    const other = storedWeights({ tags, columns }, parameters);
    const lessened = { ...other.table, unit: featureShare * other.table.unit };
    const own = extractTable(corpus, optimiser.result());
    const chain = extractChain(corpus, objective.chain).map(
      (score, at) => score + featureShare * other.chain[at]!,
    );
    discourageAdjacentSpans(chain, tags, examples);
    const features = storeWeights(VECTOR_CHAIN, {
      spec: {
        ...other.spec,
        templates: [...new Set([...other.spec.templates, ...spec.templates])],
      },
      table: addTables(own, tags.length, lessened, tags.length),
      chain,
    });
    const weights = learner.result();
    bonuses.forEach((bonus, tag) => (weights.biases[tag]! += bonus));
    if (isSpanTagSet(tags)) weights.biases[tags.indexOf(OUTSIDE)]! -= RECIPE.spans.outsidePenalty;
    return withParts(withVectorWeights(features, VECTOR_CHAIN, weights), ...(prior ? [prior] : []));
  };

  const training = range(task.training.length);
  const message = 'Learning from the encoder';
  optimiser.run(
    range(epochs).map(() => training),
    0,
    (done) => onProgress(0.8 + 0.15 * done, message),
  );
  if (!linear.trial) return { linear, pooled: { ...linear, final: pooledWith(linear.final) } };
  const trial = pooledWith(linear.trial);
  const heldOut = range(examples.length).slice(training.length);
  const others = Math.max(FEWEST_REHEARSED, 2 * heldOut.length);
  const passes = range(epochs).map(() => [
    ...heldOut,
    ...task.random.shuffled(training).slice(0, others),
  ]);
  optimiser.run(passes, 0.5, (done) => onProgress(0.95 + 0.05 * done, message));
  return { linear, pooled: { ...linear, trial, final: pooledWith(linear.final) } };
}
