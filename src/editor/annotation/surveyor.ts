import * as vscode from 'vscode';
import { labelCountsOf } from '../../annotation/store-format';
import type { Survey } from '../../annotation/survey';
import type { HostLayer } from '../layers/host-layer';
import { isTagSetId } from '../layers/model-files';
import { onSettingChange } from '../settings';
import { Owner } from '../ui/owner';
import type { Corrector } from './corrector';
import { PROSE_FILES, ReviewFiles } from './review-files';

/** Longer than the pause before retraining, so that one survey serves a correction and its model. */
const QUIET_MS = 900;

export interface Findings extends Survey {
  /** Whose queue it is. */
  layer: Pick<HostLayer, 'id' | 'name'> | undefined;
  fileCount: number;
  leftOut: number;
}

/** Keeps the side bar's findings up to date, in a worker, and only while someone is looking. */
export class Surveyor extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  findings: Findings | undefined;
  failure: Error | undefined;
  private isStale = true;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private work = Promise.resolve();
  private readonly files: ReviewFiles;

  constructor(private readonly corrector: Corrector) {
    super();
    const { stores, layers, sideBar } = corrector.services;
    this.files = new ReviewFiles(corrector.services);
    const outdate = () => this.outdate();
    const watcher = vscode.workspace.createFileSystemWatcher(PROSE_FILES);
    this.own(
      watcher,
      watcher.onDidChange(outdate),
      watcher.onDidCreate(outdate),
      watcher.onDidDelete(outdate),
      vscode.workspace.onDidDeleteFiles(outdate),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // The log is a document too, and a survey may write to it.
        if (contentChanges.length > 0 && document.uri.scheme === stores.root?.scheme) outdate();
      }),
      stores.onDidChange(outdate),
      layers.onDidChange(outdate),
      onSettingChange(['reviewFiles'], outdate),
      sideBar.onDidChangeVisibility(() => sideBar.isVisible && void this.update()),
      new vscode.Disposable(() => clearTimeout(this.timer)),
    );
  }

  /** The layer last worked on; at first one of the user's own, if one is shown. */
  get reviewed(): HostLayer | undefined {
    const { layers, layerId } = this.corrector;
    const usable = layers.filter(({ model }) => !model?.info.columns.length);
    return (
      usable.find(({ id }) => id === layerId) ??
      usable.find(({ id }) => isTagSetId(id)) ??
      usable[0]
    );
  }

  /** Settles once the findings are as new as the call. */
  update(): Promise<void> {
    return (this.work = this.work.then(async () => {
      const { stores, layers } = this.corrector.services;
      await layers.load();
      if (!stores.root || (!this.isStale && this.findings?.layer?.id === this.reviewed?.id)) return;
      this.isStale = false;
      try {
        this.findings = await this.survey();
        this.failure = undefined;
      } catch (error) {
        this.failure = error instanceof Error ? error : new Error(String(error));
      }
      this.changed.fire();
    }));
  }

  private outdate(): void {
    this.isStale = true;
    if (!this.corrector.services.sideBar.isVisible) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), QUIET_MS);
  }

  private async survey(): Promise<Findings> {
    const { reviewed } = this;
    const { documents, leftOut } = await this.files.read();
    const { layers, services } = this.corrector;
    const ofEntities = layers.filter(({ tagSet }) => tagSet.kind === 'spans' && !tagSet.isChunks);
    const store =
      reviewed && isTagSetId(reviewed.id) ? services.stores.fileOf(reviewed.id)?.store : undefined;
    const labelCounts = store?.layer === 'ner' ? labelCountsOf(store) : undefined;
    const found = await services.learningEngine.ask(
      'surveyFiles',
      layers.filter((layer) => ofEntities.includes(layer) || layer.id === reviewed?.id),
      {
        documents,
        ofEntities: ofEntities.map(({ id }) => id),
        reviewed: reviewed?.id,
        labelCounts,
      },
      { priority: 'background' },
    );
    const fileCount = documents.filter(({ isChosen }) => isChosen).length;
    const layer = reviewed && { id: reviewed.id, name: reviewed.name };
    return { ...found, layer, fileCount, leftOut };
  }
}
