import * as vscode from 'vscode';
import { hullOf } from '../../../base/range';
import { PREDICATE_ROLE } from '../../../corpus/sentence';
import { placeOf } from '../../../document/sentence';
import { rangeOf } from '../../documents/document-text';
import { parsingLayerOf } from '../../../open-text/trees';
import { Dropped } from '../../../workers/engine';
import type { Services } from '../../services';
import { DisposableStore } from '../../../base/disposable-store';
import { Throttle } from '../../../base/throttle';
import { parsedWordAt } from './parsed-word';

const DELAY_MS = 80;

/** Highlights a predicate's arguments while the cursor is on it. */
export class ArgumentHighlights extends DisposableStore {
  private readonly style = this.own(
    vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor('editor.wordHighlightStrongBackground'),
      border: '1px solid',
      borderColor: new vscode.ThemeColor('focusBorder'),
      borderRadius: '3px',
    }),
  );
  private lit: vscode.TextEditor | undefined;
  private asking: AbortController | undefined;

  constructor(private readonly services: Services) {
    super();
    const update = this.own(
      new Throttle(DELAY_MS, () => {
        this.update().catch((error: unknown) => {
          if (!(error instanceof Dropped)) services.messages.log.warn(String(error));
        });
      }),
    );
    this.own(
      vscode.window.onDidChangeTextEditorSelection(update.request),
      services.documents.onDidChange(update.request),
      services.layers.onDidChange(update.request),
      services.tagSwitch.onDidChange(update.request),
    );
  }

  private async update(): Promise<void> {
    this.asking?.abort();
    const { signal } = (this.asking = new AbortController());
    const editor = vscode.window.activeTextEditor ?? this.lit;
    const ranges = editor ? await this.argumentsAt(editor, signal) : [];
    const isShown = (each?: vscode.TextEditor) =>
      each && vscode.window.visibleTextEditors.includes(each);
    if (signal.aborted) return;
    if (isShown(this.lit)) this.lit!.setDecorations(this.style, []);
    this.lit = ranges.length > 0 && isShown(editor) ? editor : undefined;
    this.lit?.setDecorations(this.style, ranges);
  }

  private async argumentsAt({ document, selection }: vscode.TextEditor, signal: AbortSignal) {
    const { tagSwitch, layers, documents } = this.services;
    const layer = tagSwitch.isOn(document) ? parsingLayerOf(layers.of(document)) : undefined;
    const start = document.offsetAt(selection.start);
    if (layer?.model?.info.parses !== 'roles' || !documents.get(document)?.prepare(start))
      return [];
    const parsed = await parsedWordAt(
      this.services,
      document,
      { start, end: start },
      { priority: 'visible', signal },
    );
    if (!parsed) return [];
    const { sentence, tree, word } = parsed;
    const spans = tree.frames?.find(({ predicate }) => predicate === word)?.arguments ?? [];
    return spans
      .filter(({ type }) => type !== PREDICATE_ROLE)
      .map((span) => placeOf(sentence, hullOf(sentence.tokens.slice(span.start, span.end))))
      .map((at) => rangeOf(document, at.start, at.end));
  }
}
