import * as vscode from 'vscode';
import { AnnotatedText } from '../../annotation/anchoring/annotated-text';
import { editBetween } from '../../annotation/anchoring/former-text';
import { memoryPathOf, nameInMemory } from '../../project/memory';
import { copyAnnotations } from '../../project/save-as';
import { plainSentences } from '../../annotation/anchoring/project-text';
import type { Cutters } from '../documents/cutters';
import { textOf } from '../documents/document-text';
import type { SentenceSource } from '../../open-text/sentence-source';
import type { Messages } from '../ui/messages';
import { DisposableStore } from '../../base/disposable-store';
import { editOf } from '../../base/range';
import { onDidSaveAs } from '../ui/save-as';
import { baseName } from '../ui/workspace-files';
import { markdownCellsOf, notebookOf, notebookTextOf, originOf } from './notebooks';
import type { Workspace } from '../project/workspace';

/** What has a path in the store. */
export type OpenFile = vscode.TextDocument | vscode.NotebookDocument;

const isNotebook = (file: OpenFile) => 'getCells' in file;
const fileOf = (document: vscode.TextDocument): OpenFile => notebookOf(document) ?? document;

/** Keeps the annotations of open files on their words. A file without any costs nothing. */
export class AnnotatedDocuments extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** A document's pins or cuts have changed. */
  readonly onDidChange = this.changed.event;
  private readonly sources = new Map<vscode.TextDocument, SentenceSource>();
  private readonly tracked = new Map<OpenFile, AnnotatedText>();
  /** Each notebook's text as its annotations last saw it. */
  private readonly notebookTexts = new WeakMap<vscode.NotebookDocument, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly cutters: Cutters,
    /** Makes a document get its sentences, if it has prose. */
    private readonly wake: (document: vscode.TextDocument) => void,
    private readonly messages: Messages,
  ) {
    super();
    const [{ project }, events] = [workspace, vscode.workspace];
    const settle = (file: OpenFile) => {
      const text = this.peek(file);
      if (!text) return;
      project.saved(text);
      this.announce(file);
    };
    this.own(
      project.onDidChange(({ paths }) => {
        if (paths.size === 0) return;
        for (const file of new Set([...this.sources.keys()].map(fileOf))) this.update(file, paths);
      }),
      onDidSaveAs((source, saved) => this.followSaveAs(source, saved)),
      events.onDidChangeNotebookDocument(({ notebook, contentChanges }) => {
        if (contentChanges.length > 0 && this.peek(notebook)) this.announce(notebook);
      }),
      events.onDidSaveTextDocument(settle),
      events.onDidSaveNotebookDocument(settle),
      events.onDidCloseNotebookDocument((notebook) => this.forget(notebook)),
      events.onDidCloseTextDocument((document) => {
        this.sources.delete(document);
        this.forget(document);
        // The next untitled document gets the same name. A change of language closes nothing.
        if (document.isUntitled && document.isClosed)
          project.forget(workspace.annotatedPathOf(document.uri));
      }),
    );
  }

  followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const { project } = this.workspace;
    const isPaste = contentChanges.some(({ text }) => project.clipboard.holds(text));
    const tracked = this.tracked.get(document) ?? (isPaste ? this.trackPaste(document) : undefined);
    for (const change of contentChanges) tracked?.anchors.edited(editOf(change));
    // That a document is clean again comes as an event of its own, after all have seen the edit.
    if (tracked && contentChanges.length === 0 && !document.isDirty) project.reverted(tracked);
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

  /** A file's annotated text; undefined if the file has had no annotations. */
  peek(file: OpenFile): AnnotatedText | undefined {
    const text = this.tracked.get(file);
    if (text && isNotebook(file)) this.followNotebook(file, text);
    return text;
  }

  /** Does what `open` does, but only if the file has had annotations. */
  annotationsOf(
    document: vscode.TextDocument,
  ): { text: AnnotatedText; origin: number } | undefined {
    const text = this.peek(fileOf(document));
    return text && { text, origin: originOf(document) };
  }

  /**
   * The annotated text of a document that has sentences and a path. The document begins at `origin`
   * in that text.
   */
  open(document: vscode.TextDocument): { file: OpenFile; text: AnnotatedText; origin: number } {
    const file = fileOf(document);
    return { file, text: this.peek(file) ?? this.track(file), origin: originOf(document) };
  }

  private followSaveAs(source: vscode.TextDocument, { uri }: vscode.TextDocument): void {
    const [tracked, isHeld] = [this.tracked.get(source), this.workspace.holds(uri)];
    if (!tracked?.anchors.all.length || !(isHeld || nameInMemory(tracked.path))) return;
    const path = isHeld ? this.workspace.pathOf(uri)! : memoryPathOf(uri.toString());
    if (path === tracked.path) return;
    try {
      copyAnnotations(this.workspace.project, tracked, path);
      if (!isHeld)
        this.messages.warn(
          `The confirmed tags of ${baseName(uri)} last only until the window closes. To keep them, save it in a workspace folder.`,
        );
    } catch (error) {
      this.messages.fail(error);
    }
  }

  /**
   * Starts to follow a file into which annotated text is pasted. A file without annotations is
   * followed from the moment that some are pasted into it.
   */
  private trackPaste(document: vscode.TextDocument): AnnotatedText | undefined {
    const isPlaced = this.workspace.holds(document.uri);
    if (isPlaced) this.wake(document);
    return isPlaced && this.sources.has(document) && fileOf(document) === document
      ? this.track(document)
      : undefined;
  }

  private forget(file: OpenFile): void {
    const text = this.tracked.get(file);
    if (text) this.workspace.project.close(text);
    this.tracked.delete(file);
  }

  private announce(file: OpenFile): void {
    for (const { document } of isNotebook(file) ? markdownCellsOf(file) : [{ document: file }])
      this.changed.fire(document);
  }

  /**
   * Moves a notebook's annotations with its cells. Cells are edited, added and moved; to the
   * annotations that is one edit of the notebook's lines.
   */
  private followNotebook(notebook: vscode.NotebookDocument, annotated: AnnotatedText): void {
    const [old, text] = [this.notebookTexts.get(notebook)!, notebookTextOf(notebook)];
    if (old === text) return;
    this.notebookTexts.set(notebook, text);
    annotated.anchors.edited(editBetween(old, text));
  }

  private track(file: OpenFile): AnnotatedText {
    let tracked = this.tracked.get(file);
    if (!tracked) {
      const path = this.workspace.annotatedPathOf(file.uri);
      const text = isNotebook(file)
        ? this.annotatedNotebook(path, file)
        : new AnnotatedText(path, textOf(file), (a, b) =>
            this.sources.get(file)!.sentencesIn(a, b),
          );
      this.tracked.set(file, (tracked = this.workspace.project.open(text)));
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
    return new AnnotatedText(path, view, (a, b) =>
      plainSentences(text(), 'markdown', this.cutters.at(notebook.uri))(a, b),
    );
  }

  /** Brings a file's annotations up to date. `paths` are the files whose annotations have changed. */
  private update(file: OpenFile, paths?: ReadonlySet<string>): void {
    const [path, tracked] = [this.workspace.annotatedPathOf(file.uri), this.tracked.get(file)];
    const isMoved = tracked && tracked.path !== path;
    if (isMoved) this.forget(file);
    const isNew = !this.peek(file) && this.workspace.project.has(path) && !!this.track(file);
    const showsPasted = tracked?.anchors.all.some(({ isPasted }) => isPasted);
    if ([isMoved, isNew, showsPasted, paths?.has(path)].includes(true)) this.announce(file);
  }
}
