// Gold labels stand in for a user who follows the review queue of a new tag set.
import { range, spreadOver, sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { finish } from '../../src/base/steps';
import type { Sentence } from '../../src/corpus/sentence';
import { spansOf } from '../../src/document/iob';
import type { Encoder } from '../../src/encoder/encoder';
import { estimateScore } from '../../src/learning/estimate';
import { evaluateModel } from '../../src/learning/evaluate';
import { reviewQueue } from '../../src/learning/review';
import { countTokens } from '../../src/learning/split';
import { tagSetOf } from '../../src/learning/tag-set';
import { trainModel } from '../../src/learning/train';
import type { Model } from '../../src/models/model';
import type { Estimate } from '../../src/models/report';

export const CHECKED_AT = [20, 50, 100, 200];
/** As much as the editor reads for its queue, and takes from that for its score. */
const [POOL_WORDS, UNSEEN_SENTENCES] = [20_000, 400];
/** The numbers of sentences after which the model is retrained. */
const RETRAINED_AT = [4, 8, 12, 16, 20, 25, 30, 35, 40, ...range(16).map((step) => 50 + 10 * step)];
/** From here on, every retrained model is scored. */
const SCORED_FROM = 70;

export interface Point {
  sentences: number;
  words: number;
  f1: number;
  estimate?: Estimate;
}

export class Annotator {
  private readonly tags: string[];

  constructor(
    private readonly gold: readonly Sentence[],
    private readonly test: readonly Sentence[],
    private readonly encoder: Encoder,
  ) {
    this.tags = tagSetOf(gold, [], []).tags;
  }

  atRandom(seed: number, count: number): Point {
    const chosen = new Random(seed).shuffled(this.gold).slice(0, count);
    return this.pointOf(chosen, this.train(chosen));
  }

  /** On a pool that is drawn from the gold sentences. */
  byQueue(seed: number): Point[] {
    const gold = firstWords(new Random(seed).shuffled(this.gold), POOL_WORDS);
    const pool = gold.map(({ tokens }): Sentence => ({
      tokens: tokens.map(({ text }) => ({ text })),
    }));
    const done: Sentence[] = [];
    let model: Model | undefined;
    return RETRAINED_AT.flatMap((count) => {
      const labelCounts = this.labelCountsOf(done);
      for (const { sentence } of reviewQueue(pool, {
        model,
        labelCounts,
        limit: count - done.length,
      }))
        done.push((pool[sentence] = gold[sentence]!));
      model = this.train(done);
      if (!CHECKED_AT.includes(count)) return count < SCORED_FROM ? [] : this.pointOf(done, model);
      const unseen = spreadOver(
        pool.filter((each, at) => each !== gold[at]),
        UNSEEN_SENTENCES,
      );
      const train = (sentences: readonly Sentence[]) => this.train(sentences, { heldOut: 0 });
      const estimate = finish(estimateScore(done, { isOfSpans: true, train, unseen }));
      return { ...this.pointOf(done, model), estimate };
    });
  }

  private train(sentences: readonly Sentence[], options = {}): Model {
    const vectors = { encoder: this.encoder, isOptional: true };
    return trainModel(sentences, options, { tags: this.tags, vectors, keepsTerms: true });
  }

  private pointOf(sentences: readonly Sentence[], model: Model): Point {
    const { f1 } = evaluateModel(model, this.test).entities!;
    return { sentences: sentences.length, words: countTokens(sentences), f1 };
  }

  private labelCountsOf(sentences: readonly Sentence[]): Map<string, number> {
    const spans = sentences.flatMap(({ tokens }) => spansOf(tokens.map(({ tag }) => tag)));
    const labels = this.tags.filter((tag) => tag.startsWith('B-')).map((tag) => tag.slice(2));
    return new Map(
      labels.map((label) => [label, sum(spans.map(({ type }) => Number(type === label)))]),
    );
  }
}

function firstWords(sentences: readonly Sentence[], words: number): Sentence[] {
  return sentences.filter(({ tokens }) => (words -= tokens.length) >= 0);
}
