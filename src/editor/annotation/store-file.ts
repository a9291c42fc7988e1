import * as vscode from 'vscode';
import type { Entry } from '../../annotation/entry';
import { mergeStores } from '../../annotation/merge';
import { formatStore, isStoreText, parseStore, type Store } from '../../annotation/store-format';
import { InputError } from '../../base/problem';
import { baseName, folderOf } from '../ui/workspace-files';
import { STORE_EXTENSION, STORE_FOLDER } from './store-folder';

const { fs } = vscode.workspace;

/** Undefined if there is no such file. */
async function readText(uri: vscode.Uri): Promise<string | undefined> {
  let bytes: Uint8Array;
  try {
    bytes = await fs.readFile(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
  const text = await vscode.workspace.decode(bytes, { encoding: 'utf8' });
  try {
    // The editor honours a byte-order mark, but would guess its way past bytes that are not UTF-8.
    if (text.includes('\ufffd')) new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (!isStoreText(text)) return text;
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new InputError({ file: uri.fsPath, line, column: 1, cause: 'this is not UTF-8' });
  }
  return text;
}

/**
 * One tag set's file. What is in memory is the disk's version plus this window's changes, and each
 * write first merges what others have done. A file that cannot be read is never written.
 */
export class StoreFile {
  /** Undefined if the file is not there, is somebody else's, or has never been readable. */
  store: Store | undefined;
  fault: InputError | undefined;
  /** Whether a file has this name, ours or not. */
  exists = false;
  private disk: { text: string; store: Store } | undefined;
  private isUnsaved = false;
  private work = Promise.resolve();

  constructor(
    readonly uri: vscode.Uri,
    private readonly onChange: (file: StoreFile) => void,
  ) {}

  get name(): string {
    return baseName(this.uri).slice(0, -STORE_EXTENSION.length);
  }

  get layerId(): string {
    return this.store?.model ?? `${STORE_FOLDER}/${baseName(this.uri)}`;
  }

  get entries(): readonly Entry[] {
    return this.store?.entries ?? [];
  }

  /** Takes effect at once. Settles when it is on disk, or `fault` says why not. */
  change(store: Store): Promise<void> {
    this.store = store;
    this.isUnsaved = true;
    this.onChange(this);
    return this.sync();
  }

  /** Reads what has changed on disk, and writes what has changed here. */
  sync(): Promise<void> {
    return (this.work = this.work.then(async () => {
      const { store, fault } = this;
      try {
        do await this.read();
        while (this.isUnsaved && !(await this.write()));
        this.fault = undefined;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        this.fault =
          error instanceof InputError ? error : new InputError(`${this.uri.fsPath}: ${cause}`);
      }
      if (store !== this.store || fault?.message !== this.fault?.message) this.onChange(this);
    }));
  }

  private async read(): Promise<void> {
    const text = await readText(this.uri);
    this.exists = text !== undefined;
    if (text === this.disk?.text) return;
    if (text !== undefined && !this.store && !isStoreText(text)) return;
    const disk =
      text === undefined ? undefined : { text, store: parseStore(text, this.uri.fsPath) };
    const ours = this.store;
    if (ours && (disk ?? this.isUnsaved)) {
      this.store = mergeStores(this.disk?.store, ours, disk?.store ?? { ...ours, entries: [] });
    } else {
      this.store = disk?.store;
    }
    this.disk = disk && { text: disk.text, store: this.isUnsaved ? disk.store : this.store! };
  }

  /** False if the file has changed since it was read. */
  private async write(): Promise<boolean> {
    const store = this.store!;
    const lineEnd = this.disk?.text.includes('\r\n') ? '\r\n' : '\n';
    const text = formatStore(store).replaceAll('\n', lineEnd);
    if (text !== this.disk?.text) {
      const draft = vscode.Uri.joinPath(folderOf(this.uri), `.${crypto.randomUUID()}.tmp`);
      let isRenamed = false;
      try {
        await fs.writeFile(draft, new TextEncoder().encode(text));
        if ((await readText(this.uri)) !== this.disk?.text) return false;
        await fs.rename(draft, this.uri, { overwrite: true });
        isRenamed = this.exists = true;
      } finally {
        if (!isRenamed) await fs.delete(draft).then(undefined, () => undefined);
      }
    }
    this.disk = { text, store };
    this.isUnsaved = this.store !== store;
    return true;
  }
}
