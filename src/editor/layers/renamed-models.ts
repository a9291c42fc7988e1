import * as vscode from 'vscode';
import { exists } from '../ui/workspace-files';
import { findWorkspaceModels, modelUriOf } from './model-files';

const STORAGE_KEY = 'modelStamps.v1';
const MOST_REMEMBERED = 100;

/** Renaming a file keeps its size and its time of change. */
const stampOf = (uri: vscode.Uri) =>
  vscode.workspace.fs.stat(uri).then(
    ({ size, mtime }) => `${size} ${mtime}`,
    () => undefined,
  );

/** Finds a model file again that was renamed behind the editor's back, as by `git mv`. */
export class RenamedModels {
  /** What each model's file looked like, by model id, oldest first. */
  private readonly stamps: Map<string, string>;

  constructor(private readonly context: vscode.ExtensionContext) {
    this.stamps = new Map(context.workspaceState.get<[string, string][]>(STORAGE_KEY, []));
  }

  async note(id: string): Promise<void> {
    const stamp = await stampOf(this.uriOf(id));
    if (!stamp || stamp === this.stamps.get(id)) return;
    this.stamps.delete(id);
    this.stamps.set(id, stamp);
    await this.context.workspaceState.update(STORAGE_KEY, [...this.stamps].slice(-MOST_REMEMBERED));
  }

  /**
   * Where a model's file has gone, if it is missing and exactly one file in the workspace looks the
   * same.
   */
  async renameOf(id: string): Promise<{ oldUri: vscode.Uri; newUri: vscode.Uri } | undefined> {
    const [oldUri, stamp] = [this.uriOf(id), this.stamps.get(id)];
    if (!stamp || (await exists(oldUri))) return undefined;
    const uris = (await findWorkspaceModels()).map((other) => this.uriOf(other));
    const stamps = await Promise.all(uris.map(stampOf));
    const [newUri, rival] = uris.filter((_, at) => stamps[at] === stamp);
    return newUri && !rival ? { oldUri, newUri } : undefined;
  }

  private uriOf(id: string): vscode.Uri {
    return modelUriOf(id, this.context.extensionUri);
  }
}
