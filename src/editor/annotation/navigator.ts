import * as vscode from 'vscode';
import type { Stretch } from '../../annotation/entry';
import { extentOf, placeOf } from '../../annotation/recut';
import type { Doubt, Spot } from '../../annotation/survey';
import type { PlacedSentence, Tagging } from '../../views/tagged-sentence';
import { rangeOf, textOf } from '../documents/document-text';
import { setting } from '../settings';
import { Owner } from '../ui/owner';
import type { Corrector } from './corrector';
import { requireFolder } from './preconditions';
import type { Surveyor } from './surveyor';
import { hint } from './target';

/** Where the spot's text stands now: where it stood, or else the nearest place. */
function find(document: vscode.TextDocument, { start, end, text }: Spot): Stretch | undefined {
  if (textOf(document).slice(start, end) === text) return { start, end };
  const all = document.getText();
  const [nearest] = [all.lastIndexOf(text, start), all.indexOf(text, start)]
    .filter((at) => at >= 0)
    .sort((a, b) => Math.abs(a - start) - Math.abs(b - start));
  return nearest === undefined ? undefined : { start: nearest, end: nearest + text.length };
}

const keyOf = ({ layerId, sentence }: Doubt) =>
  `${layerId}\n${sentence.document}\n${sentence.text}`;

/** Takes the cursor to doubts and mentions. */
export class Navigator extends Owner {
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
  /** Sentences that were offered. One that is passed over comes again when all have had their turn. */
  private readonly visited = new Set<string>();

  constructor(
    private readonly corrector: Corrector,
    private readonly surveyor: Surveyor,
  ) {
    super();
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [selection] }) => {
        if (this.lit?.editor === textEditor && !this.lit.range.contains(selection!)) this.unlight();
      }),
    );
  }

  /** Shows a stretch with the cursor at its start, or at `offset`. Nothing is selected, so no key replaces prose. */
  async show(
    document: vscode.TextDocument,
    { start, end }: Stretch,
    offset = start,
  ): Promise<void> {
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

  /** For a row of the side bar. */
  async goTo(place: Spot | Doubt): Promise<void> {
    if ('layerId' in place) {
      if (await this.corrector.turns.move(() => this.goToDoubt(place))) return;
    } else {
      const document = await this.open(place);
      const at = document && find(document, place);
      if (at) return this.show(document, at);
    }
    hint('That text has changed, or is done.');
    await this.surveyor.update();
  }

  /** A later doubt of the sentence at the cursor, or else the next sentence of the queue. */
  async nextDoubt(): Promise<void> {
    const { services, turns } = this.corrector;
    const { surveyor } = this;
    const outcome = await turns.move(async () => {
      await services.layers.load();
      if (await this.goOnInSentence()) return 'done';
      if (!(await requireFolder(services, vscode.window.activeTextEditor?.document))) return 'done';
      return (await this.goOnInQueue()) ? 'queued' : 'none';
    });
    if (outcome === 'queued') void surveyor.update();
    if (outcome !== 'none') return;
    // A survey takes seconds, for which corrections do not wait.
    const progress = { location: vscode.ProgressLocation.Window, title: 'Looking for doubts' };
    await vscode.window.withProgress(progress, () => surveyor.update());
    if (surveyor.failure) throw surveyor.failure;
    await turns.move(async () => {
      if (await this.goOnInQueue()) return;
      this.visited.clear();
      if (!(await this.goOnInQueue())) hint('There is nothing left to review in the chosen files.');
    });
  }

  private unlight(): void {
    this.lit?.editor.setDecorations(this.highlight, []);
    this.lit = undefined;
  }

  private open({ document }: Spot): Thenable<vscode.TextDocument | undefined> {
    const uri = this.corrector.services.stores.uriOf(document);
    return vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
  }

  private async goOnInSentence(): Promise<boolean> {
    const { documents, tagSwitch } = this.corrector.services;
    const [editor, layer] = [vscode.window.activeTextEditor, this.surveyor.reviewed];
    if (!editor || !layer || !tagSwitch.isOn(editor.document)) return false;
    const { document, selection } = editor;
    const tagged = documents.get(document);
    const place = tagged?.tokenNear(document.offsetAt(selection.active), layer);
    if (!tagged || !place) return false;
    const { sentence, index } = place;
    const words = openWords(sentence, await tagged.tagging(sentence, layer));
    const next = words.find((word) => word.index > index && word.isDoubt);
    if (next) await this.show(document, extentOf(sentence), next.start);
    return !!next;
  }

  private async goOnInQueue(): Promise<boolean> {
    const { findings, reviewed } = this.surveyor;
    for (const doubt of findings?.layer?.id === reviewed?.id ? (findings?.queue ?? []) : []) {
      if (!this.visited.has(keyOf(doubt)) && (await this.goToDoubt(doubt))) return true;
    }
    return false;
  }

  /** False if the sentence is gone or done. */
  private async goToDoubt(doubt: Doubt): Promise<boolean> {
    const { corrector } = this;
    this.visited.add(keyOf(doubt));
    const document = await this.open(doubt.sentence);
    const at = document && find(document, doubt.sentence);
    const layer = corrector.layers.find(({ id }) => id === doubt.layerId);
    if (!at || !layer) return false;
    const tagged = corrector.services.documents.get(document);
    const sentence = tagged?.sentencesIn(at.start + 1, at.end, layer)[0];
    const words = sentence ? openWords(sentence, await tagged.tagging(sentence, layer)) : [];
    const word = words.find(({ isDoubt }) => isDoubt) ?? words.toSorted((a, b) => a.p - b.p)[0];
    if (!sentence || !word) return false;
    corrector.layerId = layer.id;
    await this.show(document, extentOf(sentence), word.start);
    return true;
  }
}

/** The words without a confirmed tag. */
function openWords(sentence: PlacedSentence, { pins, confidence }: Tagging) {
  const threshold = setting('doubtThreshold');
  return sentence.tokens.flatMap((token, index) => {
    const p = confidence?.[index] ?? 1;
    const { start } = placeOf(sentence, token);
    return token.hidden || pins?.[index] ? [] : { index, start, p, isDoubt: p < threshold };
  });
}
