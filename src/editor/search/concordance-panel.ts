import * as vscode from 'vscode';
import { amount, grouped } from '../../base/amount';
import { InputError, UsageError } from '../../base/problem';
import { csvFile } from '../../corpus/tables/csv-cells';
import { Counts } from '../../search/counts';
import { parseQuery } from '../../search/pattern';
import { Search } from '../../search/search';
import type { ConcordanceRequest, ConcordanceView, Listing } from '../../views/concordance';
import { Dropped } from '../../workers/engine';
import type { Services } from '../services';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { loadPage } from '../ui/webview-page';
import { baseName, writeSafely } from '../ui/workspace-files';
import { DocumentSearch } from './search-document';

const MOST_LINES = 5000;
const POST_MS = 250;

export interface Scope {
  name: string;
  /** The files to search, and a note on those that are left out. */
  files(): Promise<{ uris: vscode.Uri[]; note?: string }>;
}

const tableOf = (counts: Counts, listing: Listing) =>
  listing === 'collocates' ? counts.collocates() : counts.frequencies(listing === 'files');

/** Lists the matches of a pattern as they are found. A click goes to one. */
export class ConcordancePanel extends DisposableStore {
  private readonly panel = this.own(
    vscode.window.createWebviewPanel(
      'marginalia.concordance',
      'Concordance',
      vscode.ViewColumn.Beside,
      {
        retainContextWhenHidden: true,
      },
    ),
  );
  readonly onDidDispose = this.panel.onDidDispose;
  private view: ConcordanceView = {
    pattern: '',
    scope: '',
    lines: [],
    count: 0,
    by: 'word',
    notes: [],
  };
  private counts = new Counts('word');
  private places: vscode.Location[] = [];
  private scope: Scope | undefined;
  private running = new AbortController();
  private readonly posting = this.own(new Throttle(POST_MS, () => this.post()));

  constructor(private readonly services: Services) {
    super();
    const { webview } = this.panel;
    this.own(
      webview.onDidReceiveMessage((request: ConcordanceRequest) => {
        this.answer(request).catch((error: unknown) => services.messages.fail(error));
      }),
      new vscode.Disposable(() => this.running.abort()),
    );
    loadPage(webview, services.context.extensionUri, 'concordance');
  }

  async search(pattern: string, scope: Scope, by = 'word'): Promise<void> {
    this.running.abort();
    const { signal } = (this.running = new AbortController());
    const view: ConcordanceView = {
      pattern,
      scope: scope.name,
      lines: [],
      count: 0,
      by,
      progress: 0,
      notes: [],
    };
    const counts = new Counts(by);
    [this.view, this.places, this.scope, this.counts] = [view, [], scope, counts];
    this.panel.reveal();
    this.post();
    try {
      await this.services.layers.load();
      const cutters = this.services.models.layers.flatMap(({ model }) => model?.cutter ?? []);
      await this.fill(view, new Search(parseQuery(pattern, cutters), by), scope, signal);
    } catch (error) {
      if (error instanceof UsageError) view.notes.push(error.message);
      else if (!(error instanceof Dropped)) throw error;
    } finally {
      if (signal.aborted) view.notes.push('Stopped before the end.');
      view.progress = undefined;
      const first = (listing: Listing) => tableOf(counts, listing).slice(0, MOST_LINES);
      view.tables = {
        frequencies: first('frequencies'),
        files: first('files'),
        collocates: first('collocates'),
      };
      this.post();
    }
  }

  private async fill(view: ConcordanceView, search: Search, scope: Scope, signal: AbortSignal) {
    const isOutdated = () => signal.aborted;
    if (isOutdated()) return;
    const { places, counts } = this;
    const { uris, note } = await scope.files();
    if (note) view.notes.push(note);
    const documents = new DocumentSearch(this.services, search, signal, counts);
    for (const [index, uri] of uris.entries()) {
      const file = vscode.workspace.getWorkspaceFolder(uri)
        ? vscode.workspace.asRelativePath(uri)
        : baseName(uri);
      const document = await vscode.workspace
        .openTextDocument(uri)
        .then(undefined, () => undefined);
      if (isOutdated()) return;
      if (!document) view.notes.push(`${file} could not be opened as text.`);
      try {
        for await (const { hits, done } of document ? documents.hitsIn(document, file) : []) {
          for (const { start, end, ...words } of hits.slice(0, MOST_LINES - places.length)) {
            const range = new vscode.Range(document!.positionAt(start), document!.positionAt(end));
            places.push(new vscode.Location(uri, range));
            view.lines.push({ ...words, file, line: range.start.line + 1 });
          }
          view.count += hits.length;
          view.progress = (index + done) / uris.length;
          this.posting.request();
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        view.notes.push(`${file}: ${error.message}`);
      }
    }
    if (view.count > MOST_LINES)
      view.notes.push(`All are counted, and the first ${grouped(MOST_LINES)} are listed.`);
    view.notes.push(...search.doubts);
  }

  private async save(listing: Listing): Promise<void> {
    const matches = this.view.lines.map(({ file, line, before, match, after }) => [
      file,
      line,
      before,
      match,
      after,
    ]);
    const rows =
      listing === 'matches'
        ? [['file', 'line', 'before', 'match', 'after'], ...matches]
        : tableOf(this.counts, listing);
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${listing}.csv`),
      filters: { CSV: ['csv'] },
    });
    if (!target) return;
    await writeSafely(
      target,
      new TextEncoder().encode(csvFile(rows.map((row) => row.map(String)))),
    );
    this.services.messages.inform(
      `${baseName(target)} is saved, with ${amount(rows.length - 1, 'row')}.`,
    );
  }

  private async answer(request: ConcordanceRequest): Promise<void> {
    if (request.type === 'search')
      return this.scope && this.search(request.pattern, this.scope, request.by);
    if (request.type === 'save') return this.save(request.listing);
    if (request.type === 'stop') return this.running.abort();
    if (request.type !== 'open') return this.post();
    const { uri, range } = this.places[request.index]!;
    const shown = vscode.window.visibleTextEditors.find(
      (each) => each.document.uri.toString() === uri.toString(),
    );
    const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(uri, {
      selection: range,
      viewColumn,
      preserveFocus: true,
    });
  }

  private post(): void {
    if (this.scope) void this.panel.webview.postMessage(this.view);
  }

  override dispose(): void {
    this.scope = undefined;
    super.dispose();
  }
}
