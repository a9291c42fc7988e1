// A large tag set takes many seconds to learn. That is done now and then, in a thread of its own,
// and each correction only trains onward from the result.
import type { Example } from '../annotation/store/example';
import type { Store } from '../annotation/store/store';
import { summaryOf } from '../annotation/store/summary';
import { spreadOver } from '../base/numbers';
import { MOST_WORDS_UNASKED } from '../learning/encoder-use';

/** Until the first full model is there, a model of so many sentences stands in. */
export const STAND_IN_SENTENCES = 200;
/** With more changes than this, training onward would be felt. */
const MOST_CHANGES = 500;
/** The short training's suggestions are drawn before the long one takes a core. */
const HEAD_START_MS = 1000;

interface BaseModel<Model> {
  model: Model;
  /** All but the sentences that it depends on, such as the tags. */
  setup: string;
  /** The hashes of the sentences that the model has learned. */
  learned: ReadonlySet<number>;
}

interface Trainings<Model> {
  trainSome: (examples: readonly Example[], base?: Model) => Promise<Model | undefined>;
  trainAll: () => Promise<Model | undefined>;
}

export function isLarge(store: Store): boolean {
  let count = 0;
  return (
    !store.header.model &&
    (store.isSample ||
      summaryOf(store).agreed.some(
        ({ sentence }) => (count += sentence.tokens.length) > MOST_WORDS_UNASKED,
      ))
  );
}

export class BaseModels<Model> {
  private readonly known = new Map<string, BaseModel<Model>>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly failed = new Map<string, { setup: string; error: unknown }>();

  constructor(private readonly onDone: (layerId: string) => void) {}

  of(layerId: string): Model | undefined {
    return this.known.get(layerId)?.model;
  }

  /**
   * The last full model, trained onward on what is new. It starts `trainAll` if another is due; with
   * `isExact` it waits until there is one of just these sentences.
   */
  async modelFor(
    layerId: string,
    all: readonly Example[],
    { setup, isExact }: { setup: string; isExact: boolean },
    { trainSome, trainAll }: Trainings<Model>,
  ): Promise<Model | undefined> {
    if (isExact) await this.running.get(layerId);
    const failure = this.failed.get(layerId);
    if (failure?.setup === setup) throw failure.error;
    const learned = new Set(all.map(({ hash }) => hash));
    const known = this.known.get(layerId);
    const usable = known?.setup === setup ? known : undefined;
    const fresh = all.filter(({ hash }) => !usable?.learned.has(hash));
    const changes =
      fresh.length + [...(usable?.learned ?? [])].filter((hash) => !learned.has(hash)).length;
    const isDue = !this.running.has(layerId) && (!usable || changes > (isExact ? 0 : MOST_CHANGES));
    const examples = spreadOver(fresh, usable ? 2 * MOST_CHANGES : STAND_IN_SENTENCES);
    const isNeedless = (isDue && isExact) || examples.length === 0;
    const onward = isNeedless ? Promise.resolve(usable?.model) : trainSome(examples, usable?.model);
    if (isDue) {
      const wait = () =>
        new Promise((resolve) => setTimeout(resolve, isNeedless ? 0 : HEAD_START_MS));
      const done = onward
        .then(wait, wait)
        .then(trainAll)
        .then((model) => {
          if (!model) throw new Error('The training was called off.');
          this.known.set(layerId, { model, setup, learned });
        })
        .catch((error: unknown) => this.failed.set(layerId, { setup, error }))
        .then(() => {
          this.running.delete(layerId);
          this.onDone(layerId);
        });
      this.running.set(layerId, done);
      if (isExact) return this.modelFor(layerId, all, { setup, isExact }, { trainSome, trainAll });
    }
    return onward;
  }
}
