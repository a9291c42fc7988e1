import type { Random } from '../../base/random';
import { DENSE } from '../../kernels/assembly/row-size';
import type { Objective } from './objective';
import { StochasticOptimiser } from './stochastic';

export interface AdaGradSettings {
  learningRate: number;
  dropout: number;
  l1: number;
  l2: number;
}

/** Keeps a first, faint gradient from making a full-sized step. */
const INITIAL_SQUARE = 0.1;
/** A token whose marginals are this close to the gold tags teaches nothing worth its time. */
const NEGLIGIBLE = 0.005;
/** The share of the learning rate that is gone by the end of a run. */
const DECAY = 0.7;

export class AdaGrad extends StochasticOptimiser {
  private readonly squares: number;
  private readonly chainReferences: number;
  private rate = 0;

  constructor(
    objective: Objective,
    private readonly settings: AdaGradSettings,
    random: Random,
  ) {
    super(objective, settings.dropout, random);
    const { corpus } = objective;
    this.squares = corpus.allocateWeights();
    corpus.arena.floats(this.squares, corpus.weightCount).fill(INITIAL_SQUARE);
    this.chainReferences = corpus.arena.storeIntegers(
      Array.from({ length: corpus.tagCount + 2 }, (_, row) => ((row * corpus.stride) << 6) | DENSE),
    );
  }

  override epoch(sentences: readonly number[], progress = 0): number {
    const { arena, weightCount, examples } = this.objective.corpus;
    const { learningRate, l1, l2 } = this.settings;
    this.rate = learningRate * (1 - DECAY * progress);
    const loss = super.epoch(sentences);
    const share = sentences.length / examples.length;
    arena.kernels.regularise(
      this.weights,
      this.squares,
      weightCount,
      this.rate,
      l1 * share,
      l2 * share,
    );
    return loss;
  }

  protected updateFeatures(references: number, length: number): void {
    const { corpus, tokenGradients } = this.objective;
    this.step(tokenGradients, length, references, corpus.perToken, NEGLIGIBLE);
  }

  protected updateChain(): void {
    const { corpus, chainGradient } = this.objective;
    this.step(chainGradient, corpus.tagCount + 2, this.chainReferences, 1, -Infinity);
  }

  private step(
    gradients: number,
    count: number,
    references: number,
    perRow: number,
    negligible: number,
  ): void {
    const { arena, rowBytes, entryTags } = this.objective.corpus;
    arena.kernels.adagradRows(
      gradients,
      count,
      rowBytes,
      references,
      perRow,
      this.weights,
      entryTags,
      this.squares,
      this.rate,
      negligible,
    );
  }
}
