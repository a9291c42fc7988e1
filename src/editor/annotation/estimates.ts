import * as vscode from 'vscode';
import type { Estimate } from '../../models/report';
import { Dropped, type ModelHandle } from '../engine/engine';
import { Owner } from '../ui/owner';
import type { AnnotationServices } from './services';
import type { Surveyor } from './surveyor';

/** Scores the reviewed layer's model after each survey, which brings the text to score it for. */
export class Estimates extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  private readonly known = new Map<string, { model: ModelHandle; estimate: Estimate }>();
  private latest: { model: ModelHandle; control: AbortController } | undefined;

  constructor(
    private readonly services: AnnotationServices,
    private readonly surveyor: Surveyor,
  ) {
    super();
    this.own(
      surveyor.onDidChange(() => void this.renew()),
      services.learner.onDidChange(() => this.forgetUnlearned()),
    );
  }

  /** One of an earlier model stays only where the next is on its way. */
  of(layerId: string): Estimate | undefined {
    const { model, estimate } = this.known.get(layerId) ?? {};
    const isCurrent = model === this.services.learner.outcomeOf(layerId)?.model;
    return isCurrent || layerId === this.surveyor.reviewed?.id ? estimate : undefined;
  }

  private forgetUnlearned(): void {
    for (const id of this.known.keys())
      if (!this.services.learner.outcomeOf(id)?.model) this.known.delete(id);
  }

  private async renew(): Promise<void> {
    const { learner, messages } = this.services;
    const { layer, unseen = [] } = this.surveyor.findings ?? {};
    const model = layer && learner.outcomeOf(layer.id)?.model;
    if (!model || model === this.latest?.model) return;
    this.latest?.control.abort();
    const { control } = (this.latest = { model, control: new AbortController() });
    try {
      const estimate = await learner.estimate(layer.id, unseen, control.signal);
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
