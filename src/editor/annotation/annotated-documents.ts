import * as vscode from 'vscode';
import { AnnotatedText } from '../../annotation/annotated-text';
import { entriesByDocument, withDocument, type Entry } from '../../annotation/entry';
import { plainSentences } from '../../annotation/project-text';
import { sameItems } from '../../base/same-items';
import { textOf } from '../documents/document-text';
import type { SentenceSource } from '../documents/sentence-source';
import { Owner } from '../ui/owner';
import { markdownCellsOf, notebookOf, notebookTextOf, originOf } from './notebooks';
import type { Stores } from './stores';

/** What has a path in the store. */
export type OpenFile = vscode.TextDocument | vscode.NotebookDocument;

const isNotebook = (file: OpenFile) => 'getCells' in file;
const fileOf = (document: vscode.TextDocument): OpenFile => notebookOf(document) ?? document;

interface Tracked {
  path: string;
  text: AnnotatedText;
  /** What `text` was last given or gave, by layer id. */
  entries: Map<string, readonly Entry[]>;
}

/** Keeps the annotations of open files on their words. A file without any costs nothing. */
export class AnnotatedDocuments extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** A document's pins or cuts have changed. */
  readonly onDidChange = this.changed.event;
  private readonly sources = new Map<vscode.TextDocument, SentenceSource>();
  private readonly tracked = new Map<OpenFile, Tracked>();
  /** As the tracked notebooks' annotations last saw them. */
  private readonly notebookTexts = new WeakMap<vscode.NotebookDocument, string>();
  private isCommitting = false;

  constructor(private readonly stores: Stores) {
    super();
    const { workspace } = vscode;
    // Until a save the store describes the file on disk, so a revert or a crash loses nothing.
    const settle = (file: OpenFile) => {
      this.peek(file)?.settle(stores.ids());
      this.commit(file);
    };
    this.own(
      stores.onDidChange(() => {
        if (this.isCommitting) return;
        for (const file of new Set([...this.sources.keys()].map(fileOf))) this.update(file);
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const tracked = this.tracked.get(document);
        for (const { rangeOffset: start, rangeLength, text } of tracked ? contentChanges : []) {
          tracked!.text.edited({ start, end: start + rangeLength, length: text.length });
        }
      }),
      workspace.onDidChangeNotebookDocument(({ notebook, contentChanges }) => {
        if (contentChanges.length > 0 && this.peek(notebook)) this.announce(notebook);
      }),
      workspace.onDidSaveTextDocument(settle),
      workspace.onDidSaveNotebookDocument(settle),
      workspace.onDidCloseNotebookDocument((notebook) => this.tracked.delete(notebook)),
      workspace.onDidCloseTextDocument((document) => {
        this.sources.delete(document);
        this.tracked.delete(document);
      }),
    );
  }

  /** Adds the user's cuts and pins to a document's sentences. */
  wrap(document: vscode.TextDocument, plain: SentenceSource): SentenceSource {
    this.sources.set(document, plain);
    this.update(fileOf(document));
    return {
      sentencesIn: (start, end) => {
        const [text, origin] = [this.peek(fileOf(document)), originOf(document)];
        if (!text) return plain.sentencesIn(start, end);
        const last = Math.min(end, textOf(document).length);
        const sentences = text.sentencesIn(origin + start, origin + last);
        return origin === 0
          ? sentences
          : sentences.map((each) => ({ ...each, offset: each.offset - origin }));
      },
      edited: (offset) => plain.edited(offset),
      prepare: (offset) => plain.prepare?.(offset) ?? true,
    };
  }

  /** Undefined if the file has had no annotations. */
  peek(file: OpenFile): AnnotatedText | undefined {
    const { text } = this.tracked.get(file) ?? {};
    if (text && isNotebook(file)) this.followNotebook(file, text);
    return text;
  }

  /** For a document that has been wrapped and has a path. Its offsets count from `origin` in the text. */
  open(document: vscode.TextDocument): { file: OpenFile; text: AnnotatedText; origin: number } {
    const file = fileOf(document);
    return { file, text: this.peek(file) ?? this.track(file).text, origin: originOf(document) };
  }

  /** Hands the file's entries to the stores. */
  commit(file: OpenFile): void {
    const tracked = this.tracked.get(file);
    if (!tracked) return;
    this.isCommitting = true;
    for (const store of this.stores.files) {
      const own = tracked.text.entriesOf(store.layerId);
      if (!store.store || sameItems(own, tracked.entries.get(store.layerId) ?? [])) continue;
      tracked.entries.set(store.layerId, own);
      void store.change({
        ...store.store,
        entries: withDocument(store.entries, tracked.path, own),
      });
    }
    this.isCommitting = false;
    this.announce(file);
  }

  private announce(file: OpenFile): void {
    for (const { document } of isNotebook(file) ? markdownCellsOf(file) : [{ document: file }])
      this.changed.fire(document);
  }

  /** Cells are edited, added and moved; to the annotations that is one edit of the notebook's text. */
  private followNotebook(notebook: vscode.NotebookDocument, annotated: AnnotatedText): void {
    const [old, text] = [this.notebookTexts.get(notebook)!, notebookTextOf(notebook)];
    if (old === text) return;
    this.notebookTexts.set(notebook, text);
    let [start, kept] = [0, 0];
    while (old[start] === text[start]) start++;
    while (
      kept < Math.min(old.length, text.length) - start &&
      old.at(-1 - kept) === text.at(-1 - kept)
    )
      kept++;
    annotated.edited({ start, end: old.length - kept, length: text.length - kept - start });
  }

  private track(file: OpenFile): Tracked {
    let tracked = this.tracked.get(file);
    if (!tracked) {
      const path = this.stores.pathOf(file.uri)!;
      const text = isNotebook(file)
        ? this.annotatedNotebook(path, file)
        : new AnnotatedText(path, textOf(file), (a, b) =>
            this.sources.get(file)!.sentencesIn(a, b),
          );
      this.tracked.set(file, (tracked = { path, text, entries: new Map() }));
    }
    return tracked;
  }

  private annotatedNotebook(path: string, notebook: vscode.NotebookDocument): AnnotatedText {
    this.notebookTexts.set(notebook, notebookTextOf(notebook));
    const text = () => this.notebookTexts.get(notebook)!;
    const view = {
      get length() {
        return text().length;
      },
      slice: (start: number, end: number) => text().slice(start, end),
    };
    return new AnnotatedText(path, view, (a, b) => plainSentences(text(), 'markdown')(a, b));
  }

  private update(file: OpenFile): void {
    const path = this.stores.pathOf(file.uri);
    let isChanged = this.tracked.get(file)?.path !== path && this.tracked.delete(file);
    this.peek(file);
    const now = new Map<string, readonly Entry[]>();
    for (const layerId of this.tracked.get(file)?.entries.keys() ?? []) now.set(layerId, []);
    for (const { layerId, entries } of this.stores.files.toReversed()) {
      const own = entriesByDocument(entries).get(path ?? '');
      if (own) now.set(layerId, own);
    }
    for (const [layerId, own] of now) {
      const tracked = this.track(file);
      if (sameItems(own, tracked.entries.get(layerId) ?? [])) continue;
      tracked.entries.set(layerId, own);
      tracked.text.setEntries(layerId, own);
      isChanged = true;
    }
    if (isChanged) this.announce(file);
  }
}
