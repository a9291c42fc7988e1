import * as vscode from 'vscode';
import type { Cutter } from '../../text/segmentation';
import type { HostLayer } from '../../open-text/host-layer';
import type { Layers } from '../layers/layers';
import type { ModelLayers } from '../layers/model-layers';
import { DisposableStore } from '../../base/disposable-store';

/** Which model cuts each file. All layers of a file share its words, so it is the first that can. */
export class Cutters extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** An open document is to be cut otherwise than `of` has said. */
  readonly onDidChange = this.changed.event;
  private readonly given = new WeakMap<vscode.TextDocument, Cutter | undefined>();

  constructor(
    private readonly layers: Layers,
    private readonly models: ModelLayers,
  ) {
    super();
    this.own(
      layers.onDidChange(() => {
        for (const document of vscode.workspace.textDocuments) {
          if (this.given.has(document) && this.given.get(document) !== this.of(document))
            this.changed.fire(document);
        }
      }),
    );
  }

  /**
   * The layer whose model cuts a file, as read from its model file, since corrections never change
   * a cutter.
   */
  layerFor(uri: vscode.Uri): HostLayer | undefined {
    const able = this.models.layers.filter(({ model }) => model?.cutter);
    if (able.length === 0) return undefined;
    return this.layers
      .chosenFor(uri)
      .flatMap(({ id }) => able.find((each) => each.id === id) ?? [])[0];
  }

  /** The cutter of a file; undefined where the rules cut. */
  at(uri: vscode.Uri): Cutter | undefined {
    return this.layerFor(uri)?.model?.cutter;
  }

  of(document: vscode.TextDocument): Cutter | undefined {
    const cutter = this.at(document.uri);
    this.given.set(document, cutter);
    return cutter;
  }
}
