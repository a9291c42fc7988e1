import { NO_TAG } from '../training';
import type { EncodedCorpus } from './encoded-corpus';

/** Fixed scores that the weights add to: those of a base model. */
export interface Prior {
  /** The address of a row for each token of the corpus. */
  rows: number;
  /** The address of a chain. */
  chain: number;
}

/** A loss over the sentences of a corpus, and the buffers in which optimisers find its gradient. */
export abstract class Objective {
  /** After `gradient`: a row for each token, to be applied to each of the token's features. */
  readonly tokenGradients: number;
  /** The gradient of the transitions. `gradient` adds to it, and the optimiser clears it. */
  readonly chainGradient: number;
  /** The chain of the weights in use, with the prior's. */
  readonly chain: number;
  /** Set by stochastic optimisers, which can do with a gradient that is nearly right. */
  mayApproximate = false;
  /** Makes up for features that dropout hides. */
  featureScale = 1;
  protected weights = 0;
  protected readonly cells: number;
  protected readonly path: number;
  protected readonly scratch: number;
  private readonly blankRow: number;

  constructor(
    readonly corpus: EncodedCorpus,
    private readonly prior?: Prior,
  ) {
    const { arena, rowBytes, chainSize, longest } = corpus;
    this.tokenGradients = corpus.allocateRows();
    this.cells = corpus.allocateRows();
    this.chainGradient = arena.allocate(chainSize * 4);
    this.chain = arena.allocate(chainSize * 4);
    this.path = arena.allocate(longest * 4);
    this.scratch = arena.allocate(longest * 4 + 4 * rowBytes);
    this.blankRow = arena.allocate(rowBytes);
    arena.floats(this.blankRow, corpus.stride).fill(-Infinity, corpus.tagCount);
  }

  /** Returns a sentence's loss, or NaN where the weights are too extreme to say. */
  abstract gradient(sentence: number, references: number): number;

  /** Adds what an objective has held back of `chainGradient`, before an optimiser reads it. */
  completeChainGradient?(): void;

  /** Chooses the weight vector. Call it again after changing the chain at the vector's start. */
  use(weights: number): void {
    const { arena, chainSize } = this.corpus;
    this.weights = weights;
    if (this.prior) arena.kernels.addScaled(this.chain, weights, 1, this.prior.chain, chainSize);
    else arena.f32.copyWithin(this.chain >> 2, weights >> 2, (weights >> 2) + chainSize);
  }

  /** The share of tagged tokens that the weights in use get right. */
  accuracy(sentences: readonly number[]): number {
    const { arena, gold, firstTokens } = this.corpus;
    let [right, total] = [0, 0];
    for (const sentence of sentences) {
      this.score(sentence, this.corpus.referencesOf(sentence), 1);
      this.predict(sentence);
      for (
        let token = firstTokens[sentence]!, at = this.path >> 2;
        token < firstTokens[sentence + 1]!;
        token++
      ) {
        if (gold[token] !== NO_TAG) total++;
        if (gold[token] === arena.i32[at++]) right++;
      }
    }
    return total === 0 ? 0 : right / total;
  }

  /** Fills `cells` with the sentence's emissions. */
  protected score(sentence: number, references: number, scale = this.featureScale): void {
    const { arena, rowBytes, perToken, entryTags, firstTokens } = this.corpus;
    const initial = this.prior
      ? this.prior.rows + firstTokens[sentence]! * rowBytes
      : this.blankRow;
    arena.kernels.sumRows(
      this.cells,
      this.corpus.lengthOf(sentence),
      rowBytes,
      initial,
      this.prior ? rowBytes : 0,
      references,
      perToken,
      this.weights,
      entryTags,
      scale,
    );
  }

  /** Decodes `cells`, which it overwrites, into `path`. */
  protected predict(sentence: number, cells = this.cells, path = this.path): void {
    const { arena, tagCount } = this.corpus;
    arena.kernels.viterbi(
      cells,
      this.corpus.lengthOf(sentence),
      this.chain,
      tagCount,
      Infinity,
      this.scratch,
      path,
    );
  }

  protected goldOf(sentence: number): Int32Array {
    const { gold, firstTokens } = this.corpus;
    return gold.subarray(firstTokens[sentence], firstTokens[sentence + 1]);
  }

  /** Copies `cells` to `target`, forbidding all but the gold tag wherever there is one. */
  protected copyPinned(target: number, gold: Int32Array): void {
    const {
      arena: { f32 },
      stride,
    } = this.corpus;
    f32.copyWithin(target >> 2, this.cells >> 2, (this.cells >> 2) + gold.length * stride);
    gold.forEach((tag, position) => {
      if (tag === NO_TAG) return;
      const row = (target >> 2) + position * stride;
      const score = f32[row + tag]!;
      f32.fill(-Infinity, row, row + stride)[row + tag] = score;
    });
  }

  /** Handicaps the gold tags in `cells`, so that they have to win by a margin. */
  protected handicap(gold: Int32Array, margin: number): void {
    const {
      arena: { f32 },
      stride,
    } = this.corpus;
    for (let position = 0; margin > 0 && position < gold.length; position++) {
      if (gold[position] !== NO_TAG)
        f32[(this.cells >> 2) + position * stride + gold[position]!]! -= margin;
    }
  }

  /** Adds `amount` to the gradient of all that a path uses. */
  protected addPath(path: Int32Array, amount: number): void {
    const {
      arena: { f32 },
      stride,
      tagCount,
    } = this.corpus;
    const [tokens, chain] = [this.tokenGradients >> 2, this.chainGradient >> 2];
    let previous = tagCount;
    for (let position = 0; position < path.length; position++) {
      const tag = path[position]!;
      f32[tokens + position * stride + tag]! += amount;
      f32[chain + previous * stride + tag]! += amount;
      previous = tag;
    }
    f32[chain + (tagCount + 1) * stride + previous]! += amount;
  }
}
