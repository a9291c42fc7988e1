import * as vscode from 'vscode';
import type { Workspace } from '../project/workspace';
import { DisposableStore } from '../../base/disposable-store';
import type { HostLayer } from '../../open-text/host-layer';
import { isBundled } from './model-files';
import type { ModelLayers } from './model-layers';
import { ruleFor } from './path-rules';

export interface LayerProvider {
  /** A layer that changes in any way must be a new object: tags are cached by its identity. */
  readonly layers: readonly HostLayer[];
  readonly onDidChange: vscode.Event<void>;
  /** Settles once the layers are there. Nothing need be read before the first call. */
  load(): Promise<void>;
}

/** The open documents that are plainly not in English. */
interface ForeignTexts {
  has(document: vscode.TextDocument): boolean;
  readonly onDidChange: vscode.Event<void>;
}

/** Every layer that is in use, and which of them each document has. */
export class Layers extends DisposableStore implements LayerProvider {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** The URIs of documents on which the user wants the English models, whatever the language. */
  private readonly insisted = new Set<string>();

  constructor(
    private readonly provider: LayerProvider,
    private readonly models: ModelLayers,
    private readonly workspace: Workspace,
    private readonly foreign: ForeignTexts,
  ) {
    super();
    const fire = () => this.changed.fire();
    let rules = models.rules;
    this.own(
      provider.onDidChange(fire),
      foreign.onDidChange(fire),
      // Layers may move between the settings, and stay the same.
      models.onDidChange(() => {
        if (rules.length + models.rules.length > 0) fire();
        ({ rules } = models);
      }),
    );
  }

  get layers(): readonly HostLayer[] {
    return this.provider.layers;
  }

  load(): Promise<void> {
    return this.provider.load();
  }

  /** The layers that the settings choose for a file or folder. */
  chosenFor(uri: vscode.Uri): HostLayer[] {
    const { rules, shown } = this.models;
    const ids =
      ruleFor(uri, rules)?.modelIds.map((id) => this.models.layerIdOf(id)) ??
      shown.map(({ id }) => id);
    return ids.flatMap((id) => this.layers.find((layer) => layer.id === id) ?? []);
  }

  /** The layers that show on a document. */
  of(document: vscode.TextDocument): HostLayer[] {
    const quiet = this.quietOn(document);
    return this.chosenFor(document.uri).filter((layer) => !quiet.includes(layer));
  }

  /** The English models that were chosen for a document, and keep quiet since it is not English. */
  quietOn(document: vscode.TextDocument): HostLayer[] {
    const english = this.ifEnglish(document.uri);
    return english.length > 0 && this.foreign.has(document) ? english : [];
  }

  /** The bundled models, unless the user has asked for them there or has tags of theirs there. */
  ifEnglish(uri: vscode.Uri): HostLayer[] {
    if (this.insisted.has(uri.toString()) || ruleFor(uri, this.models.rules)) return [];
    const isAnnotated = (layerId: string) => {
      const path = this.workspace.pathOf(uri) ?? '';
      return this.workspace.project.tagSetOf(layerId, path)?.store?.documents.has(path);
    };
    return this.chosenFor(uri).filter(({ id, modelId }) => isBundled(modelId) && !isAnnotated(id));
  }

  /** Shows the English models on a document that does not look English, until the window closes. */
  insistOn({ uri }: vscode.TextDocument): void {
    this.insisted.add(uri.toString());
    this.changed.fire();
  }
}
