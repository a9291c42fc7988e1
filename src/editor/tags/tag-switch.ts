import * as vscode from 'vscode';
import { onSettingChange, setting } from '../settings';
import { Owner } from '../ui/owner';

const STORAGE_KEY = 'tagSwitch.v1';
const MOST_REMEMBERED = 200;

/** Which documents show tags: the user's choice for each, or else the `autoTag` setting. */
export class TagSwitch extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** By URI, oldest first. */
  private readonly choices: Map<string, boolean>;
  private automatic = setting('autoTag');

  constructor(private readonly storage: vscode.Memento) {
    super();
    this.choices = new Map(storage.get<[string, boolean][]>(STORAGE_KEY, []));
    this.own(
      onSettingChange(['autoTag'], () => {
        this.automatic = setting('autoTag');
        this.changed.fire();
      }),
      vscode.workspace.onDidRenameFiles(({ files }) => this.follow(files)),
      // The next untitled document gets the same name. A change of language closes nothing.
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled, isClosed }) => {
        if (isUntitled && isClosed && this.choices.delete(uri.toString())) this.save();
      }),
    );
  }

  isOn({ uri, languageId }: vscode.TextDocument): boolean {
    return this.choices.get(uri.toString()) ?? this.automatic.includes(languageId);
  }

  turn({ uri, languageId }: vscode.TextDocument, on: boolean): void {
    this.choices.delete(uri.toString());
    if (on !== this.automatic.includes(languageId)) this.choices.set(uri.toString(), on);
    this.save();
    this.changed.fire();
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
