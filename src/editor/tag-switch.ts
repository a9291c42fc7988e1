import * as vscode from 'vscode';
import { isStoreName } from '../annotation/store/names';
import { onSettingChange, setting } from './settings';
import { DisposableStore } from '../base/disposable-store';
import { onDidSaveAs } from './ui/save-as';

const STORAGE_KEY = 'tagSwitch.v1';
const MOST_REMEMBERED = 200;
/** The languages in which annotation keys work, as in the manifest's `when` clauses. */
const TEXT_LANGUAGES = /^(?:plaintext|markdown|latex|jsonl|csv|tsv)$/;

/** Which documents show tags: the user's choice for each, or else the `autoTag` setting.
 * While a tag set of the user's own is in use, the workspace's texts show it. */
export class TagSwitch extends DisposableStore {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** Whether tags are on, by URI, oldest first. */
  private readonly choices: Map<string, boolean>;
  private automatic: string[] = [];
  private hasTagSet = false;

  constructor(private readonly storage: vscode.Memento) {
    super();
    this.choices = new Map(storage.get<[string, boolean][]>(STORAGE_KEY, []));
    const follow = () => {
      this.automatic = setting('autoTag');
      this.hasTagSet = vscode.workspace.isTrusted && setting('models').some(isStoreName);
      void vscode.commands.executeCommand('setContext', 'marginalia.hasTagSet', this.hasTagSet);
      this.changed.fire();
    };
    follow();
    this.own(
      onSettingChange(['autoTag', 'models'], follow),
      vscode.workspace.onDidGrantWorkspaceTrust(follow),
      vscode.workspace.onDidRenameFiles(({ files }) => this.follow(files)),
      onDidSaveAs((source, saved) => this.isOn(source) && this.turn(saved, true)),
      // The next untitled document gets the same name. A change of language closes nothing.
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled, isClosed }) => {
        if (isUntitled && isClosed && this.choices.delete(uri.toString())) this.save();
      }),
    );
  }

  isOn(document: vscode.TextDocument): boolean {
    return this.choices.get(document.uri.toString()) ?? this.isAutomatic(document);
  }

  turn(document: vscode.TextDocument, on: boolean): void {
    const key = document.uri.toString();
    this.choices.delete(key);
    // Tags that were asked for stay when the tag set gives way to another model.
    if (on !== this.isAutomatic(document) || on !== this.automatic.includes(document.languageId))
      this.choices.set(key, on);
    this.save();
    this.changed.fire();
  }

  private isAutomatic({ uri, languageId }: vscode.TextDocument): boolean {
    if (this.automatic.includes(languageId)) return true;
    if (!this.hasTagSet || !TEXT_LANGUAGES.test(languageId) || /\/\.[^/]*$/.test(uri.path))
      return false;
    return uri.scheme === 'vscode-notebook-cell' || !!vscode.workspace.getWorkspaceFolder(uri);
  }

  private follow(renames: vscode.FileRenameEvent['files']): void {
    for (const { oldUri, newUri } of renames) {
      const from = oldUri.toString();
      for (const [key, on] of [...this.choices]) {
        if (key !== from && !key.startsWith(`${from}/`)) continue;
        this.choices.delete(key);
        this.choices.set(newUri.toString() + key.slice(from.length), on);
      }
    }
    this.save();
    this.changed.fire();
  }

  private save(): void {
    void this.storage.update(STORAGE_KEY, [...this.choices].slice(-MOST_REMEMBERED));
  }
}
