import * as vscode from 'vscode';
import { FORMAT_1_EXTENSION, STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store/names';
import { pathFrom } from '../../annotation/store/paths';
import { memoryPathOf, nameInMemory } from '../../project/memory';
import { Project } from '../../project/project';
import type { TagSet } from '../../project/tag-set';
import { diskOf } from '../disk';
import type { Messages } from '../ui/messages';
import { DisposableStore } from '../../base/disposable-store';
import { Throttle } from '../../base/throttle';
import { exists } from '../ui/workspace-files';
import { WorkspaceFileSystem } from './file-system';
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

/** Ties the project to the editor's folders: it names their files, and watches them. Nothing is read until they are trusted. */
export class Workspace extends DisposableStore {
  /** The first workspace folder that holds stores, or else the first. Paths count from it, and new stores go there. */
  root: vscode.Uri | undefined;
  private readonly files = new WorkspaceFileSystem(
    () => this.root,
    (uri) => this.spelledPathOf(uri),
  );
  readonly project = new Project(this.files);
  private watched = '';
  private readonly reported = new WeakMap<TagSet, string | undefined>();
  private loading: Promise<void> | undefined;
  private watchers: vscode.Disposable[] = [];
  private readonly rescan = this.own(new Throttle(SETTLE_MS, () => void this.reload()));

  constructor(private readonly messages: Messages) {
    super();
    this.own(
      this.project.onDidChange(({ tagSet }) => this.report(tagSet)),
      vscode.workspace.onDidGrantWorkspaceTrust(this.rescan.request),
      vscode.workspace.onDidChangeWorkspaceFolders(this.rescan.request),
      // File events can be missed, on network drives above all.
      vscode.window.onDidChangeWindowState(({ focused }) => focused && this.rescan.request()),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        void this.load().then(() => {
          for (const { oldUri, newUri } of files) {
            const [from, to] = [this.pathOf(oldUri), this.spelledPathOf(newUri)];
            if (from && to) this.project.rename(from, to);
          }
        });
      }),
      new vscode.Disposable(() => this.watch([])),
    );
  }

  load(): Promise<void> {
    return (this.loading ??= this.scan());
  }

  /** Settles like `load`, or as soon as enough has been read. */
  async loadUntil(isEnough: () => boolean): Promise<void> {
    let listener: { dispose(): void } | undefined;
    const enough = new Promise<void>((resolve) => {
      if (isEnough()) resolve();
      listener = this.project.onDidChange(() => isEnough() && resolve());
    });
    await Promise.race([this.load(), enough]).finally(() => listener?.dispose());
  }

  reload(): Promise<void> {
    return (this.loading = this.load().then(() => this.scan()));
  }

  /** How the project names a document. Undefined on another drive or machine. */
  pathOf(uri: vscode.Uri): string | undefined {
    const path = this.spelledPathOf(uri);
    return path && this.project.spellingOf(path);
  }

  /** A file's path in the project, in the letter case that the URI has. */
  spelledPathOf({ scheme, authority, path }: vscode.Uri): string | undefined {
    const { root } = this;
    const isThere =
      root?.scheme === scheme && root.authority.toLowerCase() === authority.toLowerCase();
    return isThere ? pathFrom(root.path, path, this.project.isCaseBlind) : undefined;
  }

  /** Whether a store can hold the document's annotations. */
  holds(uri: vscode.Uri): boolean {
    return !!vscode.workspace.getWorkspaceFolder(uri) && !!this.pathOf(uri);
  }

  /** Where a document's annotations are: under its path, or in memory. */
  annotatedPathOf(uri: vscode.Uri): string {
    const inMemory = memoryPathOf(uri.toString());
    return this.project.has(inMemory) ? inMemory : (this.pathOf(uri) ?? inMemory);
  }

  uriOf(path: string): vscode.Uri {
    const name = nameInMemory(path);
    return name ? vscode.Uri.parse(name) : vscode.Uri.joinPath(this.root!, path);
  }

  private report(tagSet: TagSet): void {
    const message = tagSet.fault?.message;
    if (message && message !== this.reported.get(tagSet))
      this.messages.fail(
        tagSet.refusal,
        tagSet.isWithholding ? { 'Try Again': () => this.retry(tagSet) } : {},
      );
    this.reported.set(tagSet, message);
  }

  private async retry(tagSet: TagSet): Promise<void> {
    this.reported.delete(tagSet);
    await tagSet.sync();
    this.report(tagSet);
  }

  private async scan(): Promise<void> {
    const { project } = this;
    const { isTrusted, workspaceFolders = [] } = vscode.workspace;
    const roots = isTrusted ? workspaceFolders.map(({ uri }) => uri) : [];
    const isThere = roots.some((each) => each.toString() === this.root?.toString());
    // Once a store is open, paths go on counting from the same folder.
    const root =
      project.tagSets.length > 0 && isThere
        ? this.root
        : ((await findStoreFolders())[0]?.root ?? roots[0]);
    if (root?.toString() !== this.root?.toString()) {
      project.isCaseBlind = !!root && (await takesAnyCase(root));
      project.keepOnly(() => false);
      this.root = root;
      if (root) void diskOf(root)?.removeLeftovers(this.uriOf(STORE_FOLDER).fsPath);
    }
    const prefixes = roots.map((each) => this.files.folderAt(each)?.prefix);
    project.keepOnly(({ prefix }) => prefixes.includes(prefix));
    this.watch(roots);
    if (root) await project.reload();
  }

  private watch(roots: readonly vscode.Uri[]): void {
    if (roots.join() === this.watched) return;
    this.watched = roots.join();
    for (const watcher of this.watchers) watcher.dispose();
    // A folder that comes or goes as a whole is one event, for the folder.
    const patterns = roots.flatMap((root) =>
      [STORE_FOLDER, `${STORE_FOLDER}/*{${STORE_EXTENSION},${FORMAT_1_EXTENSION}}`].map(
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
