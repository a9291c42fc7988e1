// Keeps a model for each tag set that is shown, as new as its annotations. Models stay in memory only.
import type { Example } from '../annotation/store/example';
import { hashOf } from '../annotation/store/ids';
import type { Store } from '../annotation/store/store';
import { summaryOf, tagsOf } from '../annotation/store/summary';
import type { LabelFile } from '../annotation/editing/label-file';
import { weaklyMemoised } from '../base/memo';
import { spreadOver } from '../base/numbers';
import { Signal } from '../base/signal';
import { NO_ENCODER } from '../models/bundled';
import { BaseModels, isLarge, STAND_IN_SENTENCES } from './base-models';
import { isTrainable, type TrainingSet, trainingSetOf, mayUseNames } from './training';

/** A layer that may learn. */
export interface Learning<Model> {
  id: string;
  name: string;
  /** The layer's store; absent if it has no annotations, or keeps them without learning. */
  store?: Store;
  /** The model that the annotations correct. */
  base?: Model;
  labelFile?: LabelFile;
}

/**
 * Trains a layer's model; undefined if that was called off. With `isApart` it takes long, and must
 * hold up no other training.
 */
export type Train<Model> = (
  layerId: string,
  trainingSet: TrainingSet,
  how: { base?: Model; isApart?: boolean },
) => Promise<Model | undefined>;

export interface Outcome<Model> {
  model?: Model;
  failure?: string;
  /** How long the training took. */
  milliseconds: number;
}

/** An empty label file counts as none, so that finding it prompts no second training. */
const NO_LABELS = hashOf(JSON.stringify([]));
const hashOfLabels = weaklyMemoised(({ terms, descriptions }: LabelFile) =>
  hashOf(JSON.stringify([...terms.phrases, ...terms.patterns, ...descriptions])),
);

export class Learner<Model> {
  private readonly learnt = new Signal<string>();
  /** A layer, by its id, has a new outcome or has lost its last. */
  readonly onDidLearn = this.learnt.on;
  private readonly progressed = new Signal();
  /** A training has begun or ended. */
  readonly onDidProgress = this.progressed.on;
  /** The layer that is being trained. */
  busyWith: string | undefined;
  private readonly outcomes = new Map<string, Outcome<Model> & { base?: Model; key: string }>();
  private readonly bases = new BaseModels<Model>((id) => void this.relearn(id));
  private work = Promise.resolve();

  constructor(
    private readonly layers: () => readonly Learning<Model>[],
    private readonly train: Train<Model>,
  ) {}

  /**
   * A layer's last model or failure; undefined until a training has ended. What was learned on
   * another base does not count.
   */
  outcomeOf(layerId: string, base: Model | undefined): Outcome<Model> | undefined {
    const outcome = this.outcomes.get(layerId);
    return outcome?.base === base ? outcome : undefined;
  }

  /** The model that last learned all of a large tag set. */
  fullModelOf(layerId: string): Model | undefined {
    return this.bases.of(layerId);
  }

  /** Settles once every layer has learned its annotations as they are now. With `isExact` a large one learns them all anew. */
  catchUp(isExact = false): Promise<void> {
    return (this.work = this.work.then(async () => {
      for (const { id } of this.layers()) await this.retrain(id, isExact);
    }));
  }

  /** Trains the layer again, even if its annotations are the same. */
  relearn(layerId: string): Promise<void> {
    const earlier = this.outcomes.get(layerId);
    if (earlier) earlier.key = '';
    return this.catchUp();
  }

  private async retrain(id: string, isExact: boolean): Promise<void> {
    const {
      store,
      base,
      labelFile,
      name = '',
    } = this.layers().find((layer) => layer.id === id) ?? {};
    if (!store || !(isTrainable(store) || (mayUseNames(store) && !store.isSample))) {
      if (this.outcomes.delete(id)) this.learnt.fire(id);
      return;
    }
    const setup = [
      store.setting('encoder'),
      labelFile ? hashOfLabels(labelFile) : NO_LABELS,
      ...tagsOf(store),
    ].join('\n');
    const key = `${setup} ${summaryOf(store).hash}`;
    if (
      this.outcomes.get(id)?.key === key &&
      this.outcomeOf(id, base) &&
      !(isExact && isLarge(store))
    )
      return;
    this.setBusy(id);
    const [trainingSet, started] = [trainingSetOf(store, name, labelFile), Date.now()];
    const training = isLarge(store)
      ? this.trainLarge(id, store, trainingSet, { setup, isExact })
      : this.train(id, trainingSet, { base });
    const outcome = await training.then(
      (model) => (model ? { model } : trainingSet.hasTooFewExamples && {}),
      // Nobody asked for this training, so its failure is only kept, for whoever shows the outcome.
      (error: unknown) => ({ failure: error instanceof Error ? error.message : String(error) }),
    );
    if (outcome) {
      this.outcomes.set(id, { ...outcome, base, key, milliseconds: Date.now() - started });
      this.learnt.fire(id);
    }
    this.setBusy(undefined);
  }

  private trainLarge(
    id: string,
    store: Store,
    trainingSet: TrainingSet,
    how: { setup: string; isExact: boolean },
  ) {
    const { agreed } = summaryOf(store);
    const trainSome = (examples: readonly Example[], base?: Model) => {
      const sentences = examples.map(({ sentence }) => sentence);
      return this.train(id, { ...trainingSet, sentences, encoder: NO_ENCODER }, { base });
    };
    const trainAll = () => this.train(id, trainingSet, { isApart: true });
    return store.isSample
      ? trainSome(spreadOver(agreed, STAND_IN_SENTENCES))
      : this.bases.modelFor(id, agreed, how, { trainSome, trainAll });
  }

  private setBusy(layerId: string | undefined): void {
    this.busyWith = layerId;
    this.progressed.fire();
  }
}
