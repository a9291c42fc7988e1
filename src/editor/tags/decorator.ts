import * as vscode from 'vscode';
import { sameItems } from '../../base/same-items';
import { filterInEffect } from '../../views/marks';
import type { HostLayer } from '../../open-text/host-layer';
import { ruleFor } from '../layers/path-rules';
import type { Services } from '../services';
import { onSettingChange, setting } from '../settings';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { labelChoice } from './label-mode';
import {
  type DecorationContext,
  type DisplayOptions,
  DocumentDecorations,
} from './document-decorations';
import type { Summary } from './status-item';
import { Styles } from './styles';

const DELAY_MS = 30;
const ECHO_MS = 1000;

/** Keeps a DocumentDecorations for each document that is on screen with tags on. */
export class Decorator extends DisposableStore implements DecorationContext {
  private readonly hintChanges = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeHints = this.hintChanges.event;
  readonly styles = this.own(new Styles());
  private looks = new WeakMap<vscode.TextDocument, DisplayOptions>();
  private readonly throttle = this.own(new Throttle(DELAY_MS, () => void this.paint()));
  private readonly echo = this.own(new Throttle(ECHO_MS, () => this.hintChanges.fire()));
  private readonly paintings = new Map<vscode.TextDocument, DocumentDecorations>();
  private lastFailure: string | undefined;

  constructor(private readonly services: Services) {
    super();
    const { tagSwitch, documents, layers } = services;
    const restyle = () => {
      this.looks = new WeakMap();
      for (const painting of this.paintings.values()) painting.outdate();
      // The tags come first: the status item's first tooltip makes VS Code load its Markdown.
      void this.paint().finally(() => {
        services.status.describeBy((document) => this.summaryOf(document));
      });
    };
    const moved = ({ textEditor }: { textEditor: vscode.TextEditor }) => {
      if (this.paintings.get(textEditor.document)?.isTyping === false) this.throttle.request();
    };
    this.own(
      tagSwitch.onDidChange(this.throttle.request),
      vscode.workspace.onDidOpenTextDocument(
        (document) => tagSwitch.isOn(document) && void layers.load(),
      ),
      vscode.window.onDidChangeVisibleTextEditors(() => void this.paint()),
      vscode.window.onDidChangeTextEditorVisibleRanges(moved),
      vscode.window.onDidChangeTextEditorSelection(moved),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.paintings.get(document)?.edited(contentChanges);
      }),
      documents.onDidChange((document) => {
        const painting = this.paintings.get(document);
        painting?.outdate();
        if (!painting?.isTyping) this.throttle.request();
      }),
      layers.onDidChange(restyle),
      // Annotations in a document keep its English models from going quiet.
      services.project.onDidChange(() => {
        const isStale = (document: vscode.TextDocument) =>
          !sameItems(this.lookOf(document).layers, layers.of(document));
        if ([...this.paintings.keys()].some(isStale)) restyle();
      }),
      onSettingChange(['labels', 'labelMode', 'onlyTags', 'doubtThreshold'], restyle),
      vscode.workspace.onDidChangeConfiguration((event) => {
        const keys = ['editor.inlayHints', 'editor.wordWrap'];
        if (keys.some((key) => event.affectsConfiguration(key))) restyle();
      }),
      new vscode.Disposable(() => this.paintings.forEach((painting) => painting.dispose())),
    );
    this.throttle.request();
  }

  paintingOf(document: vscode.TextDocument): DocumentDecorations | undefined {
    return this.paintings.get(document);
  }

  /** Settles once what is visible has its tags, or a change has made them moot. */
  async paint(): Promise<void> {
    const { tagSwitch, documents, layers } = this.services;
    const shown = vscode.window.visibleTextEditors
      .map(({ document }) => document)
      .filter((document) => tagSwitch.isOn(document));
    for (const [document, painting] of this.paintings) {
      if (shown.includes(document) && documents.get(document) === painting.tagged) continue;
      painting.dispose();
      this.paintings.delete(document);
    }
    if (shown.length > 0) void layers.load();
    for (const document of shown) {
      const tagged = !this.paintings.has(document) && documents.get(document);
      if (tagged) this.paintings.set(document, new DocumentDecorations(document, tagged, this));
    }
    await Promise.all([...this.paintings.values()].map((painting) => painting.paint()));
  }

  hintsChanged(areFirst = false): void {
    this.hintChanges.fire();
    // In a new editor VS Code listens only once it has taken in its first answer, which may be
    // an empty one that is still on its way.
    if (areFirst) this.echo.request();
  }

  fail(error: unknown): void {
    // Every keystroke would meet the same failure.
    if (String(error) === this.lastFailure) return;
    this.lastFailure = String(error);
    this.services.messages.fail(error);
  }

  labellingChanged(): void {
    this.services.status.update();
  }

  lookOf(document: vscode.TextDocument): DisplayOptions {
    let look = this.looks.get(document);
    if (look) return look;
    const layers = this.services.layers.of(document);
    look = {
      layers,
      labels: labelChoice(),
      only: filterInEffect(setting('onlyTags'), layers),
      doubtBelow: setting('doubtThreshold'),
    };
    this.looks.set(document, look);
    return look;
  }

  private summaryOf(document: vscode.TextDocument): Summary {
    const { layers, only, labels } = this.lookOf(document);
    const namesOf = (some: readonly HostLayer[]) => some.map(({ name }) => name);
    return {
      shown: namesOf(layers),
      quiet: namesOf(this.services.layers.quietOn(document)),
      pattern: ruleFor(document.uri, this.services.models.rules)?.pattern,
      isFiltered: only.size > 0,
      labels: labels === 'off' ? labels : this.paintings.get(document)?.labelMode,
      isAuto: labels === 'auto',
      isTurned: !!this.paintings.get(document)?.isTurned,
    };
  }
}
