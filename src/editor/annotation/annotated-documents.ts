import * as vscode from 'vscode';
import { AnnotatedText } from '../../annotation/annotated-text';
import { editBetween } from '../../annotation/anchoring/former-text';
import { entriesByDocument, onOneLine } from '../../annotation/entry';
import { OpenText } from '../../annotation/open-text';
import type { Change } from '../../annotation/rewrite';
import { plainSentences } from '../../annotation/project-text';
import type { Cutters } from '../documents/cutters';
import { textOf } from '../documents/document-text';
import type { SentenceSource } from '../documents/sentence-source';
import { Owner } from '../ui/owner';
import { markdownCellsOf, notebookOf, notebookTextOf, originOf } from './notebooks';
import type { Stores } from './stores';

/** What has a path in the store. */
export type OpenFile = vscode.TextDocument | vscode.NotebookDocument;

const isNotebook = (file: OpenFile) => 'getCells' in file;
const fileOf = (document: vscode.TextDocument): OpenFile => notebookOf(document) ?? document;

/** Keeps the annotations of open files on their words. A file without any costs nothing. */
export class AnnotatedDocuments extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  /** A document's pins or cuts have changed. */
  readonly onDidChange = this.changed.event;
  private readonly sources = new Map<vscode.TextDocument, SentenceSource>();
  private readonly tracked = new Map<OpenFile, OpenText>();
  /** As the tracked notebooks' annotations last saw them. */
  private readonly notebookTexts = new WeakMap<vscode.NotebookDocument, string>();

  constructor(
    private readonly stores: Stores,
    private readonly cutters: Cutters,
  ) {
    super();
    const { workspace } = vscode;
    const settle = (file: OpenFile) => {
      if (!this.peek(file)) return;
      this.tracked.get(file)!.saved();
      this.announce(file);
    };
    this.own(
      stores.onDidChange(() => {
        for (const file of new Set([...this.sources.keys()].map(fileOf))) this.update(file);
      }),
      workspace.onDidSaveTextDocument((document) => this.followSaveAs(document)),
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

  followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const tracked = this.tracked.get(document);
    for (const { rangeOffset: start, rangeLength, text } of contentChanges)
      tracked?.text.edited({ start, end: start + rangeLength, text });
    // That a document is clean again comes as an event of its own, after all have seen the edit.
    if (contentChanges.length === 0 && !document.isDirty) tracked?.reverted();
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

  /** For a file that `peek` knows. */
  annotate(
    file: OpenFile,
    groups: readonly (readonly Change[])[],
    asStep?: (act: () => void) => void,
  ): void {
    this.tracked.get(file)!.annotate(groups, file.isDirty, asStep);
    this.announce(file);
  }

  /** Save As writes a document that is in no editor yet, while the one with the same text is still open. */
  private followSaveAs(document: vscode.TextDocument): void {
    const path =
      vscode.workspace.getWorkspaceFolder(document.uri) && this.stores.pathOf(document.uri);
    if (!path || vscode.window.visibleTextEditors.some((editor) => editor.document === document))
      return;
    const source = vscode.window.activeTextEditor?.document;
    const tracked = source && this.tracked.get(source);
    if (tracked && onOneLine(source.getText()) === onOneLine(document.getText()))
      tracked.copyTo(path);
  }

  private announce(file: OpenFile): void {
    for (const { document } of isNotebook(file) ? markdownCellsOf(file) : [{ document: file }])
      this.changed.fire(document);
  }

  /** Cells are edited, added and moved; to the annotations that is one edit of the notebook's lines. */
  private followNotebook(notebook: vscode.NotebookDocument, annotated: AnnotatedText): void {
    const [old, text] = [this.notebookTexts.get(notebook)!, notebookTextOf(notebook)];
    if (old === text) return;
    this.notebookTexts.set(notebook, text);
    annotated.edited(editBetween(old, text));
  }

  private track(file: OpenFile): OpenText {
    let tracked = this.tracked.get(file);
    if (!tracked) {
      const path = this.stores.pathOf(file.uri)!;
      const text = isNotebook(file)
        ? this.annotatedNotebook(path, file)
        : new AnnotatedText(path, textOf(file), (a, b) =>
            this.sources.get(file)!.sentencesIn(a, b),
          );
      this.tracked.set(file, (tracked = new OpenText(path, text, () => this.stores.files)));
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

  private update(file: OpenFile): void {
    const path = this.stores.pathOf(file.uri);
    const isMoved = this.tracked.get(file)?.path !== path && this.tracked.delete(file);
    const isStored = this.stores.files.some(({ entries }) =>
      entriesByDocument(entries).has(path ?? ''),
    );
    const isChanged = (this.peek(file) ?? isStored) && this.track(file).update();
    if (isMoved || isChanged) this.announce(file);
  }
}
