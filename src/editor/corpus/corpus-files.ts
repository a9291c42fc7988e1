import * as vscode from 'vscode';
import { InputError, type Problem, UsageError } from '../../base/problem';
import { aboutFormat } from '../../corpus/formats';
import { isProse, type ReadOptions } from '../../corpus/options';
import { formatOfText, SAMPLE_LENGTH } from '../../corpus/read';
import { linesOf, textOf } from '../documents/document-text';
import { DocumentChanged } from '../documents/pieces';
import type { Services } from '../services';
import { DisposableStore } from '../../base/disposable-store';
import { baseName } from '../ui/workspace-files';
import { type Choices, choicesFor, isGuess, storeChoices, storeGuess } from './choices';
import { formatOfLanguage, hasLanguage, LANGUAGES } from '../../open-text/corpus/language';
import { Layout } from '../../open-text/corpus/layout';
import { withOwnEncoding } from './reopen';
import { CorpusSource } from '../../open-text/corpus/source';
import { diagnosticOf, type Survey, survey } from './survey';

/** A file is read again once typing has paused for this long. */
const PAUSE_MS = 400;
const MOST_DIAGNOSTICS = 1000;

export interface CorpusFile {
  readonly source: CorpusSource;
  /** What reading the whole file has found; undefined until that has happened once. */
  survey?: Survey;
  timer?: ReturnType<typeof setTimeout>;
}

const startOf = (document: vscode.TextDocument) => textOf(document).slice(0, SAMPLE_LENGTH + 1);
const isCorpus = ({ languageId }: vscode.TextDocument) =>
  Object.values(LANGUAGES).includes(languageId);

/** Keeps the layout and the problems of each open corpus file up to date. */
export class CorpusFiles extends DisposableStore {
  private readonly open = new Map<vscode.TextDocument, CorpusFile>();
  /**
   * Documents in a corpus language whose format has none, each with the version at which that was
   * found.
   */
  private readonly others = new WeakMap<vscode.TextDocument, number>();
  private readonly diagnostics = this.own(vscode.languages.createDiagnosticCollection('corpus'));
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** A file has been opened, closed or read again. */
  readonly onDidChange = this.changed.event;

  constructor(readonly services: Services) {
    super();
    const openVisible = () => {
      for (const { document } of vscode.window.visibleTextEditors) this.get(document);
    };
    const starting = setTimeout(openVisible);
    this.own(
      vscode.window.onDidChangeVisibleTextEditors(openVisible),
      vscode.workspace.onDidOpenTextDocument(openVisible),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.readLater(document, PAUSE_MS);
      }),
      services.tagSwitch.onDidChange(() => {
        for (const [document, file] of this.open) this.showProblems(document, file);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.close(document)),
      new vscode.Disposable(() => {
        clearTimeout(starting);
        for (const { timer } of this.open.values()) clearTimeout(timer);
      }),
    );
  }

  /** The corpus file of a document; undefined for a document in any other language. */
  get(document: vscode.TextDocument): CorpusFile | undefined {
    const isNew = !this.open.has(document) && this.others.get(document) !== document.version;
    if (isNew && !document.isClosed && isCorpus(document)) {
      const layout = this.layoutOf(document);
      if (!layout) return void this.others.set(document, document.version);
      const layers = () => this.services.layers.chosenFor(document.uri);
      this.open.set(document, { source: new CorpusSource(linesOf(document), layout, layers) });
      this.readLater(document, 0);
      this.changed.fire();
    }
    return this.open.get(document);
  }

  /**
   * The problems of the document as it is now, even if typing has not paused yet. It shows none,
   * since VS Code drops a request for fixes when the underlines change.
   */
  async problemsOf(document: vscode.TextDocument): Promise<Problem[]> {
    const file = this.open.get(document);
    if (!file) return [];
    if (file.survey?.version === document.version) return file.survey.problems;
    try {
      return (await survey(document, file.source.layout.options)).problems;
    } catch (error) {
      if (error instanceof DocumentChanged) return [];
      throw error;
    }
  }

  /** Whether one of these diagnostics is a problem of the document's. */
  hasShown({ uri }: vscode.TextDocument, diagnostics: readonly vscode.Diagnostic[]): boolean {
    const shown = this.diagnostics.get(uri) ?? [];
    return diagnostics.some(({ message }) => shown.some((each) => each.message === message));
  }

  /** Does what `get` does, but only for a file that is already open. */
  peek(document: vscode.TextDocument): CorpusFile | undefined {
    return this.open.get(document);
  }

  /**
   * For a command that takes the document as a corpus: how to read it, in CSV or JSON too. Undefined if it is prose, as word/TAG
   * in the language Plain Text is unless `anyLanguage`.
   */
  optionsOf(document: vscode.TextDocument, anyLanguage = false): ReadOptions | undefined {
    const own = this.get(document)?.source.layout.options;
    if (own) {
      this.confirm(document);
      return own;
    }
    const file = document.uri.fsPath;
    const format = formatOfText(startOf(document), { file });
    // Standoff annotations cannot be read without their text.
    const isOther =
      !isProse(format) && (anyLanguage || !hasLanguage(format)) && !aboutFormat(format).standoff;
    return isOther ? { file, format } : undefined;
  }

  /** Whether its problems are held back, since it may be no corpus at all. */
  isGuess(document: vscode.TextDocument): boolean {
    const { context, tagSwitch } = this.services;
    return isGuess(context.workspaceState, document.uri) && !tagSwitch.isOn(document);
  }

  /** The user has treated the document as a corpus. */
  confirm(document: vscode.TextDocument): void {
    storeGuess(this.services.context.workspaceState, document.uri, false);
    const file = this.open.get(document);
    if (file) this.showProblems(document, file);
  }

  choicesFor({ uri }: vscode.TextDocument): Choices {
    return choicesFor(this.services.context.workspaceState, uri);
  }

  async choose(document: vscode.TextDocument, choices: Choices): Promise<void> {
    storeChoices(this.services.context.workspaceState, document.uri, choices);
    this.confirm(document);
    const { format } = choices;
    const language = format && (hasLanguage(format) ? LANGUAGES[format] : 'plaintext');
    if (language && language !== document.languageId) {
      await vscode.languages.setTextDocumentLanguage(document, language);
    } else await this.read(document, true);
  }

  private layoutOf(document: vscode.TextDocument): Layout | undefined {
    const start = startOf(document);
    const file = document.uri.fsPath;
    const found = formatOfLanguage(document.languageId, start);
    const choices = this.choicesFor(document);
    const { format = found } = choices;
    if (!format) return undefined;
    // A language that was picked later overrules choices that were made for another.
    const fits =
      !choices.format || (hasLanguage(format) && LANGUAGES[format] === document.languageId);
    try {
      if (fits && hasLanguage(format)) return new Layout(start, { ...choices, file, format });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error;
      storeChoices(this.services.context.workspaceState, document.uri, {});
      const cause = (error instanceof InputError && error.problem?.cause) || error.message;
      this.services.messages.warn(
        `${baseName(document.uri)} is read as detected again: ${cause}`,
        this.services.messages.showLog,
      );
    }
    return found && new Layout(start, { file, format: found });
  }

  private readLater(document: vscode.TextDocument, delay: number): void {
    const file = this.open.get(document);
    if (!file) return;
    clearTimeout(file.timer);
    file.timer = setTimeout(() => {
      this.read(document).catch((error: unknown) => this.services.messages.fail(error));
    }, delay);
  }

  private async read(document: vscode.TextDocument, anew = false): Promise<void> {
    const file = this.open.get(document);
    if (!file) return;
    await withOwnEncoding(this.services, document);
    if (anew || file.source.layout.start !== startOf(document)) {
      file.source.layout = this.layoutOf(document) ?? file.source.layout;
      this.services.documents.refresh(document);
    }
    const { layout } = file.source;
    try {
      const found = await survey(document, layout.options);
      if (this.open.get(document) !== file || file.source.layout !== layout) return;
      file.survey = found;
    } catch (error) {
      // The change has asked for another reading.
      if (error instanceof DocumentChanged) return;
      throw error;
    }
    this.showProblems(document, file);
  }

  private showProblems(document: vscode.TextDocument, { survey: found }: CorpusFile): void {
    const problems =
      found && !this.isGuess(document) ? found.problems.slice(0, MOST_DIAGNOSTICS) : [];
    this.diagnostics.set(
      document.uri,
      problems.map((problem) => diagnosticOf(document, problem)),
    );
    this.changed.fire();
  }

  private close(document: vscode.TextDocument): void {
    clearTimeout(this.open.get(document)?.timer);
    if (!this.open.delete(document)) return;
    this.diagnostics.delete(document.uri);
    this.changed.fire();
  }
}
