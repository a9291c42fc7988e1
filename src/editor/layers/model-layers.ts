import * as vscode from 'vscode';
import type { Layer } from '../../views/tagged-sentence';
import { changeSetting, onSettingChange, setting } from '../settings';
import type { Messages } from '../ui/messages';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { folderOf } from '../ui/workspace-files';
import type { LayerProvider } from './layers';
import { isBundled, isTagSetId, type ModelHost, modelUriOf, readLayer } from './model-files';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

/** A layer for each model of the `models` setting. A model that fails to load replaces nothing. */
export class ModelLayers extends Owner implements LayerProvider {
  /** All that the setting names, the user's tag sets included. */
  shown: readonly Layer[] = [];
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** Changes run one after another. Undefined until the layers are first needed. */
  private queue: Promise<void> | undefined;
  private watchers: vscode.Disposable[] = [];
  private readonly outdated = new Set<string>();
  private readonly reload = this.own(new Throttle(SETTLE_MS, () => this.followIfLoaded()));

  constructor(
    private readonly host: ModelHost,
    private readonly messages: Messages,
    /** The setting can name a tag set of the user's too, by the path of its annotations. */
    private readonly tagSetLayer: (id: string) => Promise<Layer>,
  ) {
    super();
    this.own(
      onSettingChange(['models'], () => this.followIfLoaded()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.followIfLoaded()),
      new vscode.Disposable(() => this.watch([])),
    );
  }

  /** Those that are read from model files. */
  get layers(): readonly Layer[] {
    return this.shown.filter(({ id }) => !isTagSetId(id));
  }

  load(): Promise<void> {
    return (this.queue ??= this.follow());
  }

  /** Puts a model in the place of those of its kind. If it cannot be read, throws and changes nothing. */
  async use(id: string): Promise<Layer> {
    const layer = await this.read(id);
    await this.load();
    const others = this.shown.filter(
      (other) => other.id !== id && other.tagSet.kind !== layer.tagSet.kind,
    );
    await this.choose(layer.tagSet.kind === 'words' ? [layer, ...others] : [...others, layer]);
    return layer;
  }

  /** Shows just these layers, and stores the choice. */
  async choose(layers: readonly Layer[]): Promise<void> {
    const ids = layers.map(({ id }) => id);
    this.publish(layers);
    // A path means something in this workspace only; a choice among bundled models is a habit.
    await changeSetting('models', ids, ids.every(isBundled) ? 'user' : 'workspace');
  }

  private followIfLoaded(): void {
    this.queue = this.queue?.then(() => this.follow());
  }

  /** Brings the layers in line with the setting and the files. */
  private async follow(): Promise<void> {
    const ids = [...new Set(setting('models'))];
    this.watch(ids);
    // With nothing on screen yet, one model's tags need not wait for the next model. A filter
    // does, since it is set aside for models that it does not suit.
    const showsEarly = this.shown.length === 0 && setting('onlyTags').length === 0;
    const layers: Layer[] = [];
    for (const id of ids) {
      if (showsEarly && layers.length > 0) this.publish([...layers]);
      const layer = await this.currentOrRead(id);
      if (layer) layers.push(layer);
    }
    const standIns =
      layers.length === ids.length
        ? []
        : this.shown.filter(({ tagSet }) => !layers.some((l) => l.tagSet.kind === tagSet.kind));
    this.publish([...standIns, ...layers]);
  }

  private async currentOrRead(id: string): Promise<Layer | undefined> {
    const current = this.shown.find((layer) => layer.id === id);
    if (!this.outdated.delete(id) && current) return current;
    return this.read(id).catch((error: unknown) => {
      this.messages.fail(error, {
        'Select Model': () => vscode.commands.executeCommand('marginalia.selectModel'),
      });
      return current;
    });
  }

  /** Reads a layer without showing it. */
  async read(id: string): Promise<Layer> {
    if (isTagSetId(id)) return this.tagSetLayer(id);
    const started = performance.now();
    const layer = await readLayer(id, this.host);
    this.messages.log.info(`Loaded ${id} in ${Math.round(performance.now() - started)} ms.`);
    return layer;
  }

  private publish(layers: readonly Layer[]): void {
    this.shown = layers;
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
