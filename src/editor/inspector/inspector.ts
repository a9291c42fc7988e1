import * as vscode from 'vscode';
import type { Tab } from '../../views/inspector-messages';
import type { Services } from '../services';
import type { HoverLinks } from '../tags/hover';
import { InspectorPanel } from './inspector-panel';

export const INSPECTOR_TYPE = 'marginalia.inspector';

interface Place {
  uri: string;
  offset: number;
}

const isPlace = (value: unknown): value is Place =>
  typeof value === 'object' && value !== null && 'uri' in value && 'offset' in value;

export const marginalsLink: HoverLinks = ({ document, places }) => {
  const place: Place = { uri: document.uri.toString(), offset: places[0]!.place.start };
  return [{ title: 'Show Marginals', command: 'marginalia.showMarginals', args: [place] }];
};

/** Keeps at most one inspector panel open. */
export class Inspector {
  private current: InspectorPanel | undefined;

  constructor(private readonly services: Services) {}

  /** Opens the panel beside the text. A hover's link passes the `place` to move the cursor to. */
  show(tab: Tab, place?: unknown): void {
    const editor = isPlace(place) ? moveCursorTo(place) : undefined;
    if (this.current) {
      this.current.panel.reveal(undefined, true);
    } else {
      const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(INSPECTOR_TYPE, 'Marginals', beside));
    }
    this.current?.showTab(tab);
    this.current?.follow(editor);
  }

  /** Takes charge of a new panel, or of one that VS Code has brought back after a reload. */
  adopt(panel: vscode.WebviewPanel): void {
    this.current?.panel.dispose();
    const adopted = new InspectorPanel(panel, this.services);
    this.current = adopted;
    panel.onDidDispose(() => {
      adopted.dispose();
      if (this.current === adopted) this.current = undefined;
    });
  }

  dispose(): void {
    this.current?.dispose();
  }
}

function moveCursorTo({ uri, offset }: Place): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find(
    (each) => each?.document.uri.toString() === uri,
  );
  if (!editor) return undefined;
  const position = editor.document.positionAt(offset);
  editor.selection = new vscode.Selection(position, position);
  return editor;
}
