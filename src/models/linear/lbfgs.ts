import type { Objective } from './objective';
import type { Optimiser } from './optimiser';

const MEMORY = 6;
const SUFFICIENT_DECREASE = 1e-4;
const MAX_HALVINGS = 25;
/** L-BFGS stops when so many iterations together gain less than this share of the loss. */
const [WINDOW, TOLERANCE] = [10, 1e-5];

/** Writes the gradient of the summed loss of `sentences`, and returns that loss. */
export function batchGradient(
  objective: Objective,
  sentences: readonly number[],
  weights: number,
  gradient: number,
): number {
  const { corpus, tokenGradients, chainGradient } = objective;
  const { arena, rowBytes, perToken, entryTags, chainSize } = corpus;
  arena.floats(gradient, corpus.weightCount).fill(0);
  arena.floats(chainGradient, chainSize).fill(0);
  objective.use(weights);
  let loss = 0;
  for (const sentence of sentences) {
    const references = corpus.referencesOf(sentence);
    loss += objective.gradient(sentence, references);
    if (Number.isNaN(loss)) return Infinity;
    arena.kernels.addToRows(
      tokenGradients,
      corpus.lengthOf(sentence),
      rowBytes,
      references,
      perToken,
      gradient,
      entryTags,
      1,
    );
  }
  arena.kernels.addScaled(gradient, gradient, 1, chainGradient, chainSize);
  return loss;
}

interface Correction {
  step: number;
  gradientChange: number;
  curvature: number;
}

/** L-BFGS; with an L1 penalty, its orthant-wise form (Andrew and Gao 2007). */
export class Lbfgs implements Optimiser {
  private weights: number;
  private gradient: number;
  private nextWeights: number;
  private nextGradient: number;
  private readonly steepest: number;
  private readonly direction: number;
  private readonly spare: Correction[];
  private readonly history: Correction[] = [];
  private losses: number[] = [];
  private sentences: readonly number[] | undefined;

  constructor(
    private readonly objective: Objective,
    private readonly l1: number,
    private readonly l2: number,
  ) {
    const vector = (): number => objective.corpus.allocateWeights();
    [this.weights, this.gradient, this.nextWeights, this.nextGradient] = [
      vector(),
      vector(),
      vector(),
      vector(),
    ];
    [this.steepest, this.direction] = [vector(), vector()];
    this.spare = Array.from({ length: MEMORY }, () => ({
      step: vector(),
      gradientChange: vector(),
      curvature: 0,
    }));
  }

  defaultEpochs(): number {
    return 100;
  }

  result(): number {
    return this.weights;
  }

  restore(weights: Float32Array): void {
    this.view(this.weights).set(weights);
    this.sentences = undefined;
  }

  catchUp(training: readonly number[], heldOut: readonly number[], epochs: number): number[][] {
    return new Array<number[]>(Math.ceil(epochs / 2)).fill([...training, ...heldOut]);
  }

  epoch(sentences: readonly number[]): number | undefined {
    if (sentences !== this.sentences) {
      this.sentences = sentences;
      this.losses = [this.evaluate(sentences, this.weights, this.gradient)];
    }
    const loss = this.losses.at(-1)!;
    if ((this.losses.at(-1 - WINDOW) ?? Infinity) - loss < TOLERANCE * Math.abs(loss)) return;
    this.findDirection();
    let size =
      this.history.length > 0 ? 1 : 1 / Math.sqrt(this.dot(this.direction, this.direction));
    for (
      let halvings = 0;
      halvings < MAX_HALVINGS && Number.isFinite(size);
      halvings++, size /= 2
    ) {
      const expected = this.move(size);
      if (!(expected < 0)) return;
      const nextLoss = this.evaluate(sentences, this.nextWeights, this.nextGradient);
      if (nextLoss > loss + SUFFICIENT_DECREASE * expected) continue;
      this.accept();
      this.losses.push(nextLoss);
      return nextLoss;
    }
    return undefined;
  }

  private evaluate(sentences: readonly number[], weights: number, gradient: number): number {
    let loss = batchGradient(this.objective, sentences, weights, gradient);
    this.addScaled(gradient, gradient, 2 * this.l2, weights);
    loss += this.l2 * this.dot(weights, weights);
    if (this.l1 > 0)
      loss += this.l1 * this.view(weights).reduce((total, weight) => total + Math.abs(weight), 0);
    return loss;
  }

  /** The two-loop recursion, from the direction of steepest descent. */
  private findDirection(): void {
    const { direction, history, l1 } = this;
    const [weights, gradient, steepest] = [
      this.view(this.weights),
      this.view(this.gradient),
      this.view(this.steepest),
    ];
    for (let i = 0; i < weights.length; i++) {
      const g = gradient[i]!;
      const pull = weights[i] === 0 ? -Math.max(-l1, Math.min(l1, g)) : weights[i]! > 0 ? l1 : -l1;
      steepest[i] = -(g + pull);
    }
    this.view(direction).set(steepest);
    const alphas = history.toReversed().map(({ step, gradientChange, curvature }) => {
      const alpha = this.dot(step, direction) / curvature;
      this.addScaled(direction, direction, -alpha, gradientChange);
      return alpha;
    });
    const last = history.at(-1);
    if (last) {
      const scale = last.curvature / this.dot(last.gradientChange, last.gradientChange);
      this.addScaled(direction, direction, scale - 1, direction);
    }
    for (const { step, gradientChange, curvature } of history) {
      this.addScaled(
        direction,
        direction,
        alphas.pop()! - this.dot(gradientChange, direction) / curvature,
        step,
      );
    }
  }

  /** Writes the next weights, and returns the change of loss that the slope predicts. */
  private move(size: number): number {
    if (this.l1 === 0) {
      this.addScaled(this.nextWeights, this.weights, size, this.direction);
      return -size * this.dot(this.steepest, this.direction);
    }
    const [weights, next] = [this.view(this.weights), this.view(this.nextWeights)];
    const [steepest, direction] = [this.view(this.steepest), this.view(this.direction)];
    let expected = 0;
    for (let i = 0; i < weights.length; i++) {
      // No weight moves uphill, and none crosses zero.
      const moved =
        direction[i]! * steepest[i]! > 0 ? weights[i]! + size * direction[i]! : weights[i]!;
      next[i] = moved * weights[i]! < 0 ? 0 : moved;
      expected -= (next[i]! - weights[i]!) * steepest[i]!;
    }
    return expected;
  }

  private accept(): void {
    const correction = this.spare.pop() ?? this.history.shift()!;
    this.addScaled(correction.step, this.nextWeights, -1, this.weights);
    this.addScaled(correction.gradientChange, this.nextGradient, -1, this.gradient);
    correction.curvature = this.dot(correction.step, correction.gradientChange);
    // Summed-out tags make the loss non-convex; such a step says nothing of its curvature.
    (correction.curvature > 1e-10 ? this.history : this.spare).push(correction);
    [this.weights, this.nextWeights] = [this.nextWeights, this.weights];
    [this.gradient, this.nextGradient] = [this.nextGradient, this.gradient];
  }

  private view(vector: number): Float32Array {
    const { arena, weightCount } = this.objective.corpus;
    return arena.floats(vector, weightCount);
  }

  private dot(left: number, right: number): number {
    const { arena, weightCount } = this.objective.corpus;
    return arena.kernels.dot(left, right, weightCount);
  }

  private addScaled(target: number, left: number, scale: number, right: number): void {
    const { arena, weightCount } = this.objective.corpus;
    arena.kernels.addScaled(target, left, scale, right, weightCount);
  }
}
