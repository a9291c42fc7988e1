import * as vscode from 'vscode';
import { type LabelFile, wordListOf } from '../../annotation/editing/label-file';
import type { Store } from '../../annotation/store/store';
import { labelsOf, tagsOf } from '../../annotation/store/summary';
import { weaklyMemoised } from '../../base/memo';
import { sameItems } from '../../base/same-items';
import type { Unlearned } from '../../learning/unlearned';
import { BUNDLED_ENCODERS, NO_ENCODER } from '../../models/bundled';
import type { Evaluation } from '../../models/report';
import { namedLabelsOf } from '../../models/zero-shot/scorer';
import { isLarge } from '../../suggest/base-models';
import { Learner, type Outcome, type Train } from '../../suggest/learner';
import { HeadModels, markedSentencesOf, teaches } from '../../suggest/links';
import { isTrainable, type TrainingSet, trainingSetOf, mayUseNames } from '../../suggest/training';
import { describeTagSet } from '../../views/tag-set';
import {
  type AskedLayer,
  type RequestOptions,
  Dropped,
  type Engine,
  handleOf,
  type ModelHandle,
} from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import type { LayerProvider } from '../layers/layers';
import { isTagSetId, modelNameOf, tagSetIdOf } from '../layers/model-files';
import type { ModelLayers } from '../layers/model-layers';
import type { Workspace } from '../project/workspace';
import { onSettingChange, setting } from '../settings';
import type { Messages } from '../ui/messages';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import type { LabelFiles } from './labels/label-files';

/** Lets a run of corrections finish before it is learned. */
const PAUSE_MS = 400;
/** Relations take seconds to learn, so that is done less often. */
const LINK_PAUSE_MS = 2000;

function layerOf(modelId: string, store: Store | undefined, model?: ModelHandle): HostLayer {
  const scheme = store && !store.isSpans ? 'none' : 'iob2';
  const tagSet = describeTagSet({ tags: store ? tagsOf(store) : [], scheme, unit: 'token' });
  return { id: tagSetIdOf(modelId), modelId, name: modelNameOf(modelId), tagSet, model };
}

/** A tag set of the user's as the `models` setting knows it. `LearnedLayers` gives it its model. */
export async function tagSetLayer(workspace: Workspace, modelId: string): Promise<HostLayer> {
  const storeOf = () => workspace.project.tagSetOf(tagSetIdOf(modelId))?.store;
  await workspace.loadUntil(() => !!storeOf()?.isSample);
  return layerOf(modelId, storeOf());
}

const listOf = weaklyMemoised(({ terms }: LabelFile) => wordListOf(terms));

/** The layers of the `models` setting, with what they have learned from the annotations. */
export class LearnedLayers extends DisposableStore implements LayerProvider {
  layers: readonly HostLayer[] = [];
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  readonly learner: Learner<ModelHandle>;
  /** The models of tag sets with nested spans or relations. */
  readonly heads = new HeadModels(
    (layerId) => this.storeOf(layerId),
    (layerId, sentences) => {
      const { name } = this.workspace.project.tagSetOf(layerId)!;
      const trainingSet = trainingSetOf(this.storeOf(layerId)!, name, this.labelFiles.of(layerId));
      return this.train(layerId, { ...trainingSet, sentences }, { isApart: true });
    },
  );
  /** The layers whose relations have been asked for. */
  private readonly wanted = new Set<string>();
  private readonly linkPause = this.own(new Throttle(LINK_PAUSE_MS, () => void this.learnHeads()));
  private readonly pause = this.own(new Throttle(PAUSE_MS, () => void this.learner.catchUp()));
  private readonly apart = new Set<Engine>();

  constructor(
    private readonly workspace: Workspace,
    private readonly labelFiles: LabelFiles,
    private readonly models: ModelLayers,
    private readonly engine: Engine,
    private readonly startEngine: () => Engine,
    /** The model `en-types`. */
    private readonly types: Pick<ModelHandle, 'source'>,
    private readonly messages: Messages,
  ) {
    super();
    const { project } = workspace;
    const learning = (layer: HostLayer) => {
      const [{ id, model: base }, tagSet] = [layer, project.tagSetOf(layer.id)];
      const store = this.learns(layer) ? tagSet?.store : undefined;
      return { id, base, store, name: tagSet?.name ?? id, labelFile: labelFiles.of(id) };
    };
    this.learner = new Learner(() => models.all.map(learning), this.train);
    const update = () => {
      this.publish();
      // A layer without suggestions waits for nothing.
      const isFirst = ({ id, modelId }: HostLayer) => isTagSetId(modelId) && !this.outcomeOf(id);
      if (models.all.some((layer) => isFirst(layer) && this.storeOf(layer.id)))
        void this.learner.catchUp();
      else this.pause.request();
    };
    this.own(
      project.onDidChange(update),
      project.onDidChange(({ tagSet }) => this.wanted.has(tagSet.id) && this.linkPause.request()),
      labelFiles.onDidChange(update),
      models.onDidChange(update),
      onSettingChange(['adaptModels'], update),
      this.learner.onDidLearn((id) => {
        const { model, failure, milliseconds } = this.outcomeOf(id) ?? {};
        if (model) messages.log.info(`Retrained ${id} in ${milliseconds!} ms.`);
        if (failure) messages.log.warn(`${id} could not be retrained: ${failure}`);
        this.publish();
      }),
      new vscode.Disposable(() => this.apart.forEach((each) => each.dispose())),
    );
  }

  async load(): Promise<void> {
    await Promise.all([this.workspace.load(), this.models.load()]);
    await this.labelFiles.load();
  }

  /** A layer's last model or failure; undefined until a training has ended. */
  outcomeOf(layerId: string): Outcome<ModelHandle> | undefined {
    return this.learner.outcomeOf(layerId, this.plainLayer(layerId)?.model);
  }

  /** While a tag set suggests from its labels' names: those whose names and descriptions say nothing. */
  opaqueLabelsOf(layerId: string): string[] {
    const [store, outcome] = [this.storeOf(layerId), this.outcomeOf(layerId)];
    if (!store || !outcome || outcome.failure || isTrainable(store)) return [];
    const { source } = outcome.model ?? {};
    const named = source && 'parameters' in source ? namedLabelsOf(source.parameters) : [];
    return labelsOf(store).filter((label) => !named.includes(label));
  }

  /** The model that suggests a layer's inner spans and relations. Asking has it learned anew, in the background. */
  headModelOf(layerId: string): ModelHandle | undefined {
    this.wanted.add(layerId);
    this.linkPause.request();
    return this.heads.latest(layerId);
  }

  /** Whether corrections change this layer's model, and are not only kept. */
  learns({ modelId, model }: HostLayer): boolean {
    if (isTagSetId(modelId)) return true;
    return setting('adaptModels') && model?.info.algorithm === 'crf' && !model.info.columns.length;
  }

  /** The score of a large tag set, which is not cross-validated. */
  heldOutOf(layerId: string): Evaluation | undefined {
    const store = this.storeOf(layerId);
    return store && isLarge(store)
      ? this.learner.fullModelOf(layerId)?.info.report.heldOut
      : undefined;
  }

  /** How well a layer that is shown tags sentences like `unseen`. */
  async estimate(layerId: string, unseen: string[][], signal: AbortSignal) {
    const [layer, store] = [this.plainLayer(layerId), this.storeOf(layerId)];
    if (!layer || !store || isLarge(store) || !isTrainable(store)) return undefined;
    const trainingSet = trainingSetOf(store, layer.name, this.labelFiles.of(layerId));
    // Like the model that is in use, which may have found the encoder of no help.
    const asking =
      this.outcomeOf(layerId)?.model?.info.encoder && this.askingFor(layer, trainingSet);
    return this.engine.ask(
      'estimate',
      [layer, ...this.typesFor(layerId)],
      { ...trainingSet, unseen },
      { ...asking, priority: 'background', signal },
    );
  }

  /** The confirmed tags that a layer's model does not give by itself. */
  unlearnedOf(layer: HostLayer): Promise<Unlearned[]> {
    return this.engine.ask(
      'unlearned',
      [layer],
      trainingSetOf(this.storeOf(layer.id)!, layer.name),
    );
  }

  private async learnHeads(): Promise<void> {
    for (const layerId of this.wanted) {
      const store = this.storeOf(layerId);
      const sentences = (store && !isLarge(store) && markedSentencesOf(store)) || [];
      if (!teaches('relations', sentences) && !teaches('spans', sentences)) continue;
      await this.heads
        .current(layerId)
        .catch((error: unknown) => this.messages.log.warn(`${layerId}: ${String(error)}`));
    }
  }

  private plainLayer(layerId: string): HostLayer | undefined {
    return this.models.all.find(({ id }) => id === layerId);
  }

  private storeOf(layerId: string): Store | undefined {
    return this.workspace.project.tagSetOf(layerId)?.store;
  }

  private typesFor(layerId: string): AskedLayer[] {
    const store = this.storeOf(layerId);
    return store && mayUseNames(store) && !isLarge(store)
      ? [{ id: '', name: '', model: this.types }]
      : [];
  }

  private askingFor(
    { id, modelId }: HostLayer,
    { encoder = BUNDLED_ENCODERS[0] }: TrainingSet,
  ): RequestOptions {
    if (!isTagSetId(modelId) || encoder === NO_ENCODER) return {};
    const { prefix } = this.workspace.project.tagSetOf(id)!.folder;
    return {
      encoder: encoder.startsWith('.') ? this.workspace.uriOf(prefix + encoder).fsPath : encoder,
    };
  }

  private readonly train: Train<ModelHandle> = async (layerId, trainingSet, { base, isApart }) => {
    const layer = this.plainLayer(layerId);
    if (!layer) return undefined;
    const engine = isApart ? this.startEngine() : this.engine;
    if (isApart) this.apart.add(engine);
    try {
      const layers = [{ ...layer, model: base }, ...this.typesFor(layerId)];
      const data = await engine.ask(
        'retrain',
        layers,
        trainingSet,
        this.askingFor(layer, trainingSet),
      );
      return data && handleOf(data);
    } catch (error) {
      if (error instanceof Dropped) return undefined;
      throw error;
    } finally {
      // Ending the thread gives its memory back.
      if (this.apart.delete(engine)) engine.dispose();
    }
  };

  private withLearning(layer: HostLayer): HostLayer | undefined {
    const { id, modelId } = layer;
    const model = this.learner.outcomeOf(id, layer.model)?.model;
    if (isTagSetId(modelId)) {
      const [store, labelFile] = [this.storeOf(id), this.labelFiles.of(id)];
      const terms = labelFile && !model ? listOf(labelFile) : undefined;
      return (
        store && { ...layerOf(modelId, store, model), descriptions: labelFile?.descriptions, terms }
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
    const isSame = sameItems(layers, this.layers);
    this.layers = layers;
    if (!isSame || layers.length === 0) this.changed.fire();
  }
}
