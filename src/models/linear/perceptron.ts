import { NO_TAG, type Trainer } from '../training';
import { LINEAR_CHAIN } from './chain-scorer';
import type { EncodedCorpus } from './encoded-corpus';
import { encode, fit } from './fit';
import { Objective } from './objective';
import { StochasticOptimiser } from './stochastic';

/** Keeps weights on the scale of log-probabilities, where a margin of 1 means something. */
const STEP = 0.1;

/** The features of the best path less those of the gold one. The loss counts wrong tags. */
class PerceptronObjective extends Objective {
  private readonly completedPath: number;

  constructor(
    corpus: EncodedCorpus,
    private readonly margin: number,
  ) {
    super(corpus);
    this.completedPath = corpus.arena.allocate(corpus.longest * 4);
  }

  gradient(sentence: number, references: number): number {
    const { arena, stride } = this.corpus;
    const pathAt = (address: number): Int32Array =>
      arena.i32.subarray(address >> 2, (address >> 2) + given.length);
    const given = this.goldOf(sentence);
    let gold = given;
    this.score(sentence, references);
    if (given.includes(NO_TAG)) {
      // The best path that agrees with the given tags stands in for the gold one.
      this.copyPinned(this.tokenGradients, given);
      this.predict(sentence, this.tokenGradients, this.completedPath);
      gold = pathAt(this.completedPath);
    }
    this.handicap(given, this.margin);
    this.predict(sentence);
    const predicted = pathAt(this.path);
    arena.floats(this.tokenGradients, given.length * stride).fill(0);
    this.addPath(predicted, 1);
    this.addPath(gold, -1);
    let wrong = 0;
    for (let position = 0; position < gold.length; position++)
      if (gold[position] !== predicted[position]) wrong++;
    return wrong;
  }
}

/** The mean of all weight vectors so far is weights - (sum of time × change) / time. */
class Averaging extends StochasticOptimiser {
  private readonly timedChanges = this.objective.corpus.allocateWeights();
  private readonly mean = this.objective.corpus.allocateWeights();
  private time = 0;

  override result(): number {
    const { arena, weightCount } = this.objective.corpus;
    arena.kernels.addScaled(
      this.mean,
      this.weights,
      -1 / (this.time + 1),
      this.timedChanges,
      weightCount,
    );
    return this.mean;
  }

  override restore(weights: Float32Array): void {
    super.restore(weights);
    this.objective.corpus.arena.floats(this.timedChanges, weights.length).fill(0);
  }

  /**
   * Goes on training with the held-out sentences. Late changes count for little in the mean, so it
   * takes whole passes.
   */
  override catchUp(
    training: readonly number[],
    heldOut: readonly number[],
    epochs: number,
  ): number[][] {
    return new Array<number[]>(epochs).fill([...training, ...heldOut]);
  }

  protected updateFeatures(references: number, length: number): void {
    const { corpus, tokenGradients } = this.objective;
    const {
      arena: { kernels },
      rowBytes,
      perToken,
      entryTags,
    } = corpus;
    this.time++;
    kernels.addToRows(
      tokenGradients,
      length,
      rowBytes,
      references,
      perToken,
      this.weights,
      entryTags,
      -STEP,
    );
    kernels.addToRows(
      tokenGradients,
      length,
      rowBytes,
      references,
      perToken,
      this.timedChanges,
      entryTags,
      -STEP * this.time,
    );
  }

  protected updateChain(): void {
    const { corpus, chainGradient } = this.objective;
    const {
      arena: { kernels },
      chainSize,
    } = corpus;
    kernels.addScaled(this.weights, this.weights, -STEP, chainGradient, chainSize);
    kernels.addScaled(
      this.timedChanges,
      this.timedChanges,
      -STEP * this.time,
      chainGradient,
      chainSize,
    );
  }
}

export const trainPerceptron: Trainer = (task) => {
  const { margin = 0, dropout = 0.15 } = task.options;
  const objective = new PerceptronObjective(encode(task), margin);
  return fit(task, objective, new Averaging(objective, dropout, task.random), LINEAR_CHAIN);
};
