import * as vscode from 'vscode';
import { hashText } from '../../features/hash';
import { heatMapOf } from '../../views/heat-map';
import type {
  Choices,
  Content,
  InspectorRequest,
  InspectorView,
} from '../../views/inspector-messages';
import { explain } from '../../views/inspector/explanation';
import { trellisViewOf } from '../../views/inspector/trellis-view';
import { analyse, type Layer } from '../../views/tagged-sentence';
import { rangeOf } from '../documents/document-text';
import { isWritten } from '../documents/sentence-source';
import type { TokenPlace } from '../documents/tagged-document';
import type { Services } from '../services';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { loadPage } from '../ui/webview-page';
import { DocumentOverview } from './document-overview';
import { OtherModel } from './other-model';
import { save, type Saveable } from './save';

const DELAY_MS = 40;
/** How far from the cursor, in characters, a sentence still counts as the one at the cursor. */
const REACH = 4;

const empty = (advice: string) => ({ kind: 'empty', advice }) as const;

/** The sentence on show, which clicks refer to. */
interface Shown extends Saveable {
  key: string;
  layer: Layer;
}

/** Shows the sentence at the cursor of the text editor that was last used. */
export class InspectorPanel extends Owner {
  private isOpen = true;
  private editor: vscode.TextEditor | undefined;
  /** Undefined until the page has said what it was showing. */
  private choices: Choices | undefined;
  private layer: Layer | undefined;
  private place: TokenPlace | undefined;
  private shown: Shown | undefined;
  /** The tag that "Why" argues against, for the token at an offset. */
  private rival: { offset: number | undefined; tag: string } | undefined;
  private readonly update = this.own(new Throttle(DELAY_MS, () => this.post()));
  private readonly overview: DocumentOverview;
  private readonly other: OtherModel;

  constructor(
    readonly panel: vscode.WebviewPanel,
    private readonly services: Services,
  ) {
    super();
    const { context, documents, layers, messages } = services;
    const refresh = () => this.isOpen && this.update.request();
    this.overview = this.own(new DocumentOverview(services, refresh));
    this.other = this.own(new OtherModel(services, refresh));
    panel.iconPath = vscode.Uri.joinPath(context.extensionUri, 'media/icon.png');
    loadPage(panel.webview, context.extensionUri, 'inspector');
    this.own(
      panel.webview.onDidReceiveMessage((request: InspectorRequest) => {
        this.answer(request).catch((error: unknown) => messages.fail(error));
      }),
      panel.onDidChangeViewState(this.update.request),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.editor) this.update.request();
      }),
      documents.onDidChange((document) => {
        if (document === this.editor?.document) this.update.request();
      }),
      layers.onDidChange(this.update.request),
      new vscode.Disposable(() => (this.isOpen = false)),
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

  private async answer(request: InspectorRequest): Promise<void> {
    const { shown } = this;
    switch (request.type) {
      case 'choose':
        this.choices = {
          tab: 'marginals',
          measure: 'marginal',
          ...this.choices,
          ...request.choices,
        };
        return this.post();
      case 'chooseRival':
        this.rival = { offset: this.place?.start, tag: request.tag };
        return this.post();
      case 'selectOffset':
        return this.select(request.offset);
      case 'selectToken':
        return this.select(this.offsetOf(request.index));
      case 'setTag':
        return this.setTag(request);
      case 'undo':
        return this.undo();
      case 'save': {
        const picture = this.choices?.tab === 'trellis' ? 'trellis' : 'marginals';
        if (shown) await save(shown, { picture, svg: request.svg }, this.services.messages);
      }
    }
  }

  private offsetOf(index: number): number | undefined {
    const sentence = this.shown?.sentence;
    const token = sentence?.tokens[index];
    return token && sentence.offset + token.start;
  }

  private select(offset: number | undefined): void {
    const { editor, layer } = this;
    if (!editor || !layer || offset === undefined) return;
    const place = this.services.documents.get(editor.document)?.tokenNear(offset, layer);
    if (!place) return;
    const range = rangeOf(editor.document, place.start, place.end);
    editor.selection = new vscode.Selection(range.start, range.end);
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async setTag({ sentenceKey, index, tag }: Extract<InspectorRequest, { type: 'setTag' }>) {
    // The text may have changed since the page was drawn, and then the click meant another word.
    this.post();
    const { shown } = this;
    const offset = this.offsetOf(index);
    if (shown?.key !== sentenceKey || offset === undefined) return;
    this.select(offset);
    const uri = shown.document.uri.toString();
    await vscode.commands.executeCommand('marginalia.setTag', {
      uri,
      offset,
      layerId: shown.layer.id,
      tag,
    });
  }

  private async undo(): Promise<void> {
    if (!this.editor) return;
    // The command shows the text in the active group, which must not be this panel's.
    await vscode.window.showTextDocument(this.editor.document, this.editor.viewColumn);
    await vscode.commands.executeCommand('marginalia.undoAnnotation');
    this.panel.reveal();
  }

  private post(): void {
    const { choices } = this;
    if (!this.panel.visible || choices?.tab !== 'document') this.overview.stop();
    if (!this.panel.visible || !choices) return;
    const layers = this.services.layers.layers.filter(({ model }) => model);
    this.layer = layers.find(({ id }) => id === choices.layerId) ?? layers[0];
    const content = this.contentFor(choices);
    const view: InspectorView = {
      choices,
      layers: layers.map(({ id, name }) => ({ id, name })),
      layerId: this.layer?.id,
      unit: this.layer?.model?.info.unit ?? 'token',
      sentenceKey: this.shown?.key ?? '',
      cursor: this.place?.index ?? -1,
      cursorOffset: this.place?.start ?? -1,
      content,
    };
    void this.panel.webview.postMessage(view);
  }

  private contentFor({ tab, measure, otherId }: Choices): Content {
    const { editor, layer } = this;
    this.shown = this.place = undefined;
    const tagged = editor && this.services.documents.get(editor.document);
    if (!tagged) return empty('Open a text or Markdown file beside this panel.');
    if (!layer) return empty('No model is in use. Run “Marginalia: Select Model”.');
    const { document, selection } = editor;
    const offset = document.offsetAt(selection.start);
    if (!tagged.prepare(offset + REACH)) {
      this.update.request();
      return empty('Reading the document…');
    }
    const place = (this.place = tagged.tokenNear(offset, layer, REACH));
    const analysis = place && analyse(place.sentence, layer);
    if (place && !analysis)
      return empty(`${layer.name} reads columns that this document does not have.`);
    if (tab === 'document') return this.overview.contentAt(document, tagged, layer, offset);
    if (!analysis) return empty('Put the cursor in a sentence to see the probability of each tag.');

    const { sentence, index: cursor } = place;
    const words = hashText(sentence.tokens.map(({ text }) => text).join('\n'));
    const key = [
      document.uri.toString(),
      layer.id,
      sentence.offset + sentence.tokens[0]!.start,
      words,
    ].join(' ');
    this.shown = { key, document, sentence, layer, analysis };
    switch (tab) {
      case 'trellis':
        return {
          kind: tab,
          trellis: trellisViewOf(sentence, layer, analysis, { cursor, measure }),
        };
      case 'why': {
        const rival = this.rival?.offset === place.start ? this.rival.tag : undefined;
        return { kind: tab, explanation: explain(sentence, layer, analysis, cursor, rival) };
      }
      case 'compare':
        return this.other.contentFor(sentence, layer, cursor, otherId);
      default: {
        const written = isWritten(sentence) ? sentence.writtenTags(layer) : undefined;
        return { kind: 'marginals', map: heatMapOf(sentence, layer, analysis, cursor, written) };
      }
    }
  }
}
