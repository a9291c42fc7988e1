import { sameBytes } from '../base/bytes';
import { InputError } from '../base/problem';
import type { Entry } from './entry';
import { mergeStores } from './merge';
import type { Store } from './store';
import { encodeStore, isStoreText } from './store-format';
import { decodeStore, parseStore } from './store-parser';

export interface StoreDisk {
  /** Named in messages. */
  readonly path: string;
  /** Whether `replace` notices that the file is not as expected. A virtual file system does not. */
  readonly isGuarded: boolean;
  /** Undefined if there is no such file. It may give `known` back if the file has those bytes. */
  read(known: Uint8Array | undefined): Promise<Uint8Array | undefined>;
  /** In one step. False if the file no longer holds `expected`. It must not keep `bytes`. */
  replace(expected: Uint8Array | undefined, bytes: Uint8Array): Promise<boolean>;
}

const emptied = (store: Store): Store => ({ ...store, entries: [] });

/**
 * One tag set's file. What is in memory is the disk's version plus this window's changes, and a write
 * first merges what others have done. A file that cannot be read is never written.
 */
export class SyncedStore {
  /** Undefined if the file is not there, is somebody else's, or has never been readable. */
  store: Store | undefined;
  fault: InputError | undefined;
  /** The file as it was last read or written, ours or not. */
  private bytes: Uint8Array | undefined;
  private saved: Store | undefined;
  /** The last two writes' memory, in turn. Megabytes for each write would keep the collector busy. */
  private readonly buffers: ArrayBufferLike[] = [new ArrayBuffer(0), new ArrayBuffer(0)];
  private lineEnd = '\n';
  private isUnsaved = false;
  /** A change that could not be written. It is not shown, and each `sync` tries it again. */
  private withheld: { from: Store | undefined; to: Store } | undefined;
  private work = Promise.resolve();
  private isWaiting = false;

  constructor(
    private readonly disk: StoreDisk,
    private readonly onChange: () => void,
  ) {}

  get exists(): boolean {
    return !!this.bytes;
  }

  get entries(): readonly Entry[] {
    return this.store?.entries ?? [];
  }

  get isWithholding(): boolean {
    return !!this.withheld;
  }

  /** Settles once all changes so far are on disk, or `fault` says why not. */
  get written(): Promise<void> {
    return this.work;
  }

  /** Takes effect at once, and is taken back if it cannot be written. */
  change(store: Store): Promise<void> {
    this.store = store;
    this.isUnsaved = true;
    this.onChange();
    return this.sync();
  }

  /** Reads what has changed on disk, and writes what has changed here. */
  sync(): Promise<void> {
    if (this.isWaiting) return this.work;
    this.isWaiting = true;
    return (this.work = this.work.then(async () => {
      this.isWaiting = false;
      const { store, fault } = this;
      try {
        if (!this.isUnsaved || !this.disk.isGuarded || fault) await this.read();
        while ((this.isUnsaved || this.withheld) && !(await this.write())) await this.read();
        this.fault = undefined;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        this.fault =
          error instanceof InputError ? error : new InputError(`${this.disk.path}: ${cause}`);
        this.withhold();
      }
      if (store !== this.store || fault?.message !== this.fault?.message) this.onChange();
    }));
  }

  private wanted(): Store {
    const { withheld, store } = this;
    return withheld
      ? mergeStores(withheld.from, withheld.to, store ?? emptied(withheld.to))
      : store!;
  }

  private withhold(): void {
    if (!this.isUnsaved) return;
    this.withheld = { from: this.saved, to: this.wanted() };
    this.store = this.saved ?? emptied(this.store!);
    this.isUnsaved = false;
  }

  private async read(): Promise<void> {
    const bytes = await this.disk.read(this.bytes);
    if (bytes && sameBytes(this.bytes, bytes)) return;
    const text = bytes && decodeStore(bytes, this.disk.path);
    const isForeign = text !== undefined && !this.store && !isStoreText(text);
    const theirs = text === undefined || isForeign ? undefined : parseStore(text, this.disk.path);
    const ours = this.store;
    const isKept = ours && (theirs ?? (this.isUnsaved || this.withheld));
    this.store = isKept ? mergeStores(this.saved, ours, theirs ?? emptied(ours)) : theirs;
    // Entries that have not changed stay the same objects.
    this.saved = theirs && (this.isUnsaved ? theirs : this.store);
    this.bytes = bytes;
    this.lineEnd = text?.includes('\r\n') ? '\r\n' : '\n';
  }

  /** False if the file has changed since it was read. */
  private async write(): Promise<boolean> {
    const [shown, wanted] = [this.store, this.wanted()];
    if (this.bytes && !this.saved)
      throw new InputError(`${this.disk.path}: this file is not one of Marginalia's`);
    const free = Number(this.buffers[0] === this.bytes?.buffer);
    const bytes = encodeStore(wanted, this.lineEnd, this.buffers[free]);
    this.buffers[free] = bytes.buffer;
    if (!(await this.disk.replace(this.bytes, bytes))) return false;
    [this.bytes, this.saved, this.withheld] = [bytes, wanted, undefined];
    this.isUnsaved = this.store !== shown;
    if (wanted !== shown)
      this.store = this.isUnsaved ? mergeStores(shown, this.store!, wanted) : wanted;
    return true;
  }
}
