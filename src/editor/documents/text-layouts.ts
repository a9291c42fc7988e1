import * as vscode from 'vscode';
import {
  choiceIn,
  choiceOf,
  type LayoutChoice,
  LAYOUTS_SETTING,
  syntaxFor,
} from '../../annotation/anchoring/project-text';
import { renamedPath } from '../../base/path-pattern';
import { SAMPLE_LENGTH, sampleOf } from '../../corpus/read';
import { textFieldsOf } from '../../corpus/text-layout';
import { type Syntax, syntaxOfLanguage } from '../../text/prose';
import { changeInFolder, onSettingChange, setting } from '../settings';
import type { TagSwitch } from '../tag-switch';
import type { Messages } from '../ui/messages';
import { DisposableStore } from '../../base/disposable-store';
import { withoutIcons } from '../ui/plain-text';
import { textOf } from './document-text';

const LANGUAGES = /^(?:plaintext|jsonl?|.*[ct]sv.*)$/;

const startOf = (document: vscode.TextDocument) => textOf(document).slice(0, SAMPLE_LENGTH + 1);

/** A file's path in its workspace folder; undefined outside the workspace. */
const pathOf = (uri: vscode.Uri) =>
  vscode.workspace.getWorkspaceFolder(uri) && vscode.workspace.asRelativePath(uri, false);

function titleOf(syntax: Syntax | undefined): string {
  if (typeof syntax !== 'object') return syntax ? 'Running text' : 'No texts found';
  if (syntax.records === 'lines') return 'One text to a line';
  return withoutIcons(`${syntax.records === 'json' ? 'Field' : 'Column'} “${syntax.field}”`);
}

/** Where each open document has its texts. The status bar says, and a click there changes it. */
export class TextLayouts extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  readonly onDidChange = this.changed.event;
  private readonly known = new WeakMap<vscode.TextDocument, Syntax | undefined>();
  /** The layouts of documents that the workspace's settings cannot name. */
  private readonly passing = new WeakMap<vscode.TextDocument, LayoutChoice | undefined>();
  /** Each folder's setting, cached because thousands of files ask for it. */
  private readonly choices = new Map<string | undefined, Record<string, unknown>>();
  private readonly item = this.own(
    vscode.window.createStatusBarItem('layout', vscode.StatusBarAlignment.Right, 99),
  );

  constructor(private readonly tagSwitch: TagSwitch) {
    super();
    Object.assign(this.item, {
      name: 'Marginalia: Text Layout',
      tooltip: 'Where Marginalia finds the texts of this file. Click to change.',
      command: 'marginalia.chooseTextLayout',
    });
    const { workspace } = vscode;
    const show = () => this.show();
    this.own(
      tagSwitch.onDidChange(show),
      vscode.window.onDidChangeActiveTextEditor(show),
      workspace.onDidOpenTextDocument(show),
      workspace.onDidCloseTextDocument((document) => this.known.delete(document)),
      workspace.onDidSaveTextDocument((document) => this.renew(document)),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // Typing keeps the layout, so that it does not flicker; pasting lines may show another.
        if (contentChanges.some(({ text }) => /\S\s*\n\s*\S/.test(text)))
          queueMicrotask(() => this.renew(document));
      }),
      workspace.onDidRenameFiles(({ files }) => this.follow(files)),
      onSettingChange([LAYOUTS_SETTING], () => {
        this.choices.clear();
        workspace.textDocuments.forEach((each) => this.renew(each));
      }),
    );
    show();
  }

  /** Where a document's prose is; undefined for a document without any. */
  syntaxOf(document: vscode.TextDocument): Syntax | undefined {
    if (!this.known.has(document))
      this.known.set(document, this.read(document, this.choiceFor(document)));
    return this.known.get(document);
  }

  /** The setting of the workspace folder that holds a file. */
  choicesIn(uri: vscode.Uri): Record<string, unknown> {
    const folder = vscode.workspace.getWorkspaceFolder(uri)?.uri;
    const choices = this.choices.get(folder?.path) ?? setting(LAYOUTS_SETTING, folder);
    this.choices.set(folder?.path, choices);
    return choices;
  }

  async choose(document: vscode.TextDocument): Promise<void> {
    const [current, detected] = [this.syntaxOf(document), this.read(document, undefined)];
    const fields = textFieldsOf(sampleOf(startOf(document)), document.uri.path);
    const items = [
      { syntax: 'text' as const, example: 'Sentences may run over the ends of lines' },
      { syntax: { records: 'lines' } as const, example: 'Queries, posts or titles' },
      ...fields,
    ].map(({ syntax, example }) => ({
      label: titleOf(syntax),
      description: detected && choiceOf(syntax) === choiceOf(detected) ? 'detected' : undefined,
      detail: withoutIcons(example.replace(/\s+/g, ' ').slice(0, 200)),
      iconPath: new vscode.ThemeIcon(
        current && choiceOf(syntax) === choiceOf(current) ? 'check' : 'blank',
      ),
      choice: choiceOf(syntax),
    }));
    const options = {
      title: 'Choose Text Layout',
      placeHolder: 'Where are the texts of this file?',
    };
    const picked = await vscode.window.showQuickPick(items, options);
    if (!picked) return;
    const folder = vscode.workspace.getWorkspaceFolder(document.uri);
    if (folder && vscode.workspace.isTrusted) {
      await changeInFolder(LAYOUTS_SETTING, folder, { [pathOf(document.uri)!]: picked.choice });
      this.passing.delete(document);
    } else this.passing.set(document, picked.choice);
    this.renew(document);
    this.tagSwitch.turn(document, true);
  }

  private choiceFor(document: vscode.TextDocument): LayoutChoice | undefined {
    return (
      this.passing.get(document) ?? choiceIn(this.choicesIn(document.uri), pathOf(document.uri))
    );
  }

  private read(
    document: vscode.TextDocument,
    choice: LayoutChoice | undefined,
  ): Syntax | undefined {
    const { languageId, uri } = document;
    const named = syntaxOfLanguage(languageId);
    if (!choice && !LANGUAGES.test(languageId)) return named;
    return syntaxFor(
      uri.path,
      startOf(document),
      choice,
      named ?? (/sv/.test(languageId) ? 'text' : 'data'),
    );
  }

  private renew(document: vscode.TextDocument): void {
    if (!this.known.has(document)) return;
    const old = JSON.stringify(this.known.get(document));
    this.known.delete(document);
    if (JSON.stringify(this.syntaxOf(document)) !== old) this.changed.fire(document);
    this.show();
  }

  /**
   * Follows renamed files. A file may move to another folder of the workspace, and its layout then
   * moves to that one's settings.
   */
  private async follow(renames: vscode.FileRenameEvent['files']): Promise<void> {
    for (const { oldUri, newUri } of renames) {
      const [source, target] = [oldUri, newUri].map(vscode.workspace.getWorkspaceFolder);
      if (!source || !target) continue;
      const moves = [[pathOf(oldUri)!, pathOf(newUri)!]] as const;
      for (const [path, choice] of Object.entries(setting(LAYOUTS_SETTING, oldUri))) {
        if (!`${path}/`.startsWith(`${pathOf(oldUri)!}/`)) continue;
        await changeInFolder(LAYOUTS_SETTING, target, { [renamedPath(path, moves)]: choice });
        await changeInFolder(LAYOUTS_SETTING, source, { [path]: undefined });
      }
    }
  }

  private show(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !this.tagSwitch.isOn(document) || !LANGUAGES.test(document.languageId))
      return this.item.hide();
    this.item.text = titleOf(this.syntaxOf(document));
    this.item.show();
  }
}

export async function chooseTextLayout(layouts: TextLayouts, messages: Messages): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document) await layouts.choose(document);
  else messages.inform('Open a text, JSON Lines or CSV file to say where its texts are.');
}
