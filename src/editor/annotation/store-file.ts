import * as vscode from 'vscode';
import type { Entry } from '../../annotation/entry';
import { mergeStores } from '../../annotation/merge';
import { type Store, STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store';
import {
  ATTRIBUTES_FILE,
  formatStore,
  isStoreText,
  withMergeRule,
} from '../../annotation/store-format';
import { parseStore } from '../../annotation/store-parser';
import { InputError } from '../../base/problem';
import { baseName, folderOf } from '../ui/workspace-files';

const { fs } = vscode.workspace;

/** Replaces a file on disk in one step if it still holds `expected`. Only a Node host has it. */
export type ReplaceFile = (input: {
  path: string;
  expected: Uint8Array | undefined;
  bytes: Uint8Array;
}) => Promise<boolean>;

/** Undefined if there is no such file. */
async function readBytes(uri: vscode.Uri): Promise<Uint8Array | undefined> {
  try {
    return await fs.readFile(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

async function textOf(bytes: Uint8Array, uri: vscode.Uri): Promise<string> {
  const plain = new TextDecoder().decode(bytes);
  if (!plain.includes('\ufffd')) return plain;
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
  /** The file as it was last read or written, ours or not. */
  private bytes: Uint8Array | undefined;
  private disk: { text: string; store: Store } | undefined;
  private isUnsaved = false;
  private hasMergeRule = false;
  private work = Promise.resolve();

  constructor(
    readonly uri: vscode.Uri,
    private readonly replace: ReplaceFile | undefined,
    private readonly onChange: (file: StoreFile) => void,
  ) {}

  get exists(): boolean {
    return !!this.bytes;
  }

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
    const bytes = await readBytes(this.uri);
    const isSeen = this.bytes && bytes && sameBytes(this.bytes, bytes);
    if (isSeen && !this.fault && (this.disk ?? !this.store)) return;
    this.bytes = bytes;
    const text = bytes && (await textOf(bytes, this.uri));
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
    const formatted = formatStore(store);
    const text = lineEnd === '\n' ? formatted : formatted.replaceAll('\n', lineEnd);
    if (text !== this.disk?.text) {
      const bytes = new TextEncoder().encode(text);
      if (!(await this.replaceBy(bytes))) return false;
      this.bytes = bytes;
    }
    this.disk = { text, store };
    this.isUnsaved = this.store !== store;
    await this.addMergeRule();
    return true;
  }

  private async replaceBy(bytes: Uint8Array): Promise<boolean> {
    if (!this.replace || this.uri.scheme !== 'file') {
      // Virtual file systems take a file whole or not at all.
      await fs.writeFile(this.uri, bytes);
      return true;
    }
    return this.replace({ path: this.uri.fsPath, expected: this.bytes, bytes });
  }

  /** Once in a window, so that a rule that the user has changed stays as it is. */
  private async addMergeRule(): Promise<void> {
    if (this.hasMergeRule) return;
    this.hasMergeRule = true;
    const uri = vscode.Uri.joinPath(folderOf(this.uri), ATTRIBUTES_FILE);
    const ruled = withMergeRule(new TextDecoder().decode(await readBytes(uri)), baseName(this.uri));
    if (ruled) await fs.writeFile(uri, new TextEncoder().encode(ruled));
  }
}
