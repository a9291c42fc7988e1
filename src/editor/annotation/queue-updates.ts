import * as vscode from 'vscode';
import { labelCountsOf } from '../../annotation/store/summary';
import { EntrySender } from '../../suggest/entry-sync';
import { type Findings, ReviewQueue } from '../../suggest/queue';
import { DisposableStore } from '../../base/disposable-store';
import { inSlices } from '../../base/slices';
import type { Corrector } from './corrector';

/** Longer than the pause before retraining, so that one survey serves a correction and its model. */
const QUIET_MS = 900;

/** Keeps the review queue up to date, in a worker, and only while someone is looking. */
export class QueueUpdates extends DisposableStore {
  readonly queue = new ReviewQueue(
    () => this.corrector.mainLayer?.id,
    (most) => this.survey(most),
  );
  private readonly sender = new EntrySender();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly corrector: Corrector) {
    super();
    const { workspace, project, layers, sideBar, texts } = corrector.services;
    const outdate = () => this.outdate();
    this.own(
      texts.onDidChange(outdate),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // The log is a document too, and a survey may write to it.
        if (contentChanges.length > 0 && document.uri.scheme === workspace.root?.scheme) outdate();
      }),
      vscode.workspace.onDidChangeNotebookDocument(outdate),
      project.onDidChange(outdate),
      layers.onDidChange(outdate),
      sideBar.onDidChangeVisibility(() => sideBar.isVisible && void this.queue.update()),
      new vscode.Disposable(() => clearTimeout(this.timer)),
    );
  }

  private outdate(): void {
    this.queue.outdate();
    if (!this.corrector.services.sideBar.isVisible) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.queue.update(), QUIET_MS);
  }

  private async survey(most: number): Promise<Findings | undefined> {
    const { services } = this.corrector;
    const { workspace, project } = services;
    await services.layers.load();
    if (!workspace.root) return undefined;
    const { layers, mainLayer: reviewed } = this.corrector;
    const { documents, leftOut, isSample } = await services.texts.read({ most });
    const ofEntities = layers.filter(({ tagSet }) => tagSet.kind === 'spans' && !tagSet.isChunks);
    const entries = new Map(
      project.tagSets.map(({ id }) => {
        const own = documents.flatMap(({ path }) => {
          const stored = project.tagSetOf(id, path)!.store?.documents.get(path);
          return stored ? [[path, stored] as const] : [];
        });
        return [id, new Map(own)];
      }),
    );
    const { store } = project.tagSetOf(reviewed?.id ?? '') ?? {};
    const uris = documents.map(({ path }) => workspace.uriOf(path));
    const cutBy = uris.map((uri) => services.cutters.layerFor(uri));
    const cutting = [...new Set(cutBy.flatMap((layer) => layer ?? []))];
    const found = await services.learningEngine.ask(
      'surveyFiles',
      [
        ...cutting,
        ...layers.filter((layer) => ofEntities.includes(layer) || layer.id === reviewed?.id),
      ],
      {
        documents,
        cutting: {
          count: cutting.length,
          of: cutBy.map((layer) => layer && cutting.indexOf(layer)),
        },
        ofEntities: ofEntities.map(({ id }) => id),
        reviewed: reviewed?.id,
        entries: await inSlices(this.sender.updateFor(entries)),
        labelCounts: store?.isSpans && !store.header.model ? labelCountsOf(store) : undefined,
        scopes: uris.map((uri) => ({
          chosen: services.layers.chosenFor(uri).map(({ id }) => id),
          ifEnglish: services.layers.ifEnglish(uri).map(({ id }) => id),
        })),
      },
      { priority: 'background' },
    );
    if (!found) {
      this.sender.reset();
      return this.survey(most);
    }
    const fileCount = documents.filter(({ isChosen }) => isChosen).length;
    const layer = reviewed && { id: reviewed.id, name: reviewed.name };
    return { ...found, layer, fileCount, leftOut, isSample };
  }
}
