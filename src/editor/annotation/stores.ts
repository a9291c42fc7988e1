import * as vscode from 'vscode';
import type { Ids } from '../../annotation/entry';
import type { Store } from '../../annotation/store';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store-names';
import { InputError } from '../../base/problem';
import type { Messages } from '../ui/messages';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { StoreFile } from './store-file';
import { findStoreFolder, isWithin, pathFrom } from './store-folder';

/** Long enough for git to have replaced a file. */
const SETTLE_MS = 150;

/** The workspace's tag sets, kept in step with the disk. There are none until it is trusted. */
export class Stores extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** The workspace folder that holds the store, or will. */
  root: vscode.Uri | undefined;
  private readonly byName = new Map<string, StoreFile>();
  private readonly reported = new WeakMap<StoreFile, string | undefined>();
  private loading: Promise<void> | undefined;
  private watchers: vscode.Disposable[] = [];
  private readonly rescan = this.own(new Throttle(SETTLE_MS, () => void this.reload()));

  constructor(private readonly messages: Messages) {
    super();
    this.own(
      vscode.workspace.onDidGrantWorkspaceTrust(this.rescan.request),
      vscode.workspace.onDidChangeWorkspaceFolders(this.rescan.request),
      // File events can be missed, on network drives above all.
      vscode.window.onDidChangeWindowState(({ focused }) => focused && this.rescan.request()),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        void this.load().then(() => {
          for (const { oldUri, newUri } of files)
            this.rename(this.pathOf(oldUri), this.pathOf(newUri));
        });
      }),
      new vscode.Disposable(() => this.watch(undefined)),
    );
  }

  get files(): StoreFile[] {
    return [...this.byName.values()]
      .filter(({ store, fault }) => store ?? fault)
      .sort((a, b) => a.name.localeCompare(b.name));
  }

  load(): Promise<void> {
    return (this.loading ??= this.scan());
  }

  reload(): Promise<void> {
    return (this.loading = this.load().then(() => this.scan()));
  }

  /** Settles once all changes so far are on disk, or have failed. */
  async written(): Promise<void> {
    await Promise.all([...this.byName.values()].map((file) => file.written));
  }

  fileOf(layerId: string): StoreFile | undefined {
    return this.files.find((file) => file.layerId === layerId);
  }

  /** How the store names a document. */
  pathOf(uri: vscode.Uri): string | undefined {
    return this.root && pathFrom(this.root, uri);
  }

  uriOf(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.root!, path);
  }

  /** The ids that a new entry must not have. */
  ids(): Ids {
    const [added, { files }] = [new Set<string>(), this];
    const has = (id: string) =>
      added.has(id) || files.some(({ entries }) => entries.some((entry) => entry.id === id));
    return { has, add: (id) => added.add(id) };
  }

  /** Whatever its case, since not every file system tells cases apart. */
  isTaken(name: string): boolean {
    return [...this.byName.values()].some(
      (file) => (file.exists || file.store) && file.name.toLowerCase() === name.toLowerCase(),
    );
  }

  /** The file of a model's corrections, which is made if there is none. */
  fileForModel(name: string, store: Store & { model: string }): StoreFile {
    const known = this.fileOf(store.model);
    if (known) return known;
    // An unreadable file of this name is most likely the model's.
    const unread = this.byName.get(name + STORE_EXTENSION);
    if (unread?.fault && !unread.store) return unread;
    let free = name;
    for (let count = 2; this.isTaken(free); count++) free = `${name}-${count}`;
    return this.create(free, store);
  }

  create(name: string, store: Store): StoreFile {
    const file = this.fileNamed(name + STORE_EXTENSION);
    void file.change(store);
    return file;
  }

  /** Moves the annotations of a document, or of all in a folder. */
  rename(from: string | undefined, to: string | undefined): void {
    if (!from || !to) return;
    for (const file of this.files) {
      if (!file.entries.some(({ document }) => isWithin(document, from))) continue;
      const entries = file.entries.map((entry) =>
        isWithin(entry.document, from)
          ? { ...entry, document: to + entry.document.slice(from.length) }
          : entry,
      );
      void file.change({ ...file.store!, entries });
    }
  }

  /** What to tell a user whose change this file cannot take. */
  static refusalOf({ fault, isWithholding }: StoreFile): InputError | undefined {
    const advice = isWithholding
      ? 'Your last change is not saved, and is hidden until it is. Mend that, and keep this window open.'
      : 'Marginalia leaves the file alone until that is mended.';
    if (!fault?.problem) return fault && new InputError(`${fault.message}. ${advice}`);
    return new InputError({ ...fault.problem, cause: `${fault.problem.cause}. ${advice}` });
  }

  private fileNamed(name: string): StoreFile {
    const known = this.byName.get(name);
    if (known) return known;
    const uri = vscode.Uri.joinPath(this.root!, STORE_FOLDER, name);
    const file: StoreFile = new StoreFile(uri, () => this.notice(file));
    this.byName.set(name, file);
    return file;
  }

  private notice(file: StoreFile): void {
    const message = file.fault?.message;
    if (message && message !== this.reported.get(file))
      this.messages.fail(
        Stores.refusalOf(file),
        file.isWithholding ? { 'Try Again': () => this.retry(file) } : {},
      );
    this.reported.set(file, message);
    this.changed.fire();
  }

  private async retry(file: StoreFile): Promise<void> {
    this.reported.delete(file);
    await file.sync();
    this.notice(file);
  }

  private async scan(): Promise<void> {
    const { isTrusted, workspaceFolders = [] } = vscode.workspace;
    const found = await findStoreFolder();
    const root = found?.root ?? (isTrusted ? workspaceFolders[0]?.uri : undefined);
    if (root?.toString() !== this.root?.toString()) {
      this.root = root;
      this.byName.clear();
      this.watch(root);
      this.changed.fire();
    }
    for (const name of found?.names ?? []) this.fileNamed(name);
    await Promise.all([...this.byName.values()].map((file) => file.sync()));
  }

  private watch(root: vscode.Uri | undefined): void {
    for (const watcher of this.watchers) watcher.dispose();
    // A folder that comes or goes as a whole is one event, for the folder.
    const patterns = root ? [STORE_FOLDER, `${STORE_FOLDER}/*${STORE_EXTENSION}`] : [];
    this.watchers = patterns.map((pattern) => {
      const watcher = vscode.workspace.createFileSystemWatcher(
        new vscode.RelativePattern(root!, pattern),
      );
      watcher.onDidChange(this.rescan.request);
      watcher.onDidCreate(this.rescan.request);
      watcher.onDidDelete(this.rescan.request);
      return watcher;
    });
  }
}
