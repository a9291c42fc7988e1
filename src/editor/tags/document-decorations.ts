import * as vscode from 'vscode';
import { Slices } from '../../base/slices';
import { keepingOrder } from '../../views/direction';
import type { LabelMode } from '../../views/label-modes';
import type { MarkOptions } from '../../views/marks';
import { linesOf } from '../documents/document-text';
import { Marking } from '../../open-text/marking';
import { readsPassages, type TaggedDocument } from '../../open-text/tagged-document';
import type { HostLayer } from '../../open-text/host-layer';
import { wrapsLines } from '../settings';
import { SentDecorations } from './sent-decorations';
import { withEdit } from '../../open-text/follow-edit';
import { type LabelChoice, Labeller } from './label-mode';
import {
  decorationsOf,
  type Label,
  type DecorationSet,
  pictureOf,
  turnedIn,
} from './decoration-set';
import { findInStages } from '../../open-text/stages';
import type { Styles } from './styles';
import { lineBeginnings, merged, stretchesFor } from '../../open-text/viewport';
import type { Range } from '../../base/range';

/** Until typing has paused for this long, only the colours of the sentence are renewed, word by word. */
const PAUSE_MS = 250;
/**
 * Marks that cross a keystroke on their way land in the wrong place, and nothing tells of it. So
 * they are sent again once typing has paused for this much longer.
 */
const RESEND_MS = 450;
/** After more changes at once, such as Replace All, everything is drawn anew. */
const MOST_FOLLOWED = 100;
/** Edits that are further apart than this wait for the pause. */
const LONGEST_RECOLOURED = 1000;

export interface DisplayOptions extends MarkOptions {
  layers: readonly HostLayer[];
  labels: LabelChoice;
}

/** What the paintings of all documents share. */
export interface DecorationContext {
  readonly styles: Styles;
  /** A new object after any change. */
  lookOf(document: vscode.TextDocument): DisplayOptions;
  /** The label mode has changed, or right-to-left text has come into view or gone. */
  labellingChanged(): void;
  /** `areFirst`: the document had no labels until now. */
  hintsChanged(areFirst?: boolean): void;
  fail(error: unknown): void;
}

interface Painted extends DecorationSet {
  version: number;
  stretches: Range[];
  /** What the picture was made for; undefined while tags are missing from it. */
  viewport: Viewport | undefined;
}

interface Viewport {
  visible: Range[];
  /** The visible stretches, with their margins. */
  stretches: Range[];
}

const sameStretches = (a: readonly Range[], b: readonly Range[]) =>
  a.length === b.length &&
  a.every(({ start, end }, i) => start === b[i]!.start && end === b[i]!.end);

/**
 * Whether an edit stays inside a word. Half a word has no tag worth showing, and its colour would
 * change with every letter.
 */
const isWithinWord = ({ text, rangeLength }: vscode.TextDocumentContentChangeEvent) =>
  rangeLength <= 1 && /^[\p{L}\p{M}\p{N}]?$/u.test(text);

/**
 * Whether to make VS Code ask for hints again. After an edit it moves them along, and soon asks by
 * itself.
 */
function hintsNeedRefresh(before: Painted | undefined, { version, hints }: Painted): boolean {
  return (
    !before ||
    before.hints.length !== hints.length ||
    before.hints.some(
      ({ text, offset }, i) =>
        text !== hints[i]!.text || (before.version === version && offset !== hints[i]!.offset),
    )
  );
}

/** The tags of one document in its editors. Old marks stay until new ones replace them. */
export class DocumentDecorations {
  private picture: Painted | undefined;
  /** The text, the pins or the look have changed since the picture was made. */
  private isOutdated = false;
  private readonly drawn = new WeakMap<vscode.TextEditor, SentDecorations>();
  private running: { stretches: Range[]; stop: AbortController; done: Promise<void> } | undefined;
  isTyping = false;
  private labeller: Labeller | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Covers the edits whose words have not been given their colours yet. */
  private uncoloured: Range | undefined;
  private isRecolouring = false;
  private readonly hintWaiters = new Set<() => void>();

  constructor(
    private readonly document: vscode.TextDocument,
    readonly tagged: TaggedDocument,
    private readonly context: DecorationContext,
  ) {}

  /** Calls back once the labels fit the text. Until then the editor moves the old ones along. */
  onceHints(take: (hints: readonly Label[]) => void): () => void {
    const answer = () => take(this.picture?.hints ?? []);
    if (this.picture && this.picture.version !== this.document.version)
      this.hintWaiters.add(answer);
    else answer();
    return () => this.hintWaiters.delete(answer);
  }

  get isTurned(): boolean {
    return !!this.picture?.isTurned;
  }

  get labelMode(): LabelMode | undefined {
    return this.labeller?.mode;
  }

  outdate(): void {
    this.isOutdated = true;
    this.stop();
  }

  edited(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const isFollowed = changes.length <= MOST_FOLLOWED;
    for (const editor of this.editors) {
      const drawn = this.drawn.get(editor);
      if (!isFollowed) drawn?.forget();
      else for (const change of changes) drawn?.edited(change);
    }
    this.uncoloured = isFollowed
      ? changes.reduce(withEdit, this.uncoloured)
      : { start: 0, end: Infinity };
    this.isTyping = true;
    this.after(PAUSE_MS, () => {
      this.isTyping = false;
      void this.paint();
      this.after(RESEND_MS, () => this.confirm());
    });
    if (this.isRecolouring || changes.every(isWithinWord)) return;
    this.recolour().catch((error: unknown) => this.context.fail(error));
  }

  /** Settles once what is visible has its tags, or a change has made them moot. */
  paint(): Promise<void> {
    if (this.isTyping) return Promise.resolve();
    const viewport = this.viewport();
    if (this.running && sameStretches(this.running.stretches, viewport.stretches)) {
      return this.running.done;
    }
    this.stop();
    if (this.covers(viewport)) {
      // An editor may be new.
      for (const editor of this.editors) this.drawnIn(editor).draw(this.picture!.decorations);
      return Promise.resolve();
    }
    const stop = new AbortController();
    const done = this.compose(viewport, stop.signal)
      .catch((error: unknown) => {
        if (stop.signal.aborted) return;
        this.context.fail(error);
        this.show(
          { decorations: new Map(), hints: [], crowded: false, isTurned: false },
          [],
          undefined,
        );
      })
      .finally(() => {
        if (this.running?.stop === stop) this.running = undefined;
      });
    this.running = { stretches: viewport.stretches, stop, done };
    return done;
  }

  /** Takes the tags off the screen. */
  dispose(): void {
    this.stop();
    clearTimeout(this.timer);
    for (const editor of this.editors) this.drawn.get(editor)?.draw(undefined);
    if (this.picture) this.context.hintsChanged();
    this.picture = this.uncoloured = undefined;
    this.answerWaiters();
  }

  private get editors(): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(({ document }) => document === this.document);
  }

  private get cursors(): number[] {
    return this.editors.map(({ selection }) => this.document.offsetAt(selection.active));
  }

  private viewport(): Viewport {
    const { document } = this;
    const visible: Range[] = [];
    const wanted: Range[] = [];
    for (const { visibleRanges, selection } of this.editors) {
      const cursor = document.offsetAt(selection.active);
      for (const { start, end } of visibleRanges) {
        const stretch = { start: document.offsetAt(start), end: document.offsetAt(end) };
        visible.push(stretch);
        wanted.push(...stretchesFor(stretch, cursor, linesOf(document)));
      }
    }
    return { visible, stretches: merged(wanted) };
  }

  private covers({ visible, stretches }: Viewport): boolean {
    const made = this.picture?.viewport;
    if (!made || this.isOutdated || !sameStretches(made.stretches, stretches)) return false;
    if (!this.labeller?.holdsFor(this.cursors)) return false;
    return !this.picture?.crowded || sameStretches(made.visible, visible);
  }

  private async compose({ visible, stretches }: Viewport, signal: AbortSignal): Promise<void> {
    const { tagged, picture } = this;
    const [look, { styles }] = [this.context.lookOf(this.document), this.context];
    const slices = new Slices();
    while (!tagged.prepare(stretches.at(-1)?.start ?? 0)) await slices.breathe();
    signal.throwIfAborted();
    // While the models load, the text can be cut, which shortens the first painting.
    if (look.layers.length === 0)
      for (const { start, end } of stretches) tagged.sentencesIn(start, end);
    const marking = new Marking(tagged, stretches, look.layers);
    const draw = (isWhole: boolean) => {
      // Labels push text out of view, so what is visible may have changed meanwhile.
      const now = { visible: this.viewport().visible, stretches };
      const [marks, { labelMode }] = [marking.marks(look), this];
      if (this.labeller?.look !== look) this.labeller = new Labeller(this.document, tagged, look);
      const isLabelled = this.labeller.choose(marks, this.cursors);
      const made = pictureOf(this.document, marks, { styles, ...now, isLabelled });
      if (labelMode !== this.labelMode) this.context.labellingChanged();
      this.show(made, stretches, isWhole ? now : undefined);
    };
    const isBlank =
      !picture?.decorations.size ||
      !picture.stretches.some((a) => stretches.some((b) => a.start < b.end && b.start < a.end));
    // Half a picture in the place of an outdated one would make tags vanish and return.
    if (this.isOutdated && !isBlank) {
      await marking.find(look.layers, { priority: 'visible', signal });
    } else {
      const [seen, drawPart] = [this.seenOf(visible), () => draw(false)];
      await findInStages(marking, { layers: look.layers, seen, isBlank, signal, drawPart });
    }
    signal.throwIfAborted();
    draw(true);
  }

  private seenOf(visible: Range[]): Range[] {
    const { document } = this;
    return wrapsLines(document)
      ? visible
      : visible.flatMap((each) => lineBeginnings(each, linesOf(document)));
  }

  private show(picture: DecorationSet, stretches: Range[], viewport: Viewport | undefined): void {
    const before = this.picture;
    this.picture = { ...picture, version: this.document.version, stretches, viewport };
    this.isOutdated = false;
    this.uncoloured = undefined;
    for (const editor of this.editors) this.drawnIn(editor).draw(picture.decorations);
    this.answerWaiters();
    if (picture.isTurned !== !!before?.isTurned) this.context.labellingChanged();
    if (hintsNeedRefresh(before, this.picture)) this.context.hintsChanged(!before?.hints.length);
  }

  /** Colours the sentences that are being typed in. Keys that come meanwhile share one request. */
  private async recolour(): Promise<void> {
    const { tagged, context } = this;
    this.isRecolouring = true;
    try {
      for (let stretch; (stretch = this.uncoloured) && this.picture;) {
        const look = context.lookOf(this.document);
        const layers = look.layers.filter((l) => l.tagSet.kind === 'words' && !readsPassages(l));
        const isSmall = stretch.end - stretch.start <= LONGEST_RECOLOURED;
        if (layers.length === 0 || !isSmall || !this.isInView(stretch)) return;
        // A full stop or a space may have parted the edit from its sentence.
        const near = { start: Math.max(0, stretch.start - 1), end: stretch.end + 1 };
        const marking = new Marking(tagged, [near], layers);
        const whole = marking.widen();
        await marking.find(layers, { priority: 'visible' });
        if (this.uncoloured !== stretch || context.lookOf(this.document) !== look) continue;
        const colours = decorationsOf(
          keepingOrder(marking.marks(look), turnedIn(this.document, [whole])),
          context.styles,
        );
        for (const editor of this.editors) this.drawn.get(editor)?.recolour(whole, colours);
        this.uncoloured = undefined;
      }
    } finally {
      this.isRecolouring = false;
    }
  }

  private isInView({ start, end }: Range): boolean {
    const { document } = this;
    const [first, last] = [document.positionAt(start).line, document.positionAt(end).line];
    // The editor tells of a new last line only after the edit that made it.
    const isThere = (range: vscode.Range) =>
      first <= range.end.line + 1 && last >= range.start.line;
    return (
      this.editors.some(({ visibleRanges }) => visibleRanges.some(isThere)) &&
      this.tagged.prepare(start)
    );
  }

  private confirm(): void {
    const { picture } = this;
    if (picture?.version !== this.document.version) {
      return this.after(RESEND_MS, () => this.confirm());
    }
    for (const editor of this.editors) this.drawn.get(editor)?.confirm(picture.decorations);
  }

  private drawnIn(editor: vscode.TextEditor): SentDecorations {
    let drawn = this.drawn.get(editor);
    if (!drawn) this.drawn.set(editor, (drawn = new SentDecorations(editor, this.context.styles)));
    return drawn;
  }

  private answerWaiters(): void {
    for (const answer of this.hintWaiters) answer();
    this.hintWaiters.clear();
  }

  private after(ms: number, act: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(act, ms);
  }

  private stop(): void {
    this.running?.stop.abort();
    this.running = undefined;
  }
}
