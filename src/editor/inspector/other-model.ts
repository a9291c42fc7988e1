import * as vscode from 'vscode';
import type { Content } from '../../views/inspector-messages';
import type { TaggedDocument, TokenPlace } from '../../open-text/tagged-document';
import type { RequestOptions } from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import { modelNameOf } from '../layers/model-files';
import { accurateModelFor, fastModelFor } from '../../models/fast-models';
import { knownModels } from '../report/commands';
import type { Services } from '../services';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';

/** Long enough for a program that is writing a model file to finish. */
const SETTLE_MS = 300;

export const lacksColumns = ({ name }: HostLayer): string =>
  `${name} reads columns that this document does not have.`;

/** The model that the inspected one is compared with. It need not be in use. */
export class OtherModel extends DisposableStore {
  private ids: string[] | undefined;
  /** The model that was loaded only to compare with, or why it could not be. */
  private loaded: { id: string; layer: HostLayer | string } | undefined;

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

  async contentFor(
    tagged: TaggedDocument,
    { sentence, index }: TokenPlace,
    [layer, chosenId]: [HostLayer, string | undefined],
    asking: RequestOptions,
  ): Promise<Content> {
    if (!this.ids) void this.list();
    const inUse = this.services.layers.layers.filter(({ model }) => model);
    // Models in use are of different kinds, so one that is not is the likelier partner.
    const idle = this.ids?.filter((id) => !inUse.some((each) => each.modelId === id)) ?? [];
    const others = [
      ...idle.map((id) => ({ id, name: modelNameOf(id) })),
      ...inUse.map(({ modelId, name }) => ({ id: modelId, name })),
    ].filter(({ id }) => id !== layer.modelId);
    const counterparts = [fastModelFor(layer.modelId), accurateModelFor(layer.modelId)];
    const usual = others.find(({ id }) => counterparts.includes(id));
    const otherId = (others.find(({ id }) => id === chosenId) ?? usual ?? others[0])?.id;
    const other =
      otherId && this.ids?.length
        ? (inUse.find(({ modelId }) => modelId === otherId) ?? this.read(otherId))
        : 'Looking for models…';
    const content = { kind: 'compare', others, otherId } as const;
    if (typeof other === 'string') return { ...content, result: other };
    if (other.model?.info.unit !== layer.model?.info.unit) {
      return {
        ...content,
        result: 'One of these models tags lines and the other words. Choose another.',
      };
    }
    const input = { ...tagged.sent(sentence, layer, other), index };
    const result = await this.services.engine.ask('compare', [layer, other], input, asking);
    return {
      ...content,
      result: result ?? lacksColumns(layer.model?.info.columns.length ? layer : other),
    };
  }

  private async list(): Promise<void> {
    this.ids = [];
    this.ids = await knownModels(this.services);
    this.onChange();
  }

  private read(id: string): HostLayer | string {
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
