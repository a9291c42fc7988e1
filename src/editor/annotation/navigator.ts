import type { ReviewQueue } from '../../suggest/queue';
import * as vscode from 'vscode';
import type { Range } from '../../base/range';
import { doubtAfter, landingOf, openWordsOf } from '../../suggest/open-words';
import type { QuotedRange } from '../../suggest/document-cache';
import { isSettled } from '../../annotation/anchoring/recut';
import { extentOf, type PlacedSentence } from '../../document/sentence';
import type { Doubt } from '../../suggest/survey';
import { rangeOf, textOf } from '../documents/document-text';
import { stretchesOf } from '../documents/pieces';
import type { HostLayer } from '../../open-text/host-layer';
import { setting } from '../settings';
import { hint } from '../ui/hint';
import { DisposableStore } from '../../base/disposable-store';
import type { Corrector } from './corrector';
import { KEYS } from './keys';
import { documentAt, fileUriOf, markdownCellsOf, notebookOf } from './notebooks';
import { requireFolder } from './preconditions';

/** Characters that are cut at a time, in looking for the next sentence. */
const STEP_LENGTH = 2048;

/** Where the spot's text stands now: where it stood, or else the nearest place. */
function find(document: vscode.TextDocument, { start, end, text }: QuotedRange): Range | undefined {
  if (textOf(document).slice(start, end) === text) return { start, end };
  const all = document.getText();
  const [nearest] = [all.lastIndexOf(text, start), all.indexOf(text, start)]
    .filter((at) => at >= 0)
    .sort((a, b) => Math.abs(a - start) - Math.abs(b - start));
  return nearest === undefined ? undefined : { start: nearest, end: nearest + text.length };
}

/** Takes the cursor to doubts and mentions. */
export class Navigator extends DisposableStore {
  private readonly highlight = this.own(
    vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
      borderColor: new vscode.ThemeColor('focusBorder'),
      borderStyle: 'solid',
      borderWidth: '0 0 1px 0',
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    }),
  );
  private lit: { editor: vscode.TextEditor; range: vscode.Range } | undefined;

  constructor(
    private readonly corrector: Corrector,
    private readonly queue: ReviewQueue,
  ) {
    super();
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [selection] }) => {
        if (this.lit?.editor === textEditor && !this.lit.range.contains(selection!)) this.unlight();
      }),
    );
  }

  /** Shows a stretch with the cursor at its start, or at `offset`. Nothing is selected, so no key replaces prose. */
  async show(document: vscode.TextDocument, { start, end }: Range, offset = start): Promise<void> {
    const { tagSwitch } = this.corrector.services;
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const shown = [activeTextEditor, ...visibleTextEditors].find((e) => e?.document === document);
    const editor = await vscode.window.showTextDocument(document, {
      viewColumn: shown?.viewColumn,
      selection: rangeOf(document, offset, offset),
    });
    if (!tagSwitch.isOn(document)) tagSwitch.turn(document, true);
    const range = rangeOf(document, start, end);
    this.unlight();
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    editor.setDecorations(this.highlight, [range]);
    this.lit = { editor, range };
  }

  /** Goes to the place that a row of the side bar stands for. */
  async goTo(place: QuotedRange | Doubt): Promise<void> {
    if ('layerId' in place) {
      this.queue.enter(place);
      if (await this.corrector.commandQueue.move(() => this.goToDoubt(place))) return;
    } else {
      const found = await this.locate(place);
      if (found) return this.show(found.document, found.at);
    }
    hint('That text has changed, or is done.');
    await this.queue.update();
  }

  /** A later doubt of the sentence at the cursor, or else the next sentence of the queue. */
  nextDoubt(): Promise<void> {
    return this.goOn(() => this.goOnInSentence());
  }

  /** Leaves the sentence at the cursor: for the next of the queue if that led here, or else the next unfinished one. */
  nextSentence(isWanted = () => true): Promise<void> {
    return this.goOn(async () => !isWanted() || (await this.goOnInFiles()));
  }

  /** Goes on in the queue unless `goNearby` has found a place. */
  private async goOn(goNearby: () => Promise<boolean>): Promise<void> {
    const { services, commandQueue } = this.corrector;
    const { queue } = this;
    const outcome = await commandQueue.move(async () => {
      await services.layers.load();
      if (await goNearby()) return 'done';
      if (!(await requireFolder(services, vscode.window.activeTextEditor?.document))) return 'done';
      return (await this.goOnInQueue()) ? 'queued' : 'none';
    });
    if (outcome === 'queued') void queue.update();
    if (outcome !== 'none') return;
    // A survey takes seconds, for which corrections do not wait.
    const progress = { location: vscode.ProgressLocation.Window, title: 'Looking for doubts' };
    await vscode.window.withProgress(progress, async () => {
      await queue.update();
      if (queue.findings?.isSample && queue.findings.queue.length === 0) await queue.update();
    });
    if (queue.failure) throw queue.failure;
    await commandQueue.move(async () => {
      if (await this.goOnInQueue()) return;
      queue.restart();
      if (!(await this.goOnInQueue())) hint('There is nothing left to review in the chosen files.');
    });
  }

  private unlight(): void {
    // An editor ends, and its highlight with it, as soon as its tab is left. Using it then is logged.
    const editor = vscode.window.visibleTextEditors.find((each) => each === this.lit?.editor);
    editor?.setDecorations(this.highlight, []);
    this.lit = undefined;
  }

  private async locate(spot: QuotedRange) {
    const { document, origin = 0 } =
      (await documentAt(this.corrector.services.workspace.uriOf(spot.document), spot.start)) ?? {};
    const at =
      document && find(document, { ...spot, start: spot.start - origin, end: spot.end - origin });
    return at && { document, at };
  }

  private atCursor() {
    const [editor, layer] = [vscode.window.activeTextEditor, this.corrector.mainLayer];
    const tagged = editor && this.corrector.services.documents.get(editor.document);
    if (!tagged || !layer) return undefined;
    const { document, selection } = editor;
    const offset = document.offsetAt(selection.end);
    return { document, layer, offset, place: tagged.tokenNear(offset, layer, 0, true) };
  }

  private async openWords(
    document: vscode.TextDocument,
    sentence: PlacedSentence,
    layer: HostLayer,
  ) {
    const tagging = await this.corrector.services.documents.get(document)!.tagging(sentence, layer);
    return openWordsOf(sentence, tagging, setting('doubtThreshold'));
  }

  /** Puts the cursor in a sentence; false if the sentence is finished. */
  private async enter(
    document: vscode.TextDocument,
    sentence: PlacedSentence,
    layer: HostLayer,
  ): Promise<boolean> {
    const word = landingOf(await this.openWords(document, sentence, layer));
    if (!word) return false;
    this.corrector.layerId = layer.id;
    await this.show(document, extentOf(sentence), word.start);
    return true;
  }

  private async goOnInSentence(): Promise<boolean> {
    const { document, layer, place } = this.atCursor() ?? {};
    if (!place || !this.corrector.services.tagSwitch.isOn(document!)) return false;
    const { sentence, index } = place;
    const next = doubtAfter(await this.openWords(document!, sentence, layer!), index);
    if (next) await this.show(document!, extentOf(sentence), next.start);
    return !!next;
  }

  private async goOnInFiles(): Promise<boolean> {
    const here = this.atCursor();
    if (!here) return false;
    const { document, layer, offset, place } = here;
    const path = this.corrector.services.workspace.pathOf(fileUriOf(document)) ?? '';
    const { start, end } = place ? extentOf(place.sentence) : { start: offset, end: offset };
    if (this.queue.leave(layer.id, { document: path, text: textOf(document).slice(start, end) }))
      return false;
    const notebook = notebookOf(document);
    const cells = notebook ? markdownCellsOf(notebook).map((cell) => cell.document) : [document];
    for (const cell of cells.slice(cells.indexOf(document))) {
      if (await this.goOnFrom(cell, cell === document ? end : 0, layer)) return true;
    }
    if (this.queue.findings?.layer?.id !== layer.id) await this.queue.update();
    const openings = this.queue.findings?.openings ?? [];
    // After the last file comes the first, and at last what was passed over in this one.
    for (const spot of [
      ...openings.filter((each) => each.document > path),
      ...openings.filter((each) => each.document <= path),
    ]) {
      const found = await this.locate(spot);
      if (found && (await this.goOnFrom(found.document, found.at.start, layer))) return true;
    }
    return false;
  }

  private async goOnFrom(
    document: vscode.TextDocument,
    from: number,
    layer: HostLayer,
  ): Promise<boolean> {
    const tagged = this.corrector.services.documents.get(document);
    for await (const { start, end } of stretchesOf(
      document,
      { start: from, end: textOf(document).length },
      STEP_LENGTH,
    )) {
      const next = tagged
        ?.sentencesIn(start, end, layer)
        .find((each) => extentOf(each).start >= from && !isSettled(each, layer.id));
      if (next) return this.enter(document, next, layer);
    }
    return false;
  }

  private goOnInQueue(): Promise<boolean> {
    return this.queue.advance((doubt) => this.goToDoubt(doubt));
  }

  /** Goes to an item of the queue; false if its sentence is gone or finished. */
  private async goToDoubt(doubt: Doubt): Promise<boolean> {
    const { corrector } = this;
    const found = await this.locate(doubt.sentence);
    const layer = corrector.layers.find(({ id }) => id === doubt.layerId);
    if (!found || !layer) return false;
    const { document, at } = found;
    if (doubt.isArc ?? doubt.suggestedBy) {
      corrector.layerId = layer.id;
      await this.show(document, at, at.start + doubt.word!.start - doubt.sentence.start);
      if (doubt.isArc)
        hint(`The head of this word is in doubt. ${KEYS.head} corrects or confirms it.`);
      return true;
    }
    const sentence = corrector.services.documents
      .get(document)
      ?.sentencesIn(at.start + 1, at.end, layer)[0];
    return !!sentence && this.enter(document, sentence, layer);
  }
}
