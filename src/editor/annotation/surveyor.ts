import * as vscode from 'vscode';
import { pack, type PackedStore } from '../../annotation/packed-store';
import type { Survey } from '../../annotation/survey';
import type { HostLayer } from '../layers/host-layer';
import { Owner } from '../ui/owner';
import type { Corrector } from './corrector';

/** Longer than the pause before retraining, so that one survey serves a correction and its model. */
const QUIET_MS = 900;
/** A large project's first queue comes from so many files, while all are being read. */
const FIRST_FILES = 60;

export interface Findings extends Survey {
  /** Whose queue it is. */
  layer: Pick<HostLayer, 'id' | 'name'> | undefined;
  fileCount: number;
  leftOut: number;
  /** Of only some of the files. The rest are on their way. */
  isSample: boolean;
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

  constructor(private readonly corrector: Corrector) {
    super();
    const { stores, layers, sideBar, project } = corrector.services;
    const outdate = () => this.outdate();
    this.own(
      project.onDidChange(outdate),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // The log is a document too, and a survey may write to it.
        if (contentChanges.length > 0 && document.uri.scheme === stores.root?.scheme) outdate();
      }),
      vscode.workspace.onDidChangeNotebookDocument(outdate),
      stores.onDidChange(outdate),
      layers.onDidChange(outdate),
      sideBar.onDidChangeVisibility(() => sideBar.isVisible && void this.update()),
      new vscode.Disposable(() => clearTimeout(this.timer)),
    );
  }

  get reviewed(): HostLayer | undefined {
    return this.corrector.mainLayer;
  }

  /** Settles once the findings are as new as the call. The first may be of a sample. */
  update(): Promise<void> {
    return (this.work = this.work.then(async () => {
      const { stores, layers } = this.corrector.services;
      await layers.load();
      if (!stores.root || (!this.isStale && this.findings?.layer?.id === this.reviewed?.id)) return;
      this.isStale = false;
      try {
        this.findings = await this.survey(this.findings ? Infinity : FIRST_FILES);
        this.failure = undefined;
        if (this.findings.isSample) {
          this.isStale = true;
          void this.update();
        }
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

  private async survey(most: number): Promise<Findings> {
    const { reviewed } = this;
    const { layers, services } = this.corrector;
    const { documents, leftOut, isSample } = await services.project.read({ most });
    const paths = new Set(documents.map(({ path }) => path));
    const ofEntities = layers.filter(({ tagSet }) => tagSet.kind === 'spans' && !tagSet.isChunks);
    const stores = services.stores.files.flatMap(({ layerId, store }): [string, PackedStore][] =>
      store
        ? [
            [
              layerId,
              pack(
                isSample
                  ? {
                      ...store,
                      entries: store.entries.filter(({ document }) => paths.has(document)),
                    }
                  : store,
              ),
            ],
          ]
        : [],
    );
    const cutBy = documents.map(({ path }) =>
      services.cutters.layerFor(services.stores.uriOf(path)),
    );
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
        stores,
        scopes: documents.map(({ path }) => {
          const uri = services.stores.uriOf(path);
          const [chosen, ifEnglish] = [
            services.layers.chosenFor(uri),
            services.layers.ifEnglish(uri),
          ];
          return { chosen: chosen.map(({ id }) => id), ifEnglish: ifEnglish.map(({ id }) => id) };
        }),
      },
      { priority: 'background' },
    );
    const fileCount = documents.filter(({ isChosen }) => isChosen).length;
    const layer = reviewed && { id: reviewed.id, name: reviewed.name };
    return { ...found, layer, fileCount, leftOut, isSample };
  }
}
