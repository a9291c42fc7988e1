import * as vscode from 'vscode';
import { Owner } from '../ui/owner';
import type { HostLayer } from './host-layer';

export interface LayerProvider {
  /** A layer that changes in any way must be a new object: tags are cached by its identity. */
  readonly layers: readonly HostLayer[];
  readonly onDidChange: vscode.Event<void>;
  /** Settles once the layers are there. Nothing need be read before the first call. */
  load(): Promise<void>;
}

/** The layers of all providers together. */
export class Layers extends Owner implements LayerProvider {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(private readonly providers: readonly LayerProvider[]) {
    super();
    for (const provider of providers) this.own(provider.onDidChange(() => this.changed.fire()));
  }

  get layers(): readonly HostLayer[] {
    return this.providers.flatMap((provider) => provider.layers);
  }

  async load(): Promise<void> {
    await Promise.all(this.providers.map((provider) => provider.load()));
  }
}
