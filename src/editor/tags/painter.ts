import * as vscode from 'vscode';
import { filterInEffect, type Mark } from '../../views/marks';
import { linesOf } from '../documents/document-text';
import type { TaggedDocument } from '../documents/tagged-document';
import type { Services } from '../services';
import { onSettingChange, setting } from '../settings';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { Drawn } from './drawn';
import { type Label, type Picture, pictureOf } from './picture';
import { Styles } from './styles';
import { merged, type Stretch, stretchesFor } from './viewport';

const DELAY_MS = 30;
/** After more changes at once, such as Replace All, everything is drawn anew. */
const MOST_FOLLOWED = 100;

interface Painted extends Picture {
  /** What the picture covers; undefined once it is out of date. */
  coverage: string | undefined;
  version: number;
}

const readSettings = () => ({
  labelled: setting('labels'),
  onlyTags: setting('onlyTags'),
  doubtBelow: setting('doubtThreshold'),
});

/** After an edit VS Code moves the hints along, and soon asks again by itself. */
function hintsNeedRefresh(before: Painted | undefined, after: Painted | undefined): boolean {
  if (!before || !after || before.version === after.version) return before !== after;
  const { hints } = after;
  return (
    before.hints.length !== hints.length ||
    before.hints.some(({ text }, i) => text !== hints[i]!.text)
  );
}

function viewportOf(document: vscode.TextDocument, editors: readonly vscode.TextEditor[]) {
  const visible: Stretch[] = [];
  const wanted: Stretch[] = [];
  for (const { visibleRanges, selection } of editors) {
    for (const range of visibleRanges) {
      const stretch = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
      visible.push(stretch);
      wanted.push(...stretchesFor(stretch, document.offsetAt(selection.active), linesOf(document)));
    }
  }
  return { visible, stretches: merged(wanted) };
}

/** Keeps the tags of what is visible on screen. Old marks stay until new ones replace them. */
export class Painter extends Owner {
  private readonly hintsChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeHints = this.hintsChanged.event;
  private readonly styles = this.own(new Styles());
  private readonly throttle = this.own(new Throttle(DELAY_MS, () => this.paintNow()));
  /** Lets other work run while a long document is read up to the viewport. */
  private readonly resume = this.own(new Throttle(0, () => this.paintNow()));
  private readonly painted = new Map<vscode.TextDocument, Painted>();
  private readonly drawn = new WeakMap<vscode.TextEditor, Drawn>();
  private readonly editedAt = new WeakMap<vscode.TextDocument, number>();
  private settings = readSettings();
  private lastFailure: string | undefined;

  constructor(private readonly services: Services) {
    super();
    const { tagSwitch, documents, layers } = services;
    const restyle = () => {
      this.settings = readSettings();
      this.describeLayers();
      this.outdate([...this.painted.keys()]);
    };
    const moved = ({ textEditor }: { textEditor: vscode.TextEditor }) => {
      if (this.painted.has(textEditor.document)) this.throttle.request();
    };
    this.own(
      tagSwitch.onDidChange(this.throttle.request),
      vscode.window.onDidChangeVisibleTextEditors(() => this.paintNow()),
      vscode.window.onDidChangeTextEditorVisibleRanges(moved),
      vscode.window.onDidChangeTextEditorSelection(moved),
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      documents.onDidChange((document) => this.outdate([document])),
      layers.onDidChange(restyle),
      onSettingChange(['labels', 'onlyTags', 'doubtThreshold'], restyle),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('editor.inlayHints')) restyle();
      }),
    );
    this.throttle.request();
  }

  hintsOf(document: vscode.TextDocument): readonly Label[] {
    if (!this.services.tagSwitch.isOn(document)) return [];
    if (this.painted.get(document)?.coverage === undefined) this.paintNow();
    return this.painted.get(document)?.hints ?? [];
  }

  /** In milliseconds. */
  timeSinceEdit(document: vscode.TextDocument): number {
    return performance.now() - (this.editedAt.get(document) ?? -Infinity);
  }

  paintNow(): void {
    const editors = vscode.window.visibleTextEditors;
    const shown = new Set(editors.map(({ document }) => document));
    for (const document of this.painted.keys()) {
      if (!shown.has(document)) this.painted.delete(document);
    }
    let changed = false;
    for (const document of shown) {
      const own = editors.filter((editor) => editor.document === document);
      const before = this.painted.get(document);
      const picture = this.compose(document, own, before);
      if (picture) this.painted.set(document, picture);
      else this.painted.delete(document);
      for (const editor of own) this.draw(editor, picture);
      changed ||= hintsNeedRefresh(before, picture);
    }
    if (changed) this.hintsChanged.fire();
  }

  private outdate(documents: readonly vscode.TextDocument[]): void {
    for (const document of documents) {
      const painted = this.painted.get(document);
      if (painted) painted.coverage = undefined;
    }
    this.throttle.request();
  }

  /** The document's picture: `before` if that still holds, and undefined with tags off. */
  private compose(
    document: vscode.TextDocument,
    editors: readonly vscode.TextEditor[],
    before: Painted | undefined,
  ): Painted | undefined {
    const { tagSwitch, documents, layers } = this.services;
    if (!tagSwitch.isOn(document)) return undefined;
    void layers.load();
    const tagged = documents.get(document);
    if (!tagged) return undefined;
    const { visible, stretches } = viewportOf(document, editors);
    const coverageOf = (crowded: boolean) => JSON.stringify([stretches, crowded && visible]);
    if (before && before.coverage === coverageOf(before.crowded)) return before;
    if (!tagged.prepare(stretches.at(-1)?.start ?? 0)) {
      this.resume.request();
      return before;
    }
    const options = { styles: this.styles, visible, labelled: this.settings.labelled };
    const picture = pictureOf(document, this.marksIn(tagged, stretches), options);
    return { ...picture, coverage: coverageOf(picture.crowded), version: document.version };
  }

  private marksIn(tagged: TaggedDocument, stretches: readonly Stretch[]): Mark[] {
    const { layers } = this.services.layers;
    const only = filterInEffect(this.settings.onlyTags, layers);
    const options = { only, doubtBelow: this.settings.doubtBelow };
    try {
      return stretches.flatMap(({ start, end }, i) => {
        // A mark that reaches into two stretches belongs to the first.
        const covered = stretches[i - 1]?.end ?? 0;
        return tagged.marksIn(start, end, layers, options).filter((mark) => mark.start >= covered);
      });
    } catch (error) {
      // Every keystroke would meet the same failure.
      if (String(error) !== this.lastFailure) this.services.messages.fail(error);
      this.lastFailure = String(error);
      return [];
    }
  }

  private draw(editor: vscode.TextEditor, picture: Painted | undefined): void {
    // While a long document is read again, the editor's own moving of the old marks is better.
    if (picture && picture.version !== editor.document.version) return;
    if (picture && !this.drawn.has(editor)) this.drawn.set(editor, new Drawn(editor));
    this.drawn.get(editor)?.draw(picture?.decorations);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length > 0) this.editedAt.set(document, performance.now());
    for (const editor of vscode.window.visibleTextEditors) {
      const drawn = editor.document === document ? this.drawn.get(editor) : undefined;
      if (contentChanges.length > MOST_FOLLOWED) drawn?.forget();
      else for (const change of contentChanges) drawn?.edited(change);
    }
  }

  private describeLayers(): void {
    const { layers } = this.services.layers;
    const filtered = filterInEffect(this.settings.onlyTags, layers).size > 0;
    this.services.status.describe(
      layers.map(({ name }) => name),
      filtered,
    );
  }
}
