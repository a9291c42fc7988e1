import { InputError } from '../../base/problem';
import { NO_TAG, type Trainer } from '../training';
import { LINEAR_CHAIN } from './chain-scorer';
import { MANY_TAGS, type EncodedCorpus } from './encoded-corpus';
import { encode, fit, optimiserFor } from './fit';
import { Objective, type Prior } from './objective';
import { splitFor, trainOnParts } from './parts/train';
import { priorOf } from './prior';
import { storedWeights } from './stored';

/**
 * The pruning threshold. Tags with less of the forward mass than this are not extended, when
 * approximating.
 */
function floorFor(tagCount: number): number {
  return tagCount <= MANY_TAGS ? 1e-5 : 0.25 / tagCount;
}

/** -log p(gold tags | words), with untagged tokens summed out. */
export class CrfObjective extends Objective {
  private readonly factors: number;
  private readonly pinnedCells: number;
  private readonly pinnedMarginals: number;
  private shift = 0;

  constructor(
    corpus: EncodedCorpus,
    private readonly margin = 0,
    prior?: Prior,
  ) {
    super(corpus, prior);
    this.factors = corpus.arena.allocate(corpus.chainSize * 4);
    this.pinnedCells = corpus.allocateRows();
    this.pinnedMarginals = corpus.allocateRows();
  }

  override use(weights: number): void {
    super.use(weights);
    const { arena, chainSize } = this.corpus;
    this.shift = arena.kernels.exponentiate(this.factors, this.chain, chainSize * 4, 1);
  }

  // The gradient is the features expected by the model, less those expected given the gold tags.
  gradient(sentence: number, references: number): number {
    const gold = this.goldOf(sentence);
    this.score(sentence, references);
    this.handicap(gold, this.margin);
    if (!gold.includes(NO_TAG)) {
      const goldScore = this.scoreOfPath(gold);
      const logZ = this.expect(this.cells, gold.length, this.tokenGradients, 1);
      if (!Number.isNaN(logZ)) this.addPath(gold, -1);
      return logZ - goldScore;
    }
    const { arena, stride } = this.corpus;
    this.copyPinned(this.pinnedCells, gold);
    const pinnedLogZ = this.expect(this.pinnedCells, gold.length, this.pinnedMarginals, -1);
    if (Number.isNaN(pinnedLogZ)) return NaN;
    const logZ = this.expect(this.cells, gold.length, this.tokenGradients, 1);
    arena.kernels.addScaled(
      this.tokenGradients,
      this.tokenGradients,
      -1,
      this.pinnedMarginals,
      gold.length * stride,
    );
    return logZ - pinnedLogZ;
  }

  /** Writes the marginals, adds `weight` times the expected transitions, and returns log Z. */
  protected expect(cells: number, length: number, marginals: number, weight: number): number {
    const { arena, tagCount } = this.corpus;
    const floor = this.mayApproximate ? floorFor(tagCount) : 0;
    const logZ = arena.kernels.forwardBackward(
      cells,
      length,
      this.factors,
      tagCount,
      1,
      floor,
      marginals,
      this.chainGradient,
      weight,
      this.scratch,
    );
    return logZ + (length + 1) * this.shift;
  }

  private scoreOfPath(path: Int32Array): number {
    const {
      arena: { f32 },
      stride,
      tagCount,
    } = this.corpus;
    const [cells, chain] = [this.cells >> 2, this.chain >> 2];
    let [score, previous] = [0, tagCount];
    for (let position = 0; position < path.length; position++) {
      const tag = path[position]!;
      score += f32[cells + position * stride + tag]! + f32[chain + previous * stride + tag]!;
      previous = tag;
    }
    return score + f32[chain + (tagCount + 1) * stride + previous]!;
  }
}

export const trainCrf: Trainer = (task) => {
  const { base, options } = task;
  const split = splitFor(task);
  if (split) return trainOnParts(task, split);
  if (base && base.normalisation !== 'global') {
    throw new InputError(
      `A CRF can go on from a CRF or a perceptron, and the base model is a ${base.info.algorithm}.`,
    );
  }
  const baseWeights = base && {
    ...storedWeights(base.info, base.parameters),
    tagCount: base.info.tags.length,
  };
  const corpus = encode(task, { spec: baseWeights?.spec });
  const objective = new CrfObjective(
    corpus,
    options.margin,
    baseWeights &&
      priorOf(
        corpus,
        baseWeights.tagCount,
        (example) => base.lattice(example).emissions,
        baseWeights.chain,
      ),
  );
  return fit(task, objective, optimiserFor(task, objective), LINEAR_CHAIN, baseWeights);
};
