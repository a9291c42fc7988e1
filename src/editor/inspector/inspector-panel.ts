import * as vscode from 'vscode';
import { heatMapOf } from '../../views/heat-map';
import type { InspectorRequest, InspectorView } from '../../views/inspector-messages';
import { analyse, type Layer, type PlacedSentence } from '../../views/tagged-sentence';
import { rangeOf } from '../documents/document-text';
import type { Services } from '../services';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { loadPage } from '../ui/webview-page';

const DELAY_MS = 40;
/** How far from the cursor, in characters, a sentence still counts as the one at the cursor. */
const REACH = 4;

const empty = (advice: string) => ({ kind: 'empty', advice }) as const;

/** Shows the sentence at the cursor of the text editor that was last used. */
export class InspectorPanel extends Owner {
  private editor: vscode.TextEditor | undefined;
  private layerId: string | undefined;
  /** The sentence on show, which clicks refer to. */
  private sentence: PlacedSentence | undefined;
  private readonly update = this.own(new Throttle(DELAY_MS, () => this.post()));

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
  ) {
    super();
    const { context, documents, layers } = services;
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, 'media/icon.png');
    loadPage(panel.webview, context.extensionUri, 'inspector');
    this.own(
      panel.webview.onDidReceiveMessage((request: InspectorRequest) => this.answer(request)),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.editor) this.update.request();
      }),
      documents.onDidChange(this.update.request),
      layers.onDidChange(this.update.request),
    );
    void layers.load();
    this.follow();
  }

  /** Follows the first that is still open of: `preferred`, the active editor, the one so far, any. */
  follow(preferred?: vscode.TextEditor): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    this.editor = [preferred, activeTextEditor, this.editor, ...visibleTextEditors].find(
      (editor) => editor?.viewColumn !== undefined && visibleTextEditors.includes(editor),
    );
    this.update.request();
  }

  private answer(request: InspectorRequest): void {
    if (request.type === 'selectToken') return this.selectToken(request.index);
    this.layerId = request.layerId ?? this.layerId;
    this.update.request();
  }

  private selectToken(index: number): void {
    const { editor, sentence } = this;
    const token = sentence?.tokens[index];
    if (!editor || !token) return;
    const range = rangeOf(
      editor.document,
      sentence.offset + token.start,
      sentence.offset + token.end,
    );
    editor.selection = new vscode.Selection(range.start, range.end);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private post(): void {
    if (!this.panel.visible) return;
    const layers = this.services.layers.layers.filter(({ model }) => model);
    const layer = layers.find(({ id }) => id === this.layerId) ?? layers[0];
    const view: InspectorView = {
      layers: layers.map(({ id, name }) => ({ id, name })),
      layerId: layer?.id,
      content: this.contentFor(layer),
    };
    void this.panel.webview.postMessage(view);
  }

  private contentFor(layer: Layer | undefined): InspectorView['content'] {
    this.sentence = undefined;
    const tagged = this.editor && this.services.documents.get(this.editor.document);
    if (!this.editor || !tagged) return empty('Open a text or Markdown file beside this panel.');
    if (!layer) return empty('No model is in use. Run “Marginalia: Select Model”.');
    const offset = this.editor.document.offsetAt(this.editor.selection.start);
    const place = tagged.tokenNear(offset, layer, REACH);
    if (!place) return empty('Put the cursor in a sentence to see the probability of each tag.');
    const analysis = analyse(place.sentence, layer);
    if (!analysis) return empty(`${layer.name} reads columns that this document does not have.`);
    this.sentence = place.sentence;
    const map = heatMapOf(place.sentence, layer, analysis, place.index);
    return { kind: 'sentence', map, cursor: place.index };
  }
}
