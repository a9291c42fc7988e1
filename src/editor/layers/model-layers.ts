import * as vscode from 'vscode';
import type { Project } from '../../project/project';
import { tagSetIdsFor } from '../../project/same-tags';
import { haveSameJob } from '../../views/tag-set';
import { changeSetting, setting } from '../settings';
import type { Messages } from '../ui/messages';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { exists, folderOf } from '../ui/workspace-files';
import type { HostLayer } from '../../open-text/host-layer';
import { isBundled, isTagSetId, type ModelHost, modelUriOf, readLayer } from './model-files';
import type { ModelSettings } from './model-settings';
import { activeRule, nameOfScope, type PathRule } from './path-rules';
import type { RenamedModels } from './renamed-models';
import { accurateModelFor, fastModelFor, layerIdOf, modelsToShow } from '../../models/fast-models';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

/** Whether a layer tags words, and so is listed before the layers that show with it. */
const comesFirst = ({ tagSet }: HostLayer) => tagSet.kind === 'words' && !tagSet.isFeatures;

const replaces = (layer: HostLayer, other: HostLayer) =>
  other.id === layer.id || haveSameJob(other.tagSet, layer.tagSet);

/** A layer for each model of the `models` setting. A model that fails to load replaces nothing. */
export class ModelLayers extends DisposableStore {
  /** All that the setting names, the user's tag sets included. */
  shown: readonly HostLayer[] = [];
  /** The layers that only `modelsByPath` names. */
  private byPath: readonly HostLayer[] = [];
  /** The rules whose models have been read. */
  rules: readonly PathRule[] = [];
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** Changes run one after another. Undefined until the layers are first needed. */
  private queue: Promise<void> | undefined;
  private watchers: vscode.Disposable[] = [];
  /** The model that each layer id had last. */
  private readonly lastModels = new Map<string, string>();
  private readonly outdated = new Set<string>();
  private readonly reload = this.own(new Throttle(SETTLE_MS, () => this.followIfLoaded()));

  constructor(
    private readonly host: ModelHost & { settings: ModelSettings; renamed: RenamedModels },
    private readonly messages: Messages,
    private readonly project: Project,
    /** The setting can name a tag set of the user's too, by the path of its annotations. */
    private readonly tagSetLayer: (id: string) => Promise<HostLayer>,
  ) {
    super();
    this.own(
      host.settings.onDidChange(() => this.followIfLoaded()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.followIfLoaded()),
      project.onDidChange(() => this.findTagSets() && this.publish(this.shown)),
      new vscode.Disposable(() => this.watch([])),
    );
  }

  /**
   * The layers of both settings. A fast and an accurate model share a layer, and the one in
   * `models` serves for both.
   */
  get all(): readonly HostLayer[] {
    const all = [...this.shown, ...this.byPath];
    return all.filter(({ id }, at) => all.findIndex((other) => other.id === id) === at);
  }

  /** The layers that are read from model files. */
  get layers(): readonly HostLayer[] {
    return this.all.filter(({ modelId }) => !isTagSetId(modelId));
  }

  /** The ids of the models in use. Asking loads none. */
  get modelIds(): string[] {
    return this.queue ? this.shown.map(({ modelId }) => modelId) : this.wanted;
  }

  /** The ids of the models in use, with those that tag only some files. */
  get allModelIds(): string[] {
    return [...this.modelIds, ...this.host.settings.rules.flatMap(({ modelIds }) => modelIds)];
  }

  /** The id of the layer that a model of the settings gives. */
  layerIdOf(modelId: string): string {
    return (
      [...this.shown, ...this.byPath].find((layer) => layer.modelId === modelId)?.id ??
      layerIdOf(modelId)
    );
  }

  load(): Promise<void> {
    return (this.queue ??= this.follow());
  }

  /** Puts a model in the place of those of its kind. If it cannot be read, throws and changes nothing. */
  async use(id: string): Promise<void> {
    const layer = await this.readToUse(id);
    const others = this.shown.filter((other) => !replaces(layer, other));
    await this.choose(comesFirst(layer) ? [layer, ...others] : [...others, layer]);
  }

  /** Uses a model for the files of one rule, which may be new. */
  async useIn(rule: Omit<PathRule, 'modelIds'>, id: string): Promise<void> {
    const layer = await this.readToUse(id);
    const gone = this.all.filter((other) => replaces(layer, other)).map((other) => other.id);
    const others = rule.listed.filter(
      (other) => ![...gone, layer.id].includes(this.layerIdOf(other)),
    );
    await this.host.settings.storeRule(rule, comesFirst(layer) ? [id, ...others] : [...others, id]);
    await this.load();
    // A closer rule may hide this one.
    if (activeRule([{ ...rule, modelIds: [] }])) this.offerInActiveRule(layer);
  }

  /** Shows a layer that is not shown: with the model that it had last, or else the accurate model. */
  async useLayer(layerId: string): Promise<void> {
    const modelId = this.lastModels.get(layerId) ?? accurateModelFor(layerId);
    await this.use(setting('fastModels') ? fastModelFor(modelId) : modelId);
  }

  /** Shows just these layers, and stores the choice. */
  async choose(layers: readonly HostLayer[]): Promise<void> {
    const [listed, wasFast] = [this.host.settings.listed, setting('fastModels')];
    const isFast = wasFast && layers.every(({ modelId }) => modelId === fastModelFor(modelId));
    // A fast model that stands in for an accurate one does not take that one's place in the setting.
    const ids = layers.map(
      ({ modelId }) => listed.find((id) => isFast && fastModelFor(id) === modelId) ?? modelId,
    );
    const added = layers.find(
      (layer) => !this.shown.some(({ modelId }) => layerIdOf(modelId) === layerIdOf(layer.modelId)),
    );
    this.publish(layers);
    // Between the two changes the settings would ask for other models than these.
    const stored = (this.queue ?? Promise.resolve()).then(async () => {
      await this.host.settings.storeModels(ids);
      if (isFast !== wasFast) await changeSetting('fastModels', isFast);
    });
    this.queue = stored.catch(() => undefined);
    await stored;
    if (added) this.offerInActiveRule(added);
  }

  /**
   * Offers to use a model in the active file's rule too, since the choice would otherwise seem to
   * do nothing there.
   */
  private offerInActiveRule({ modelId, name }: HostLayer): void {
    const rule = activeRule(this.host.settings.rules);
    if (!rule || rule.modelIds.includes(modelId)) return;
    this.messages.inform(
      `${nameOfScope(rule)} has models of its own, so ${name} is not shown there.`,
      {
        'Use It There Too': () => this.useIn(rule, modelId),
      },
    );
  }

  private async readToUse(id: string): Promise<HostLayer> {
    const layer = await this.read(id);
    await this.load();
    if (layer.model?.info.columns.length)
      this.messages.warn(`${layer.name} reads columns of a corpus file, so it cannot tag prose.`);
    return layer;
  }

  private get wanted(): string[] {
    return modelsToShow(this.host.settings.listed, setting('fastModels'));
  }

  private followIfLoaded(): void {
    this.queue = this.queue?.then(() => this.follow());
  }

  /** Brings the layers in line with the setting and the files. */
  private async follow(): Promise<void> {
    const ids = this.wanted;
    const { rules } = this.host.settings;
    const others = [...new Set(rules.flatMap(({ modelIds }) => modelIds))].filter(
      (id) => !ids.includes(id),
    );
    this.watch([...ids, ...others]);
    const readAll = async (some: string[]) =>
      (await Promise.all(some.map((id) => this.currentOrRead(id)))).flatMap((layer) => layer ?? []);
    const [layers, byPath] = await Promise.all([readAll(ids), readAll(others)]);
    [this.rules, this.byPath] = [rules, byPath];
    const standIns =
      layers.length === ids.length
        ? []
        : this.shown.filter(({ tagSet }) => !layers.some((l) => haveSameJob(l.tagSet, tagSet)));
    this.publish([...standIns, ...layers]);
  }

  private async currentOrRead(id: string): Promise<HostLayer | undefined> {
    const current = [...this.shown, ...this.byPath].find((layer) => layer.modelId === id);
    if (!this.outdated.delete(id) && current) return current;
    try {
      return await this.read(id);
    } catch (error) {
      const { renamed, settings, extensionUri } = this.host;
      const rename = await renamed.renameOf(id);
      // The changed setting brings the model back under its new name.
      if (rename) await settings.follow([rename]);
      // A file that is gone for now, as on another branch, leaves its model in use.
      else if (!current || (await exists(modelUriOf(id, extensionUri)))) {
        this.messages.fail(error, {
          'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
        });
      }
      return current;
    }
  }

  /** Reads a layer without showing it. */
  async read(id: string): Promise<HostLayer> {
    if (isTagSetId(id)) return this.tagSetLayer(id);
    const started = performance.now();
    const layer = await readLayer(id, this.host);
    this.messages.log.info(`Loaded ${id} in ${Math.round(performance.now() - started)} ms.`);
    if (!isBundled(id)) await this.host.renamed.note(id);
    return layer;
  }

  private publish(layers: readonly HostLayer[]): void {
    this.shown = layers;
    this.findTagSets();
    for (const { id, modelId } of this.shown) this.lastModels.set(id, modelId);
    this.changed.fire();
  }

  /** Gives each model's layer the id of its tag set. Returns whether any has changed. */
  private findTagSets(): boolean {
    const all = [...this.shown, ...this.byPath];
    const models = all.filter(({ model, tagSet }) => model && tagSet.kind !== 'lines');
    const ids = tagSetIdsFor(
      this.project,
      models.map(({ modelId, tagSet: { kind, labels } }) => ({
        id: layerIdOf(modelId),
        isSpans: kind === 'spans',
        labels,
        isBundled: isBundled(modelId),
      })),
      all.flatMap(({ id, model }) => (model ? [] : id)),
    );
    const withId = (layer: HostLayer) => {
      const id = ids[models.indexOf(layer)] ?? layer.id;
      return id === layer.id ? layer : { ...layer, id };
    };
    [this.shown, this.byPath] = [this.shown.map(withId), this.byPath.map(withId)];
    return models.some(({ id }, at) => id !== ids[at]);
  }

  private watch(ids: readonly string[]): void {
    for (const watcher of this.watchers) watcher.dispose();
    this.watchers = ids
      .filter((id) => !isBundled(id) && !isTagSetId(id))
      .map((id) => {
        const uri = modelUriOf(id, this.host.extensionUri);
        // The whole folder, since a file's name may not be a valid glob.
        const pattern = new vscode.RelativePattern(folderOf(uri), '*');
        const watcher = vscode.workspace.createFileSystemWatcher(pattern);
        const notice = (changed: vscode.Uri) => {
          if (changed.fsPath !== uri.fsPath) return;
          this.outdated.add(id);
          this.reload.request();
        };
        watcher.onDidChange(notice);
        watcher.onDidCreate(notice);
        watcher.onDidDelete(notice);
        return watcher;
      });
  }
}
