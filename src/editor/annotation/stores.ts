import * as vscode from 'vscode';
import { knownSpellingOf, pathFrom, renamed } from '../../annotation/paths';
import type { Store } from '../../annotation/store';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store-names';
import { InputError } from '../../base/problem';
import type { Messages } from '../ui/messages';
import { Owner } from '../ui/owner';
import { Throttle } from '../ui/throttle';
import { exists } from '../ui/workspace-files';
import { StoreFile } from './store-file';
import { findStoreFolders } from './store-folder';

/** Long enough for git to have replaced a file. */
const SETTLE_MS = 150;

/** Asks for the folder under another case. Its system does not say: a Mac's disk may be either. */
async function takesAnyCase(root: vscode.Uri): Promise<boolean> {
  const other = [root.path.toUpperCase(), root.path.toLowerCase()].find(
    (path) => path !== root.path,
  );
  return other !== undefined && exists(root.with({ path: other }));
}

/** The workspace's tag sets, kept in step with the disk. There are none until it is trusted. */
export class Stores extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** The first workspace folder that holds stores, or else the first. Paths count from it, and new stores go there. */
  root: vscode.Uri | undefined;
  /** Whether its file system takes any case for a name, as those of Windows and macOS do. */
  private isCaseBlind = false;
  private watched = '';
  /** By their paths. */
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
            this.rename(this.pathOf(oldUri), this.spelledPathOf(newUri));
        });
      }),
      new vscode.Disposable(() => this.watch([])),
    );
  }

  get files(): StoreFile[] {
    return [...this.byName.values()]
      .filter(({ store, fault }) => store ?? fault)
      .sort((a, b) => a.prefix.length - b.prefix.length || a.name.localeCompare(b.name));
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

  /** How the stores name a document. Undefined on another drive or machine. */
  pathOf(uri: vscode.Uri): string | undefined {
    const path = this.spelledPathOf(uri);
    return path && this.isCaseBlind ? knownSpellingOf(path, this.files) : path;
  }

  /** The same, in the case that the URI has. */
  spelledPathOf({ scheme, authority, path }: vscode.Uri): string | undefined {
    const { root } = this;
    const isThere =
      root?.scheme === scheme && root.authority.toLowerCase() === authority.toLowerCase();
    return isThere ? pathFrom(root.path, path, this.isCaseBlind) : undefined;
  }

  uriOf(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.root!, path);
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
    const file = this.fileNamed(name + STORE_EXTENSION, this.root!);
    void file.change(store);
    return file;
  }

  /** Moves the annotations of a document, or of all in a folder. */
  rename(from: string | undefined, to: string | undefined): void {
    if (!from || !to) return;
    for (const file of this.files) {
      const entries = renamed(file.entries, from, to, this.isCaseBlind);
      if (entries) void file.change({ ...file.store!, entries });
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

  private fileNamed(name: string, root: vscode.Uri): StoreFile {
    const prefix = this.spelledPathOf(root)!.replace(/.$/, '$&/');
    const known = this.byName.get(prefix + name);
    if (known) return known;
    const file: StoreFile = new StoreFile({ root, prefix, name, first: this.root! }, () =>
      this.notice(file),
    );
    this.byName.set(prefix + name, file);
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
    const found = await findStoreFolders();
    const roots = isTrusted ? workspaceFolders.map(({ uri }) => uri) : [];
    const isThere = (uri: vscode.Uri | undefined) =>
      roots.some((each) => each.toString() === uri?.toString());
    // Once a store is open, paths go on counting from the same folder.
    const root =
      this.byName.size > 0 && isThere(this.root) ? this.root : (found[0]?.root ?? roots[0]);
    if (root?.toString() !== this.root?.toString()) {
      this.isCaseBlind = !!root && (await takesAnyCase(root));
      this.root = root;
      this.byName.clear();
      this.changed.fire();
    }
    for (const [path, file] of this.byName)
      if (!isThere(file.root) && this.byName.delete(path)) this.changed.fire();
    this.watch(roots);
    for (const each of found.filter((folder) => this.spelledPathOf(folder.root) !== undefined)) {
      for (const name of each.names) this.fileNamed(name, each.root);
    }
    await Promise.all([...this.byName.values()].map((file) => file.sync()));
  }

  private watch(roots: readonly vscode.Uri[]): void {
    if (roots.join() === this.watched) return;
    this.watched = roots.join();
    for (const watcher of this.watchers) watcher.dispose();
    // A folder that comes or goes as a whole is one event, for the folder.
    const patterns = roots.flatMap((root) =>
      [STORE_FOLDER, `${STORE_FOLDER}/*${STORE_EXTENSION}`].map(
        (pattern) => new vscode.RelativePattern(root, pattern),
      ),
    );
    this.watchers = patterns.map((pattern) => {
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      watcher.onDidChange(this.rescan.request);
      watcher.onDidCreate(this.rescan.request);
      watcher.onDidDelete(this.rescan.request);
      return watcher;
    });
  }
}
