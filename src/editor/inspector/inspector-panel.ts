import * as vscode from 'vscode';
import { hashText } from '../../features/hash';
import type {
  Choices,
  Content,
  InspectorRequest,
  InspectorView,
  Tab,
} from '../../views/inspector-messages';
import { roleGraphsOf, treeGraphOf } from '../../views/inspector/syntax-graphs';
import { isWritten } from '../../open-text/sentence-source';
import type { TaggedDocument, TokenPlace } from '../../open-text/tagged-document';
import type { RequestOptions } from '../../workers/engine';
import type { HostLayer } from '../../open-text/host-layer';
import type { Services } from '../services';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { loadPage } from '../ui/webview-page';
import { DocumentOverview } from './document-overview';
import { lacksColumns, OtherModel } from './other-model';
import { actOnSpan, actOnWords, onceActive } from './reading-actions';
import { selectIn } from '../documents/selection';
import { parsingLayerOf, treesOf } from '../../open-text/trees';
import { setting } from '../settings';
import { save, type Saveable } from './save';

const DELAY_MS = 40;
/** How far from the cursor, in characters, a sentence still counts as the one at the cursor. */
const REACH = 4;

const empty = (advice: string) => ({ kind: 'empty', advice }) as const;

/** The sentence on show, which clicks refer to. */
interface Shown extends Saveable {
  key: string;
}

/** Where the cursor is. */
interface Focus {
  document: vscode.TextDocument;
  tagged: TaggedDocument;
  layer: HostLayer;
  offset: number;
  place: TokenPlace | undefined;
}

function keyOf({ document, layer, place }: Focus): string {
  if (!place) return '';
  const { offset, tokens } = place.sentence;
  const words = hashText(tokens.map(({ text }) => text).join('\n'));
  return [document.uri.toString(), layer.modelId, offset + tokens[0]!.start, words].join(' ');
}

/** Shows the sentence at the cursor of the text editor that was last used. */
export class InspectorPanel extends DisposableStore {
  private isOpen = true;
  private isLoaded = false;
  private editor: vscode.TextEditor | undefined;
  /** The view and model that are chosen; undefined until the page has said what it was showing. */
  private choices: Choices | undefined;
  /** What a command has asked for before then. */
  private firstTab: Tab | undefined;
  private layer: HostLayer | undefined;
  private place: TokenPlace | undefined;
  private shown: Shown | undefined;
  /** The tag that "Why" argues against, for the token at an offset. */
  private rival: { offset: number | undefined; tag: string } | undefined;
  /** Stops the view in the making, once there is a newer one to make. */
  private making: AbortController | undefined;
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
      new vscode.Disposable(() => {
        this.isOpen = false;
        this.making?.abort();
      }),
    );
    void layers.load().then(() => {
      this.isLoaded = true;
      refresh();
    });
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

  showTab(tab: Tab): void {
    if (this.choices) this.choices = { ...this.choices, tab };
    else this.firstTab = tab;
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
          ...(this.firstTab && { tab: this.firstTab }),
        };
        this.firstTab = undefined;
        return this.post();
      case 'chooseRival':
        this.rival = { offset: this.place?.start, tag: request.tag };
        return this.post();
      case 'selectOffset':
        return this.select(request.offset);
      case 'turnTo':
        return this.editor && selectIn(this.editor, request.offset, request.offset);
      case 'selectWords':
      case 'correctWords':
      case 'acceptWords': {
        if (request.type === 'correctWords') await onceActive(this.panel);
        const [{ editor }, focus] = [this, this.focus()];
        if (!editor || typeof focus === 'string') return;
        return actOnWords(request, editor, focus.tagged, focus.layer);
      }
      case 'editSpan': {
        await onceActive(this.panel);
        return this.editor && actOnSpan(request, this.editor.document);
      }
      case 'selectToken':
        return this.select(this.offsetOf(request.index));
      case 'setTag':
        return this.setTag(request);
      case 'undo':
        return this.undo();
      case 'save': {
        const { tab } = this.choices ?? {};
        const picture =
          tab === 'trellis' || tab === 'tree' ? tab : tab === 'document' ? 'links' : 'marginals';
        const document = this.editor?.document;
        if (document)
          await save(
            document,
            tab === 'document' || tab === 'tree' ? undefined : shown,
            { picture, svg: request.svg },
            this.services,
          );
      }
    }
  }

  private offsetOf(index: number): number | undefined {
    const sentence = this.shown?.sent.sentence;
    const token = sentence?.tokens[index];
    return token && sentence.offset + token.start;
  }

  private select(offset: number | undefined): void {
    const { editor, layer } = this;
    if (!editor || !layer || offset === undefined) return;
    const place = this.services.documents.get(editor.document)?.tokenNear(offset, layer);
    if (place) selectIn(editor, place.start, place.end);
  }

  private async setTag({ sentenceKey, index, tag }: Extract<InspectorRequest, { type: 'setTag' }>) {
    // The text may have changed since the page was drawn, and then the click meant another word.
    const [{ shown }, focus] = [this, this.focus()];
    const offset = this.offsetOf(index);
    if (shown?.key !== sentenceKey || offset === undefined) return;
    if (typeof focus === 'string' || keyOf(focus) !== sentenceKey) return;
    this.select(offset);
    const uri = shown.document.uri.toString();
    await vscode.commands.executeCommand('marginalia.setTag', {
      uri,
      offset,
      layerId: shown.layer.id,
      tag,
      toggles: true,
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
    this.making?.abort();
    if (!this.panel.visible || choices?.tab !== 'document') this.overview.stop();
    if (!this.panel.visible || !choices) return;
    this.making = new AbortController();
    this.make(choices, this.making.signal).catch((error: unknown) => {
      this.services.messages.fail(error);
    });
  }

  private async make(choices: Choices, signal: AbortSignal): Promise<void> {
    const document = this.editor?.document;
    const all = document ? this.services.layers.of(document) : [];
    const layers = all.filter(
      ({ model }) => choices.tab === 'document' || choices.tab === 'tree' || model,
    );
    const layer = (this.layer = layers.find(({ id }) => id === choices.layerId) ?? layers[0]);
    const focus = this.focus();
    let content: Content;
    let [place, shown]: [TokenPlace?, Shown?] = [];
    if (typeof focus === 'string') content = empty(focus);
    else {
      const { tagged } = focus;
      ({ place } = focus);
      const sent = place && tagged.sent(place.sentence, focus.layer);
      shown = sent && { key: keyOf(focus), document: focus.document, layer: focus.layer, sent };
      content = await this.contentFor(choices, focus, { priority: 'visible', signal });
    }
    if (signal.aborted) return;
    [this.place, this.shown] = [place, shown];
    const view: InspectorView = {
      choices,
      layers: layers.map(({ id, name }) => ({ id, name })),
      layerId: layer?.id,
      unit: layer?.model?.info.unit ?? 'token',
      sentenceKey: shown?.key ?? '',
      cursor: place?.index ?? -1,
      cursorOffset: place?.start ?? -1,
      content,
    };
    void this.panel.webview.postMessage(view);
  }

  /** The sentence to show, or advice for the user if there is none. */
  private focus(): Focus | string {
    const { editor, layer } = this;
    const tagged = editor && this.services.documents.get(editor.document);
    if (!tagged) return 'Open a text or Markdown file beside this panel.';
    if (!layer) {
      if (this.services.layers.quietOn(editor.document).length > 0)
        return 'This text is not English. Run “Marginalia: Select Model” for a model of its language.';
      return this.isLoaded ? 'No model is in use. Run “Marginalia: Select Model”.' : 'Loading…';
    }
    const { document, selection } = editor;
    const offset = document.offsetAt(selection.start);
    if (!tagged.prepare(offset + REACH)) {
      this.update.request();
      return 'Reading the document…';
    }
    return { document, tagged, layer, offset, place: tagged.tokenNear(offset, layer, REACH) };
  }

  private async contentFor(
    choices: Choices,
    focus: Focus,
    asking: RequestOptions,
  ): Promise<Content> {
    const { tab, measure, otherId } = choices;
    const { document, tagged, layer, offset, place } = focus;
    const { engine, layers } = this.services;
    const lacking = empty(lacksColumns(layer));
    if (place && layer.model?.info.columns.length && !place.sentence.tokens[0]!.fields)
      return lacking;
    if (tab === 'document')
      return this.overview.contentAt(
        document,
        tagged,
        [layer, layers.of(document)],
        offset,
        choices.reading,
      );
    if (!place) return empty('Put the cursor in a sentence to see the probability of each tag.');
    if (tab === 'compare') return this.other.contentFor(tagged, place, [layer, otherId], asking);

    const { sentence, index } = place;
    if (tab === 'tree') {
      const [tree] = await treesOf(engine, [sentence], parsingLayerOf(layers.of(document)), asking);
      if (!tree)
        return empty(
          'No model in use finds trees. Run “Marginalia: Select Model” for en-syntax or en-roles.',
        );
      const [parsed, doubtBelow] = [[{ sentence, tree }], setting('doubtThreshold')];
      return { kind: tab, tree: treeGraphOf(parsed), roles: roleGraphsOf(parsed), doubtBelow };
    }
    const input = { ...tagged.sent(sentence, layer), index };
    switch (tab) {
      case 'trellis': {
        const trellis = await engine.ask('trellis', [layer], { ...input, measure }, asking);
        return trellis ? { kind: tab, trellis } : lacking;
      }
      case 'why': {
        const rival = this.rival?.offset === place.start ? this.rival.tag : undefined;
        const explanation = await engine.ask('why', [layer], { ...input, rival }, asking);
        return explanation ? { kind: tab, explanation } : lacking;
      }
      default: {
        const written = isWritten(sentence) ? sentence.writtenTags(layer) : undefined;
        const map = await engine.ask('heatMap', [layer], { ...input, written }, asking);
        return map ? { kind: 'marginals', map } : lacking;
      }
    }
  }
}
