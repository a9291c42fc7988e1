import * as vscode from 'vscode';
import { AnnotatedText } from '../../annotation/annotated-text';
import type { Entry } from '../../annotation/entry';
import { sameItems } from '../../base/same-items';
import { textOf } from '../documents/document-text';
import type { SentenceSource } from '../documents/sentence-source';
import { Owner } from '../ui/owner';
import type { Stores } from './stores';

interface Tracked {
  path: string;
  text: AnnotatedText;
  /** What `text` was last given or gave, by layer id. */
  entries: Map<string, readonly Entry[]>;
}

/** Keeps the annotations of open documents on their words. A document without any costs nothing. */
export class AnnotatedDocuments extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** A document's pins or cuts have changed. */
  readonly onDidChange = this.changed.event;
  private readonly sources = new Map<vscode.TextDocument, SentenceSource>();
  private readonly tracked = new Map<vscode.TextDocument, Tracked>();
  private isCommitting = false;

  constructor(private readonly stores: Stores) {
    super();
    const { workspace } = vscode;
    this.own(
      stores.onDidChange(() => {
        if (!this.isCommitting) for (const document of this.sources.keys()) this.update(document);
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const tracked = this.tracked.get(document);
        for (const { rangeOffset: start, rangeLength, text } of tracked ? contentChanges : []) {
          tracked!.text.edited({ start, end: start + rangeLength, length: text.length });
        }
      }),
      // Until a save the store describes the file on disk, so a revert or a crash loses nothing.
      workspace.onDidSaveTextDocument((document) => {
        this.tracked.get(document)?.text.settle(stores.ids());
        this.commit(document);
      }),
      workspace.onDidCloseTextDocument((document) => {
        this.sources.delete(document);
        this.tracked.delete(document);
      }),
    );
  }

  /** Adds the user's cuts and pins to a document's sentences. */
  wrap(document: vscode.TextDocument, plain: SentenceSource): SentenceSource {
    this.sources.set(document, plain);
    this.tracked.delete(document);
    this.update(document);
    return {
      sentencesIn: (start, end) =>
        (this.tracked.get(document)?.text ?? plain).sentencesIn(start, end),
      edited: (offset) => plain.edited(offset),
      prepare: (offset) => plain.prepare?.(offset) ?? true,
    };
  }

  /** Undefined if the document has had no annotations. */
  peek(document: vscode.TextDocument): AnnotatedText | undefined {
    return this.tracked.get(document)?.text;
  }

  /** For a document that has been wrapped and has a path. */
  open(document: vscode.TextDocument): AnnotatedText {
    return this.track(document).text;
  }

  /** Hands the document's entries to the stores. */
  commit(document: vscode.TextDocument): void {
    const tracked = this.tracked.get(document);
    if (!tracked) return;
    this.isCommitting = true;
    for (const file of this.stores.files) {
      const own = tracked.text.entriesOf(file.layerId);
      if (!file.store || sameItems(own, tracked.entries.get(file.layerId) ?? [])) continue;
      tracked.entries.set(file.layerId, own);
      const others = file.entries.filter((entry) => entry.document !== tracked.path);
      void file.change({ ...file.store, entries: [...others, ...own] });
    }
    this.isCommitting = false;
    this.changed.fire(document);
  }

  private track(document: vscode.TextDocument): Tracked {
    let tracked = this.tracked.get(document);
    if (!tracked) {
      const [path, plain] = [this.stores.pathOf(document.uri)!, this.sources.get(document)!];
      const text = new AnnotatedText(path, textOf(document), (a, b) => plain.sentencesIn(a, b));
      this.tracked.set(document, (tracked = { path, text, entries: new Map() }));
    }
    return tracked;
  }

  private update(document: vscode.TextDocument): void {
    const path = this.stores.pathOf(document.uri);
    let isChanged = this.tracked.get(document)?.path !== path && this.tracked.delete(document);
    const now = new Map<string, readonly Entry[]>();
    for (const layerId of this.tracked.get(document)?.entries.keys() ?? []) now.set(layerId, []);
    for (const { layerId, entries } of this.stores.files.toReversed()) {
      const own = entries.filter((entry) => entry.document === path);
      if (own.length > 0) now.set(layerId, own);
    }
    for (const [layerId, own] of now) {
      const tracked = this.track(document);
      if (sameItems(own, tracked.entries.get(layerId) ?? [])) continue;
      tracked.entries.set(layerId, own);
      tracked.text.setEntries(layerId, own);
      isChanged = true;
    }
    if (isChanged) this.changed.fire(document);
  }
}
