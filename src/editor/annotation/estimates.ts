import type { ReviewQueue } from '../../suggest/queue';
import * as vscode from 'vscode';
import type { Estimate } from '../../models/report';
import { Dropped, type ModelHandle } from '../../workers/engine';
import { DisposableStore } from '../../base/disposable-store';
import type { AnnotationServices } from './services';

/** Scores the reviewed layer's model after each survey, which brings the text to score it for. */
export class Estimates extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly known = new Map<string, { model: ModelHandle; estimate: Estimate }>();
  private latest: { model: ModelHandle; control: AbortController } | undefined;

  constructor(
    private readonly services: AnnotationServices,
    private readonly queue: ReviewQueue,
  ) {
    super();
    this.own(
      queue.onDidChange(() => void this.renew()),
      services.learned.onDidChange(() => this.forgetUnlearned()),
    );
  }

  /** A layer's estimated score. One of an earlier model stays only where the next is on its way. */
  of(layerId: string): Estimate | undefined {
    const { model, estimate } = this.known.get(layerId) ?? {};
    const isCurrent = model === this.services.learned.outcomeOf(layerId)?.model;
    return isCurrent || layerId === this.queue.reviewed() ? estimate : undefined;
  }

  private forgetUnlearned(): void {
    for (const id of this.known.keys())
      if (!this.services.learned.outcomeOf(id)?.model) this.known.delete(id);
  }

  private async renew(): Promise<void> {
    const { learned, messages } = this.services;
    const { layer, unseen = [] } = this.queue.findings ?? {};
    const model = layer && learned.outcomeOf(layer.id)?.model;
    if (!model || model === this.latest?.model) return;
    this.latest?.control.abort();
    const { control } = (this.latest = { model, control: new AbortController() });
    try {
      const estimate = await learned.estimate(layer.id, unseen, control.signal);
      if (estimate) this.known.set(layer.id, { model, estimate });
      else this.known.delete(layer.id);
    } catch (error) {
      if (error instanceof Dropped) return;
      this.known.delete(layer.id);
      messages.log.warn(`${layer.id} could not be scored: ${String(error)}`);
    }
    this.changed.fire();
  }
}
