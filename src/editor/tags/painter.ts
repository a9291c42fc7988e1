import * as vscode from 'vscode';
import { Slices } from '../../base/slices';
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
/**
 * Marks that cross a keystroke on their way land in the wrong place, and nothing tells of it. So
 * all are sent again once typing has paused for this long.
 */
const RESEND_MS = 700;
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

const editorsOf = (document: vscode.TextDocument) =>
  vscode.window.visibleTextEditors.filter((editor) => editor.document === document);

function viewportOf(document: vscode.TextDocument) {
  const visible: Stretch[] = [];
  const wanted: Stretch[] = [];
  for (const { visibleRanges, selection } of editorsOf(document)) {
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
  private readonly throttle = this.own(new Throttle(DELAY_MS, () => void this.paint()));
  private resending: ReturnType<typeof setTimeout> | undefined;
  /** One painting runs at a time, and one more may wait for it. */
  private running = Promise.resolve();
  private waiting: Promise<void> | undefined;
  /** Counts what has outdated pictures, so that one in the making can tell. */
  private changeCount = 0;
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
      this.outdate([...this.painted.keys()]);
      // The tags come first: the status item's first tooltip makes VS Code load its Markdown.
      void this.paint().finally(() => this.describeLayers());
    };
    const moved = ({ textEditor }: { textEditor: vscode.TextEditor }) => {
      if (tagSwitch.isOn(textEditor.document)) this.throttle.request();
    };
    this.own(
      tagSwitch.onDidChange(this.throttle.request),
      vscode.window.onDidChangeVisibleTextEditors(() => void this.paint()),
      vscode.window.onDidChangeTextEditorVisibleRanges(moved),
      vscode.window.onDidChangeTextEditorSelection(moved),
      vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
      documents.onDidChange((document) => this.outdate([document])),
      layers.onDidChange(restyle),
      onSettingChange(['labels', 'onlyTags', 'doubtThreshold'], restyle),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('editor.inlayHints')) restyle();
      }),
      new vscode.Disposable(() => clearTimeout(this.resending)),
    );
    this.throttle.request();
  }

  async hintsOf(document: vscode.TextDocument): Promise<readonly Label[]> {
    if (!this.services.tagSwitch.isOn(document)) return [];
    if (this.painted.get(document)?.coverage === undefined) await this.paint();
    return this.painted.get(document)?.hints ?? [];
  }

  /** In milliseconds. Edits with tags off do not count: other extensions' hints wait for ours. */
  timeSinceEdit(document: vscode.TextDocument): number {
    return performance.now() - (this.editedAt.get(document) ?? -Infinity);
  }

  /** Settles once what is visible has its tags. Long work is sliced, and lets other work run. */
  paint(): Promise<void> {
    const start = () => {
      this.waiting = undefined;
      return (this.running = this.paintVisible());
    };
    return (this.waiting ??= this.running.then(start, start));
  }

  private async paintVisible(): Promise<void> {
    const shown = new Set(vscode.window.visibleTextEditors.map(({ document }) => document));
    for (const document of this.painted.keys()) {
      if (!shown.has(document)) this.painted.delete(document);
    }
    const slices = new Slices();
    let changed = false;
    for (const document of shown) {
      const [before, { version }] = [this.painted.get(document), document];
      const picture = await this.compose(document, before, slices);
      // The edit has asked for another painting. Until then the editor moves the old marks along.
      if (document.version !== version) continue;
      if (picture) this.painted.set(document, picture);
      else this.painted.delete(document);
      for (const editor of editorsOf(document)) this.draw(editor, picture);
      changed ||= hintsNeedRefresh(before, picture);
    }
    if (changed) this.hintsChanged.fire();
  }

  private outdate(documents: readonly vscode.TextDocument[]): void {
    this.changeCount++;
    for (const document of documents) {
      const painted = this.painted.get(document);
      if (painted) painted.coverage = undefined;
    }
    this.throttle.request();
  }

  /** The document's picture: `before` if that still holds, and undefined with tags off. */
  private async compose(
    document: vscode.TextDocument,
    before: Painted | undefined,
    slices: Slices,
  ): Promise<Painted | undefined> {
    const { tagSwitch, documents, layers } = this.services;
    if (!tagSwitch.isOn(document)) return undefined;
    void layers.load();
    const tagged = documents.get(document);
    if (!tagged) return undefined;
    const { visible, stretches } = viewportOf(document);
    const coverageOf = (crowded: boolean) => JSON.stringify([stretches, crowded && visible]);
    if (before && before.coverage === coverageOf(before.crowded)) return before;
    const [{ version }, { changeCount }] = [document, this];
    while (!tagged.prepare(stretches.at(-1)?.start ?? 0)) await slices.breathe();
    if (document.version !== version) return before;
    const marks = await this.marksIn(tagged, stretches, slices);
    await slices.breathe();
    const options = { styles: this.styles, visible, labelled: this.settings.labelled };
    const picture = pictureOf(document, marks, options);
    const coverage = changeCount === this.changeCount ? coverageOf(picture.crowded) : undefined;
    return { ...picture, coverage, version };
  }

  private async marksIn(
    tagged: TaggedDocument,
    stretches: readonly Stretch[],
    slices: Slices,
  ): Promise<Mark[]> {
    const { layers } = this.services.layers;
    const only = filterInEffect(this.settings.onlyTags, layers);
    const options = { only, doubtBelow: this.settings.doubtBelow };
    try {
      return await tagged.marksIn(stretches, layers, options, slices);
    } catch (error) {
      // Every keystroke would meet the same failure.
      if (String(error) !== this.lastFailure) this.services.messages.fail(error);
      this.lastFailure = String(error);
      return [];
    }
  }

  private draw(editor: vscode.TextEditor, picture: Painted | undefined): void {
    if (picture && !this.drawn.has(editor)) this.drawn.set(editor, new Drawn(editor, this.styles));
    this.drawn.get(editor)?.draw(picture?.decorations);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0 || !this.services.tagSwitch.isOn(document)) return;
    this.editedAt.set(document, performance.now());
    for (const editor of editorsOf(document)) {
      const drawn = this.drawn.get(editor);
      if (contentChanges.length > MOST_FOLLOWED) drawn?.forget();
      else for (const change of contentChanges) drawn?.edited(change);
    }
    clearTimeout(this.resending);
    this.resending = setTimeout(() => this.resend(), RESEND_MS);
  }

  private resend(): void {
    for (const editor of vscode.window.visibleTextEditors) this.drawn.get(editor)?.forget();
    void this.paint();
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
