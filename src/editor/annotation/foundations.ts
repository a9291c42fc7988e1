// A large tag set takes many seconds to learn. That is done now and then, in a thread of its own,
// and each correction only trains onward from the result.
import type { Entry } from '../../annotation/entry';
import type { Store } from '../../annotation/store';
import { summaryOf } from '../../annotation/summary';
import { hashOfTagged } from '../../annotation/versions';
import { spreadOver } from '../../base/numbers';
import { MOST_WORDS_UNASKED } from '../../learning/encoder-use';
import type { Engine, ModelHandle } from '../engine/engine';

/** Until the first foundation is there, a model of so many sentences stands in. */
const STAND_IN_SENTENCES = 500;
/** With more changes than this, training onward would be felt. */
const MOST_CHANGES = 500;

interface Foundation {
  model: ModelHandle;
  /** All but the sentences that it depends on, such as the tags. */
  terms: string;
  learned: ReadonlySet<number>;
}

export function isLarge({ entries, model }: Store): boolean {
  let count = 0;
  return !model && entries.some(({ words }) => (count += words.length) > MOST_WORDS_UNASKED);
}

export class Foundations {
  private readonly known = new Map<string, Foundation>();
  private readonly running = new Map<string, { engine: Engine; done: Promise<void> }>();
  private readonly failed = new Map<string, { terms: string; error: unknown }>();

  constructor(
    private readonly startEngine: () => Engine,
    private readonly onDone: (layerId: string) => void,
  ) {}

  of(layerId: string): ModelHandle | undefined {
    return this.known.get(layerId)?.model;
  }

  /**
   * What to train on now, and from which model. It starts a new foundation if one is due; with `isExact`
   * it waits until there is one of just these sentences.
   */
  async lessonFor(
    layerId: string,
    { store, terms, isExact }: { store: Store; terms: string; isExact: boolean },
    train: (engine: Engine) => Promise<ModelHandle>,
  ): Promise<{ base?: ModelHandle; entries: readonly Entry[] }> {
    if (isExact) await this.running.get(layerId)?.done;
    const failure = this.failed.get(layerId);
    if (failure?.terms === terms) throw failure.error;
    const all = summaryOf(store.entries).agreed;
    const hashes = new Set(all.map(hashOfTagged));
    const known = this.known.get(layerId);
    const usable = known?.terms === terms ? known : undefined;
    const fresh = all.filter((entry) => !usable?.learned.has(hashOfTagged(entry)));
    const changes =
      fresh.length + [...(usable?.learned ?? [])].filter((hash) => !hashes.has(hash)).length;
    if (!this.running.has(layerId) && (!usable || changes > (isExact ? 0 : MOST_CHANGES))) {
      const done = this.lay(layerId, { terms, learned: hashes }, train);
      if (isExact)
        return done.then(() => this.lessonFor(layerId, { store, terms, isExact }, train));
    }
    return {
      base: usable?.model,
      entries: spreadOver(fresh, usable ? 2 * MOST_CHANGES : STAND_IN_SENTENCES),
    };
  }

  dispose(): void {
    for (const { engine } of this.running.values()) engine.dispose();
  }

  private lay(
    layerId: string,
    lesson: Omit<Foundation, 'model'>,
    train: (engine: Engine) => Promise<ModelHandle>,
  ): Promise<void> {
    const engine = this.startEngine();
    const done = train(engine)
      .then(
        (model) => this.known.set(layerId, { ...lesson, model }),
        (error: unknown) => this.failed.set(layerId, { terms: lesson.terms, error }),
      )
      .then(() => {
        // Ending the thread gives its memory back.
        engine.dispose();
        this.running.delete(layerId);
        this.onDone(layerId);
      });
    this.running.set(layerId, { engine, done });
    return done;
  }
}
