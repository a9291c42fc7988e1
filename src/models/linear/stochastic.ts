import type { Random } from '../../base/random';
import type { Objective } from './objective';
import type { Optimiser } from './optimiser';

/** An optimiser that changes the weights after each sentence. */
export abstract class StochasticOptimiser implements Optimiser {
  protected readonly weights: number;
  private readonly keptReferences: number;

  constructor(
    protected readonly objective: Objective,
    private readonly dropout: number,
    private readonly random: Random,
  ) {
    const { corpus } = objective;
    this.weights = corpus.allocateWeights();
    this.keptReferences = corpus.arena.allocate(corpus.longest * corpus.perToken * 4);
    objective.mayApproximate = true;
    objective.featureScale = 1 / (1 - dropout);
  }

  protected abstract updateFeatures(references: number, length: number): void;
  protected abstract updateChain(): void;

  /**
   * The usual number of passes. A small corpus needs more passes to give the weights as many steps.
   */
  defaultEpochs(sentenceCount: number): number {
    return Math.round(Math.min(30, Math.max(6, 400 / Math.sqrt(sentenceCount))));
  }

  epoch(sentences: readonly number[]): number {
    const { objective, dropout, random } = this;
    const { corpus } = objective;
    // Updating the chain costs tagCount², so with many tags it waits for more tokens.
    const tokensPerChainUpdate = corpus.tagCount ** 2 / 32;
    let [loss, waiting] = [0, 0];
    objective.use(this.weights);
    for (const sentence of random.shuffled(sentences)) {
      const length = corpus.lengthOf(sentence);
      let references = corpus.referencesOf(sentence);
      if (dropout > 0) {
        corpus.arena.kernels.dropFeatures(
          this.keptReferences,
          references,
          length,
          corpus.perToken,
          dropout,
          random.uint32(),
        );
        references = this.keptReferences;
      }
      const sentenceLoss = objective.gradient(sentence, references);
      if (Number.isNaN(sentenceLoss)) continue;
      loss += sentenceLoss;
      this.updateFeatures(references, length);
      if ((waiting += length) < tokensPerChainUpdate) continue;
      this.flushChain();
      waiting = 0;
    }
    this.flushChain();
    return loss;
  }

  result(): number {
    return this.weights;
  }

  restore(weights: Float32Array): void {
    this.objective.corpus.arena.f32.set(weights, this.weights >> 2);
  }

  /** The held-out sentences get half as many passes, among others so as not to drift. */
  catchUp(training: readonly number[], heldOut: readonly number[], epochs: number): number[][] {
    return Array.from({ length: Math.ceil(epochs / 2) }, () => [
      ...heldOut,
      ...this.random.shuffled(training).slice(0, 2 * heldOut.length),
    ]);
  }

  private flushChain(): void {
    const { objective } = this;
    const start = objective.chainGradient >> 2;
    objective.completeChainGradient?.();
    this.updateChain();
    objective.corpus.arena.f32.fill(0, start, start + objective.corpus.chainSize);
    objective.use(this.weights);
  }
}
