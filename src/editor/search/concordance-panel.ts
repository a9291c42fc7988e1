import * as vscode from 'vscode';
import { grouped } from '../../base/amount';
import { InputError, UsageError } from '../../base/problem';
import { parseQuery } from '../../search/pattern';
import { Search } from '../../search/search';
import type { ConcordanceRequest, ConcordanceView } from '../../views/concordance';
import { Dropped } from '../engine/engine';
import type { Services } from '../services';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { loadPage } from '../ui/webview-page';
import { baseName } from '../ui/workspace-files';
import { DocumentSearch } from './search-document';

const MOST_LINES = 5000;
const POST_MS = 250;

export interface Scope {
  name: string;
  /** With what there is to say of those that are left out. */
  files(): Promise<{ uris: vscode.Uri[]; note?: string }>;
}

/** Lists the matches of a pattern as they are found. A click goes to one. */
export class ConcordancePanel extends Owner {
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
  private view: ConcordanceView = { pattern: '', scope: '', lines: [], notes: [] };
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

  async search(pattern: string, scope: Scope): Promise<void> {
    this.running.abort();
    const { signal } = (this.running = new AbortController());
    const view: ConcordanceView = { pattern, scope: scope.name, lines: [], progress: 0, notes: [] };
    [this.view, this.places, this.scope] = [view, [], scope];
    this.panel.reveal();
    this.post();
    try {
      await this.fill(view, new Search(parseQuery(pattern)), scope, signal);
    } catch (error) {
      if (error instanceof UsageError) view.notes.push(error.message);
      else if (!(error instanceof Dropped)) throw error;
    } finally {
      if (signal.aborted) view.notes.push('Stopped before the end.');
      view.progress = undefined;
      this.post();
    }
  }

  private async fill(view: ConcordanceView, search: Search, scope: Scope, signal: AbortSignal) {
    const { places } = this;
    const [{ uris, note }] = await Promise.all([scope.files(), this.services.layers.load()]);
    if (note) view.notes.push(note);
    const documents = new DocumentSearch(this.services, search, signal);
    for (const [index, uri] of uris.entries()) {
      const file = vscode.workspace.getWorkspaceFolder(uri)
        ? vscode.workspace.asRelativePath(uri)
        : baseName(uri);
      const document = await vscode.workspace
        .openTextDocument(uri)
        .then(undefined, () => undefined);
      if (signal.aborted) return;
      if (!document) view.notes.push(`${file} could not be opened as text.`);
      try {
        for await (const { hits, done } of document ? documents.hitsIn(document) : []) {
          for (const { start, end, ...words } of hits.slice(0, MOST_LINES - places.length)) {
            const range = new vscode.Range(document!.positionAt(start), document!.positionAt(end));
            places.push(new vscode.Location(uri, range));
            view.lines.push({ ...words, file, line: range.start.line + 1 });
          }
          if (places.length === MOST_LINES)
            return void view.notes.push(`Only the first ${grouped(MOST_LINES)} are listed.`);
          view.progress = (index + done) / uris.length;
          this.posting.request();
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        view.notes.push(`${file}: ${error.message}`);
      }
    }
    if (search.doubt) view.notes.push(search.doubt);
  }

  private async answer(request: ConcordanceRequest): Promise<void> {
    if (request.type === 'search') return this.scope && this.search(request.pattern, this.scope);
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
