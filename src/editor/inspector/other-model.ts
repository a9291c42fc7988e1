import * as vscode from 'vscode';
import type { Content } from '../../views/inspector-messages';
import { sideBySide } from '../../views/inspector/side-by-side';
import type { Layer, PlacedSentence } from '../../views/tagged-sentence';
import { modelNameOf } from '../layers/model-files';
import { knownModels } from '../report/commands';
import type { Services } from '../services';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

/** The model that the inspected one is compared with. It need not be in use. */
export class OtherModel extends Owner {
  private ids: string[] | undefined;
  /** The one model that was read for this, or why it could not be. */
  private loaded: { id: string; layer: Layer | string } | undefined;

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {
    super();
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.{marginalia,hmm.json}');
    const { request } = this.own(
      new Throttle(SETTLE_MS, () => {
        this.ids = this.loaded = undefined;
        onChange();
      }),
    );
    this.own(
      watcher,
      watcher.onDidCreate(request),
      watcher.onDidChange(request),
      watcher.onDidDelete(request),
    );
  }

  contentFor(
    sentence: PlacedSentence,
    layer: Layer,
    cursor: number,
    chosenId: string | undefined,
  ): Content {
    if (!this.ids) void this.list();
    const inUse = this.services.layers.layers.filter(({ model }) => model);
    // Models in use are of different kinds, so one that is not is the likelier partner.
    const idle = this.ids?.filter((id) => !inUse.some((each) => each.id === id)) ?? [];
    const others = [
      ...idle.map((id) => ({ id, name: modelNameOf(id) })),
      ...inUse.map(({ id, name }) => ({ id, name })),
    ].filter(({ id }) => id !== layer.id);
    const usual = layer.id === 'en-upos' ? others.find(({ id }) => id === 'en-xpos') : undefined;
    const otherId = (others.find(({ id }) => id === chosenId) ?? usual ?? others[0])?.id;
    const other =
      otherId && this.ids?.length
        ? (inUse.find(({ id }) => id === otherId) ?? this.read(otherId))
        : 'Looking for models…';
    return { kind: 'compare', others, otherId, result: compared(sentence, layer, other, cursor) };
  }

  private async list(): Promise<void> {
    this.ids = [];
    this.ids = await knownModels(this.services);
    this.onChange();
  }

  private read(id: string): Layer | string {
    if (this.loaded?.id === id) return this.loaded.layer;
    const loaded: NonNullable<typeof this.loaded> = { id, layer: `Loading ${modelNameOf(id)}…` };
    this.loaded = loaded;
    void this.services.models
      .read(id)
      .catch((error: unknown) => (error instanceof Error ? error.message : String(error)))
      .then((layer) => {
        loaded.layer = layer;
        this.onChange();
      });
    return loaded.layer;
  }
}

function compared(sentence: PlacedSentence, layer: Layer, other: Layer | string, cursor: number) {
  if (typeof other === 'string') return other;
  if (other.model?.info.unit !== layer.model?.info.unit)
    return 'One of these models tags lines and the other words. Choose another.';
  return (
    sideBySide(sentence, [layer, other], cursor) ??
    `${other.name} reads columns that this document does not have.`
  );
}
