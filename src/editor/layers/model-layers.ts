import * as vscode from 'vscode';
import { haveSameJob } from '../../views/tag-set';
import { changeSetting, onSettingChange, setting } from '../settings';
import type { Messages } from '../ui/messages';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { folderOf } from '../ui/workspace-files';
import type { HostLayer } from './host-layer';
import { isBundled, isTagSetId, type ModelHost, modelUriOf, readLayer } from './model-files';
import { type PathRule, pathRules } from './path-rules';
import { accurateTwinOf, fastTwinOf, modelsToShow } from './twins';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

const modelsOfSettings = () => modelsToShow(setting('models'), setting('fastModels'));

/** A layer for each model of the `models` setting. A model that fails to load replaces nothing. */
export class ModelLayers extends Owner {
  /** All that the setting names, the user's tag sets included. */
  shown: readonly HostLayer[] = [];
  /** Those that only `modelsByPath` names. */
  private byPath: readonly HostLayer[] = [];
  /** The rules whose models have been read. */
  rules: readonly PathRule[] = [];
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** Changes run one after another. Undefined until the layers are first needed. */
  private queue: Promise<void> | undefined;
  private watchers: vscode.Disposable[] = [];
  /** By layer id. */
  private readonly lastModels = new Map<string, string>();
  private readonly outdated = new Set<string>();
  private readonly reload = this.own(new Throttle(SETTLE_MS, () => this.followIfLoaded()));

  constructor(
    private readonly host: ModelHost,
    private readonly messages: Messages,
    /** The setting can name a tag set of the user's too, by the path of its annotations. */
    private readonly tagSetLayer: (id: string) => Promise<HostLayer>,
  ) {
    super();
    this.own(
      onSettingChange(['models', 'modelsByPath', 'fastModels'], () => this.followIfLoaded()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.followIfLoaded()),
      new vscode.Disposable(() => this.watch([])),
    );
  }

  /** Those of both settings. Twins are one layer, so the one that `models` names serves for both. */
  get all(): readonly HostLayer[] {
    const all = [...this.shown, ...this.byPath];
    return all.filter(({ id }, at) => all.findIndex((other) => other.id === id) === at);
  }

  /** Those that are read from model files. */
  get layers(): readonly HostLayer[] {
    return this.all.filter(({ id }) => !isTagSetId(id));
  }

  /** The ids of the models in use. Asking loads none. */
  get modelIds(): string[] {
    return this.queue ? this.shown.map(({ modelId }) => modelId) : modelsOfSettings();
  }

  load(): Promise<void> {
    return (this.queue ??= this.follow());
  }

  /** Puts a model in the place of those of its kind. If it cannot be read, throws and changes nothing. */
  async use(id: string): Promise<HostLayer> {
    const layer = await this.read(id);
    await this.load();
    const others = this.shown.filter(
      (other) => other.id !== layer.id && !haveSameJob(other.tagSet, layer.tagSet),
    );
    const isFirst = layer.tagSet.kind === 'words' && !layer.tagSet.isFeatures;
    await this.choose(isFirst ? [layer, ...others] : [...others, layer]);
    return layer;
  }

  /** Shows a layer that is not shown: with the model that it had last, or else the default twin. */
  async useLayer(layerId: string): Promise<void> {
    const modelId = this.lastModels.get(layerId) ?? accurateTwinOf(layerId);
    await this.use(setting('fastModels') ? fastTwinOf(modelId) : modelId);
  }

  /** Shows just these layers, and stores the choice. */
  async choose(layers: readonly HostLayer[]): Promise<void> {
    const [listed, wasFast] = [setting('models'), setting('fastModels')];
    const isFast = wasFast && layers.every(({ modelId }) => modelId === fastTwinOf(modelId));
    // A fast model that stands in for its twin does not take that one's place in the setting.
    const ids = layers.map(
      ({ modelId }) => listed.find((id) => isFast && fastTwinOf(id) === modelId) ?? modelId,
    );
    this.publish(layers);
    // Between the two changes the settings would ask for other models than these.
    const stored = (this.queue ?? Promise.resolve()).then(async () => {
      // A path means something in this workspace only; a choice among bundled models is a habit.
      await changeSetting('models', ids, ids.every(isBundled) ? 'user' : 'workspace');
      if (isFast !== wasFast) await changeSetting('fastModels', isFast);
    });
    this.queue = stored.catch(() => undefined);
    await stored;
  }

  private followIfLoaded(): void {
    this.queue = this.queue?.then(() => this.follow());
  }

  /** Brings the layers in line with the setting and the files. */
  private async follow(): Promise<void> {
    const ids = modelsOfSettings();
    const rules = pathRules();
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
    return this.read(id).catch((error: unknown) => {
      this.messages.fail(error, {
        'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
      });
      return current;
    });
  }

  /** Reads a layer without showing it. */
  async read(id: string): Promise<HostLayer> {
    if (isTagSetId(id)) return this.tagSetLayer(id);
    const started = performance.now();
    const layer = await readLayer(id, this.host);
    this.messages.log.info(`Loaded ${id} in ${Math.round(performance.now() - started)} ms.`);
    return layer;
  }

  private publish(layers: readonly HostLayer[]): void {
    this.shown = layers;
    for (const { id, modelId } of layers) this.lastModels.set(id, modelId);
    this.changed.fire();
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
        return watcher;
      });
  }
}
