import * as vscode from 'vscode';
import { pathFrom } from '../../annotation/store/paths';
import type { FileSystem, StoreFolder } from '../../project/file-system';
import { diskOf } from '../disk';
import { exists, readIfThere } from '../ui/workspace-files';
import { findStoreFolders } from './store-folder';

const { fs } = vscode.workspace;

/** The workspace's files, with paths from the folder that `rootOf` gives. */
export class WorkspaceFileSystem implements FileSystem {
  constructor(
    private readonly rootOf: () => vscode.Uri | undefined,
    /** A file's path in the project; undefined on another drive or machine. */
    private readonly pathOf: (uri: vscode.Uri) => string | undefined,
  ) {}

  get isGuarded(): boolean {
    return !!diskOf(this.uriOf(''));
  }

  nameOf(path: string): string {
    return this.uriOf(path).fsPath;
  }

  async list() {
    return (await findStoreFolders()).flatMap(({ root, names }) => {
      const folder = this.folderAt(root);
      return folder ? { ...folder, names } : [];
    });
  }

  /** The folder of stores under a root. The store of a further folder counts its paths from there. */
  folderAt(root: vscode.Uri): StoreFolder | undefined {
    const prefix = this.pathOf(root)?.replace(/.$/, '$&/');
    if (!prefix) return prefix === undefined ? undefined : { prefix };
    const moved = (from: vscode.Uri, to: vscode.Uri) => (path: string) =>
      pathFrom(to.path, vscode.Uri.joinPath(from, path).path, false) ?? path;
    return {
      prefix,
      paths: { toProject: moved(root, this.uriOf('')), toStore: moved(this.uriOf(''), root) },
    };
  }

  async read(path: string, known?: Uint8Array) {
    const uri = this.uriOf(path);
    return (await diskOf(uri)?.fileHolds(uri.fsPath, known)) ? known : readIfThere(uri);
  }

  async replace(path: string, expected: Uint8Array | undefined, bytes: Uint8Array | undefined) {
    const uri = this.uriOf(path);
    const disk = diskOf(uri);
    if (disk) return disk.replaceFile(uri.fsPath, expected, bytes);
    if (!expected && (await exists(uri))) return false;
    // Virtual file systems take a file whole or not at all.
    await (bytes ? fs.writeFile(uri, bytes.slice()) : fs.delete(uri));
    return true;
  }

  shownPaths(): string[] {
    return vscode.workspace.textDocuments.flatMap(({ uri }) => this.pathOf(uri) ?? []);
  }

  async author(): Promise<string | undefined> {
    const root = this.rootOf();
    return root && diskOf(root)?.authorIn(root.fsPath);
  }

  private uriOf(path: string): vscode.Uri {
    return vscode.Uri.joinPath(this.rootOf()!, path);
  }
}
