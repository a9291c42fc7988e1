import * as vscode from 'vscode';
import type { Engine } from '../../workers/engine';
import { DisposableStore } from '../../base/disposable-store';
import { linesOf } from './document-text';
import { LineSource } from '../../open-text/line-source';
import type { SentenceSource } from '../../open-text/sentence-source';
import { TaggedDocument } from '../../open-text/tagged-document';

export interface Sources {
  /** A document's source of sentences; undefined if it has none to tag. */
  of: (document: vscode.TextDocument) => SentenceSource | undefined;
  /** Hears of every edit before anyone is told to ask for the sentences again. */
  followEdit(event: vscode.TextDocumentChangeEvent): void;
}

/** Keeps a TaggedDocument in step with each open document that has been asked about. */
export class Documents extends DisposableStore {
  private readonly open = new Map<vscode.TextDocument, TaggedDocument>();
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** A document's sentences, or their pins, may have changed. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly engine: Engine,
    private readonly sources: Sources,
  ) {
    super();
    this.own(
      vscode.workspace.onDidChangeTextDocument((event) => {
        sources.followEdit(event);
        const { document, contentChanges } = event;
        if (contentChanges.length === 0) return;
        const first = contentChanges.reduce((min, c) => Math.min(min, c.rangeOffset), Infinity);
        this.refresh(document, first);
      }),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
      vscode.workspace.onDidOpenTextDocument((document) => this.changed.fire(document)),
    );
  }

  get(document: vscode.TextDocument): TaggedDocument | undefined {
    let tagged = this.open.get(document);
    if (tagged || document.isClosed) return tagged;
    const source = this.sources.of(document);
    if (!source) return undefined;
    tagged = new TaggedDocument(source, new LineSource(linesOf(document)), this.engine);
    this.open.set(document, tagged);
    return tagged;
  }

  /** Forgets a document's sentences, so that they come from a new source. */
  forget(document: vscode.TextDocument): void {
    this.open.delete(document);
    this.changed.fire(document);
  }

  /**
   * Makes all views ask again for a document's sentences. `editedAt` is given if the text changed
   * too.
   */
  refresh(document: vscode.TextDocument, editedAt?: number): void {
    const tagged = this.open.get(document);
    if (!tagged) return;
    tagged.changed(editedAt);
    this.changed.fire(document);
  }
}
