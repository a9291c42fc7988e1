// Learns a tag set's nested spans and relations. That takes seconds, so it is done apart from the
// chain that suggests spans, and only when they are asked for.
import { marksOfExample } from '../annotation/store/corpus';
import { hashOf } from '../annotation/store/ids';
import type { Store } from '../annotation/store/store';
import { summaryOf } from '../annotation/store/summary';
import type { Sentence } from '../corpus/sentence';
import { headsFor } from '../learning/heads';
import type { HeadName } from '../models/heads/stored';
import { FEWEST_SENTENCES } from './training';

/** The lowest probability of a link that Review Links lists, that it ticks, and that is offered for one span. */
export const LEAST_SUGGESTED = { listed: 0.05, ticked: 0.5, forSpan: 0.2 };

/** The tag set's sentences with their marks, unless tags say all that a model could learn of them. */
export function markedSentencesOf(store: Store): Sentence[] | undefined {
  const { agreed } = summaryOf(store);
  const mayHaveMarks = store.setting('overlap') ?? agreed.some((e) => e.versions[0]!.links.length);
  if (!store.isSpans || store.header.model || !mayHaveMarks) return undefined;
  const sentences = agreed.map((each) => ({ ...each.sentence, marks: marksOfExample(each).marks }));
  return headsFor(sentences).length > 0 ? sentences : undefined;
}

/** Whether enough sentences have relations, or inner spans, for a suggestion to be more than a guess. */
export const teaches = (head: HeadName, sentences: readonly Sentence[]): boolean =>
  sentences.filter((sentence) => headsFor([sentence]).includes(head)).length >= FEWEST_SENTENCES;

/** For each layer, the model with heads that it learned last. */
export class HeadModels<Model> {
  private readonly models = new Map<string, Model | undefined>();
  private readonly keys = new Map<string, string>();
  private work: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly storeOf: (layerId: string) => Store | undefined,
    private readonly train: (layerId: string, sentences: Sentence[]) => Promise<Model | undefined>,
  ) {}

  /** A layer's last model, which may be from before the latest changes. */
  latest(layerId: string): Model | undefined {
    return this.models.get(layerId);
  }

  /**
   * A layer's model, once it has learned the latest changes; undefined if heads have nothing to
   * learn.
   */
  current(layerId: string): Promise<Model | undefined> {
    const learning = this.work.then(async () => {
      const store = this.storeOf(layerId);
      const sentences = store && markedSentencesOf(store);
      const key = hashOf(JSON.stringify([sentences, store?.setting('encoder')]));
      if (key !== this.keys.get(layerId))
        this.models.set(layerId, sentences && (await this.train(layerId, sentences)));
      this.keys.set(layerId, key);
      return this.models.get(layerId);
    });
    this.work = learning.catch(() => undefined);
    return learning;
  }
}
