import * as vscode from 'vscode';
import { hashOf } from '../../annotation/entry';
import { type LabelFile, wordListOf } from '../../annotation/label-file';
import { pack } from '../../annotation/packed-store';
import { labelsOf, type Store, tagsOf } from '../../annotation/store';
import { isTrainable } from '../../annotation/training';
import { summaryOf } from '../../annotation/summary';
import { weaklyMemoised } from '../../base/memo';
import { sameItems } from '../../base/same-items';
import { BUNDLED_ENCODERS, NO_ENCODER } from '../../models/bundled';
import type { Evaluation } from '../../models/report';
import { describeTagSet } from '../../views/tag-set';
import { type Asking, Dropped, type Engine, handleOf, type ModelHandle } from '../engine/engine';
import type { HostLayer } from '../layers/host-layer';
import type { LayerProvider } from '../layers/layers';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import type { ModelLayers } from '../layers/model-layers';
import { onSettingChange, setting } from '../settings';
import type { Messages } from '../ui/messages';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { Foundations, isLarge } from './foundations';
import type { LabelFiles } from './labels/label-files';
import type { Stores } from './stores';

/** Lets a run of corrections finish before it is learned. */
const PAUSE_MS = 400;

function layerOf(id: string, store: Store | undefined, model?: ModelHandle): HostLayer {
  const scheme = store && store.layer !== 'ner' ? 'none' : 'iob2';
  const tagSet = describeTagSet({ tags: store ? tagsOf(store) : [], scheme, unit: 'token' });
  return { id, modelId: id, name: modelNameOf(id), tagSet, model };
}

/** A tag set of the user's as the `models` setting knows it. The Learner gives it its model. */
export async function tagSetLayer(stores: Stores, id: string): Promise<HostLayer> {
  await stores.load();
  return layerOf(id, stores.fileOf(id)?.store);
}

const hashOfTerms = weaklyMemoised(({ terms }: LabelFile) => hashOf(JSON.stringify(terms)));
const listOf = weaklyMemoised(({ terms }: LabelFile) => wordListOf(terms));

/** What a model depends on, beside its sentences. */
const termsOf = (store: Store, labelFile: LabelFile | undefined): string =>
  [store.encoder, labelFile && hashOfTerms(labelFile), ...tagsOf(store)].join('\n');

interface Learned {
  base: ModelHandle | undefined;
  lesson: string;
  model?: ModelHandle;
  failure?: string;
}

/**
 * The layers of the `models` setting, with what they have learned from the annotations. Models are
 * trained in the background and kept in memory only: the annotations are enough to make them again.
 */
export class Learner extends Owner implements LayerProvider {
  layers: readonly HostLayer[] = [];
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly progressed = this.own(new vscode.EventEmitter<void>());
  /** A training has begun or ended. */
  readonly onDidProgress = this.progressed.event;
  /** The layer that is being trained. */
  busyWith: string | undefined;
  private readonly learned = new Map<string, Learned>();
  private readonly pause = this.own(new Throttle(PAUSE_MS, () => void this.catchUp()));
  private readonly foundations: Foundations;
  private work = Promise.resolve();
  private hasLearned = false;

  constructor(
    private readonly stores: Stores,
    private readonly labelFiles: LabelFiles,
    private readonly models: ModelLayers,
    private readonly engine: Engine,
    startEngine: () => Engine,
    private readonly messages: Messages,
  ) {
    super();
    this.foundations = this.own(new Foundations(startEngine, (id) => void this.relearn(id)));
    const update = () => {
      this.publish();
      this.pause.request();
    };
    this.own(
      stores.onDidChange(update),
      labelFiles.onDidChange(update),
      models.onDidChange(update),
      onSettingChange(['adaptModels'], update),
    );
  }

  async load(): Promise<void> {
    await Promise.all([this.stores.load(), this.models.load()]);
    await this.labelFiles.load();
  }

  /** Nothing until a training of the layer has ended. */
  outcomeOf(layerId: string): Pick<Learned, 'model' | 'failure'> | undefined {
    const learned = this.learned.get(layerId);
    // What one twin has learned is not the other's.
    const base = this.models.all.find(({ id }) => id === layerId)?.model;
    return learned?.base === base ? learned : undefined;
  }

  /** Whether corrections change this layer's model, and are not only kept. */
  learns({ id, model }: HostLayer): boolean {
    if (isTagSetId(id)) return true;
    return setting('adaptModels') && model?.info.algorithm === 'crf' && !model.info.columns.length;
  }

  /** The score of a large tag set, which is not cross-validated. */
  heldOutOf(layerId: string): Evaluation | undefined {
    const store = this.stores.fileOf(layerId)?.store;
    return store && isLarge(store) ? this.foundations.of(layerId)?.info.report.heldOut : undefined;
  }

  /**
   * Settles once every layer that is shown has learned the annotations as they are now. With `isExact`
   * a large one has learned them all anew.
   */
  catchUp(isExact = false): Promise<void> {
    return (this.work = this.work.then(async () => {
      for (const layer of this.models.all) await this.retrain(layer, isExact);
    }));
  }

  /** Trains the layer again, even if its annotations are the same. */
  relearn(layerId: string): Promise<void> {
    const earlier = this.learned.get(layerId);
    if (earlier) earlier.lesson = '';
    return this.catchUp();
  }

  /** How well a layer that is shown tags sentences like `unseen`. */
  async estimate(layerId: string, unseen: string[][], signal: AbortSignal) {
    const layer = this.models.all.find(({ id }) => id === layerId);
    const store = this.stores.fileOf(layerId)?.store;
    if (!layer || !store || isLarge(store)) return undefined;
    // Like the model that is in use, which may have found the encoder of no help.
    const asking = this.outcomeOf(layerId)?.model?.info.encoder && this.askingFor(layer, store);
    return this.engine.ask(
      'estimate',
      [layer],
      { store: pack(store), terms: this.labelFiles.of(layerId)?.terms, unseen },
      { ...asking, priority: 'background', signal },
    );
  }

  private askingFor({ id }: HostLayer, { encoder = BUNDLED_ENCODERS[0] }: Store): Asking {
    if (!isTagSetId(id) || encoder === NO_ENCODER) return {};
    const isWithin = encoder.startsWith('.');
    return {
      encoder: isWithin
        ? vscode.Uri.joinPath(this.stores.fileOf(id)!.root, encoder).fsPath
        : encoder,
    };
  }

  private async retrain(layer: HostLayer, isExact: boolean): Promise<void> {
    const { id, model: base } = layer;
    const file = this.stores.fileOf(id);
    const store = file?.store;
    if (!store || !this.learns(layer) || !isTrainable(store)) {
      if (this.learned.delete(id)) this.publish();
      return;
    }
    const terms = termsOf(store, this.labelFiles.of(id));
    const [lesson, earlier] = [`${terms} ${summaryOf(store.entries).hash}`, this.learned.get(id)];
    if (earlier?.lesson === lesson && earlier.base === base && !(isExact && isLarge(store))) return;
    this.setBusy(id);
    const started = performance.now();
    try {
      const model = await this.train(layer, { store, terms, isExact }, file.name);
      this.learned.set(id, { base, lesson, model });
      this.messages.log.info(`Retrained ${id} in ${Math.round(performance.now() - started)} ms.`);
    } catch (error) {
      if (error instanceof Dropped) return;
      // Nobody asked for this training, so its failure is for the side bar and the log.
      const failure = error instanceof Error ? error.message : String(error);
      this.learned.set(id, { base, lesson, failure });
      this.messages.log.warn(`${id} could not be retrained: ${failure}`);
    }
    this.publish();
    this.setBusy(undefined);
  }

  private async train(
    layer: HostLayer,
    lesson: { store: Store; terms: string; isExact: boolean },
    name: string,
  ): Promise<ModelHandle> {
    const { store } = lesson;
    const { terms } = this.labelFiles.of(layer.id) ?? {};
    const ask = async (engine: Engine, from: HostLayer, own: Store) =>
      handleOf(
        await engine.ask(
          'retrain',
          [from],
          { store: pack(own), terms, name },
          this.askingFor(layer, own),
        ),
      );
    if (!isLarge(store)) return ask(this.engine, layer, store);
    const { base, entries } = await this.foundations.lessonFor(layer.id, lesson, (engine) =>
      ask(engine, layer, store),
    );
    if (base && entries.length === 0) return base;
    const part = { ...store, labels: labelsOf(store), encoder: NO_ENCODER, entries };
    // Under another id, so that the worker keeps what it has unpacked of the whole.
    return ask(this.engine, { ...layer, id: `${layer.id} in part`, model: base }, part);
  }

  private setBusy(layerId: string | undefined): void {
    this.busyWith = layerId;
    this.progressed.fire();
  }

  private withLearning(layer: HostLayer): HostLayer | undefined {
    const { id } = layer;
    const learned = this.learned.get(id);
    const model = learned?.base === layer.model ? learned?.model : undefined;
    if (isTagSetId(id)) {
      const store = this.stores.fileOf(id)?.store;
      const labelFile = this.labelFiles.of(id);
      const terms = labelFile && !model ? listOf(labelFile) : undefined;
      return (
        store && { ...layerOf(id, store, model), descriptions: labelFile?.descriptions, terms }
      );
    }
    if (!model) return layer;
    return { ...layer, name: `${layer.name} (adapted)`, tagSet: describeTagSet(model.info), model };
  }

  /** A layer that has not changed stays the same object, and so keeps its tags. */
  private publish(): void {
    const looksOf = ({ id, tagSet }: HostLayer) => [id, tagSet.kind, ...tagSet.labels].join(' ');
    const layers = this.models.all
      .flatMap((layer) => this.withLearning(layer) ?? [])
      .map(
        (layer) =>
          this.layers.find(
            (old) =>
              old.model === layer.model &&
              old.descriptions === layer.descriptions &&
              looksOf(old) === looksOf(layer),
          ) ?? layer,
      );
    const hasLearned = layers.some(({ id }) => this.outcomeOf(id)?.model);
    if (hasLearned !== this.hasLearned) {
      void vscode.commands.executeCommand('setContext', 'marginalia.hasLearned', hasLearned);
    }
    this.hasLearned = hasLearned;
    const isSame = sameItems(layers, this.layers);
    this.layers = layers;
    if (!isSame || layers.length === 0) this.changed.fire();
  }
}
