import { FORMAT_1_EXTENSION, STORE_EXTENSION, STORE_FOLDER } from '../annotation/store/names';
import {
  decodeStore,
  isStoreText,
  parseStore,
  parseStoreFile,
  storeOf,
} from '../annotation/store/read';
import { sampleOfStore } from '../annotation/store/sample';
import { type Header, type Patch, Store, type StoreFile } from '../annotation/store/store';
import { summingUp } from '../annotation/store/summary';
import {
  ATTRIBUTES_FILE,
  encodeStore,
  encodingAhead,
  sameEntry,
  withMergeRule,
} from '../annotation/store/write';
import { sameBytes } from '../base/bytes';
import { InputError } from '../base/problem';
import { inSlices } from '../base/slices';
import { finish, type Steps } from '../base/steps';
import type { FileSystem, StoreFolder } from './file-system';

/** A file as it was last read or written. */
interface Seen {
  path: string;
  bytes?: Uint8Array;
  /** The file has a store's name, but is no store. */
  isForeign?: boolean;
}

/**
 * One tag set's store, in step with the disk. What is in memory is the disk's version plus this
 * window's changes, and a write first takes in what others have done. A file that cannot be read is
 * never written. A file of format 1 is merged in, and removed once the next write is safe on disk.
 */
export class TagSet {
  /**
   * The tag set's annotations; undefined if its file is missing, is no store, or has never been
   * readable.
   */
  store: Store | undefined;
  fault: InputError | undefined;
  /** Changes that could not be written are not shown, and each `sync` tries them again. */
  isWithholding = false;
  private files: [current: Seen, format1: Seen];
  private pending: Patch[] = [];
  /**
   * Two buffers that writes use in turn. Megabytes for each write would keep the garbage collector
   * busy.
   */
  private readonly buffers: ArrayBufferLike[] = [new ArrayBuffer(0), new ArrayBuffer(0)];
  private lineEnd = '\n';
  private work = Promise.resolve();
  private isWaiting = false;

  constructor(
    private readonly disk: FileSystem,
    readonly folder: StoreFolder,
    readonly name: string,
    /** The store was read anew, or `fault` has changed. */
    private readonly onChange: (paths: ReadonlySet<string>) => void,
  ) {
    const stem = `${folder.prefix}${STORE_FOLDER}/${name}`;
    this.files = [{ path: stem + STORE_EXTENSION }, { path: stem + FORMAT_1_EXTENSION }];
  }

  /** The layer's id: the model that the tag set corrects, or else the path of its store. */
  get id(): string {
    return this.store?.header.model ?? this.files[0].path;
  }

  /** The path of the file that holds the tag set now. */
  get path(): string {
    return (this.files.find(({ bytes, isForeign }) => bytes && !isForeign) ?? this.files[0]).path;
  }

  get exists(): boolean {
    return !!this.store || this.files.some(({ bytes }) => bytes) || !!this.fault;
  }

  /** Settles once all changes so far are on disk, or `fault` says why not. */
  get written(): Promise<void> {
    return this.work;
  }

  /** What to tell a user whose change it cannot take. */
  get refusal(): InputError | undefined {
    const { fault } = this;
    const advice = this.isWithholding
      ? 'Your last change is not saved, and is hidden until it is. Fix that, and keep this window open.'
      : 'Marginalia leaves the file alone until that is mended.';
    if (!fault?.problem) return fault && new InputError(`${fault.message}. ${advice}`);
    return new InputError({ ...fault.problem, cause: `${fault.problem.cause}. ${advice}` });
  }

  /** Makes an empty store in memory. Its first change writes it. */
  begin(header: Header): void {
    this.store ??= new Store(header, this.folder.paths);
  }

  /**
   * Applies a patch at once, and takes it back if it cannot be written. Only `Project.apply` calls
   * this.
   */
  write(patch: Patch): Set<string> {
    this.pending.push(patch);
    void this.sync();
    return this.store!.write(patch);
  }

  /** Reads what has changed on disk, and writes what has changed here. */
  sync(): Promise<void> {
    if (this.isWaiting) return this.work;
    this.isWaiting = true;
    return (this.work = this.work.then(async () => {
      this.isWaiting = false;
      const { fault } = this;
      try {
        if (this.pending.length === 0 || !this.disk.isGuarded || fault) await this.read();
        while (this.pending.length > 0 && !(await this.save())) await this.read();
        this.fault = undefined;
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        this.fault =
          error instanceof InputError
            ? error
            : new InputError(`${this.disk.nameOf(this.path)}: ${cause}`);
        this.isWithholding ||= this.pending.length > 0;
        if (this.isWithholding || this.store?.isSample)
          this.show(this.patched(finish(this.stored(this.files)), []));
      }
      if (fault?.message !== this.fault?.message) this.onChange(new Set());
    }));
  }

  /** The store that the files hold. The tag set may be used and changed between the steps. */
  private *stored(files: readonly Seen[]): Steps<Store | undefined> {
    const parsed: StoreFile[] = [];
    for (const seen of files) {
      const name = this.disk.nameOf(seen.path);
      const text = seen.bytes && decodeStore(seen.bytes, name);
      if (text === undefined) continue;
      // Our own file is damaged, not foreign, if it has lost its first line.
      seen.isForeign =
        !isStoreText(text) && !(seen === files[0] && this.files[0].isForeign === false);
      if (seen.isForeign) continue;
      if (seen === files[0]) {
        this.lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
        if (!this.store && !this.fault) this.showSample(text);
      }
      parsed.push(yield* parseStoreFile(text, name));
    }
    if (parsed[1] && parsed[1].header.layer !== parsed[0]!.header.layer)
      throw new InputError(
        `${this.disk.nameOf(files[1]!.path)}: it is another kind of tag set than ${this.name}${STORE_EXTENSION}. Rename one`,
      );
    if (parsed.length === 0) return undefined;
    const store = yield* storeOf(parsed, this.folder.paths);
    yield* store.inherit(this.store, sameEntry);
    // An editor asks for the summary at once, and must not be held up by it.
    if (this.disk.shownPaths) yield* summingUp(store);
    return store;
  }

  private showSample(text: string): void {
    const shown = this.disk.shownPaths?.().map((path) => this.folder.paths?.toStore(path) ?? path);
    const sample = shown && sampleOfStore(text, (path) => shown.includes(path));
    if (!sample) return;
    try {
      const store = parseStore(sample, '', this.folder.paths);
      store.isSample = true;
      this.show(store);
    } catch (error) {
      // The whole store names the right line, or has what the sample lacks.
      if (!(error instanceof InputError)) throw error;
    }
  }

  /** What was read, with the patches. Unwritten changes keep a store whose file is gone. */
  private patched(read: Store | undefined, patches: readonly Patch[]): Store | undefined {
    const header = this.pending.length > 0 ? this.store?.header : undefined;
    const store = read ?? (header && new Store(header, this.folder.paths));
    for (const patch of patches) store!.write(patch);
    return store;
  }

  private show(store: Store | undefined): void {
    const paths = store
      ? finish(store.inherit(this.store, sameEntry))
      : new Set(this.store?.documents.keys());
    this.store = store;
    this.onChange(paths);
  }

  private async read(): Promise<void> {
    const read = async (seen: Seen): Promise<Seen> => {
      const bytes = await this.disk.read(seen.path, seen.bytes);
      return (bytes ? sameBytes(seen.bytes, bytes) : !seen.bytes)
        ? seen
        : { path: seen.path, bytes };
    };
    // In this order, a migration by another window cannot slip between the two.
    const format1 = await read(this.files[1]);
    const files: typeof this.files = [await read(this.files[0]), format1];
    if (files.every((seen, at) => seen === this.files[at])) return;
    const store = await inSlices(this.stored(files));
    this.files = files;
    this.show(this.patched(store, this.isWithholding ? [] : this.pending));
  }

  /** Writes the store; false if the file has changed since it was read. */
  private async save(): Promise<boolean> {
    await inSlices(encodingAhead(this.store!, this.lineEnd));
    const [[current, format1], count] = [this.files, this.pending.length];
    if (current.isForeign)
      throw new InputError(
        `${this.disk.nameOf(current.path)}: this file is not one of Marginalia's`,
      );
    const wanted = this.isWithholding
      ? this.patched(finish(this.stored(this.files)), this.pending)!
      : this.store!;
    const free = Number(this.buffers[0] === current.bytes?.buffer);
    const bytes = encodeStore(wanted, this.lineEnd, this.buffers[free]);
    this.buffers[free] = bytes.buffer;
    if (!(await this.disk.replace(current.path, current.bytes, bytes))) return false;
    this.files[0] = { path: current.path, bytes, isForeign: false };
    this.pending.splice(0, count);
    if (this.isWithholding) {
      this.isWithholding = false;
      for (const patch of this.pending) wanted.write(patch);
      this.show(wanted);
    }
    // The annotations are safe even if these fail.
    await this.addMergeRule().catch(() => undefined);
    if (
      format1.bytes &&
      !format1.isForeign &&
      (await this.disk.replace(format1.path, format1.bytes, undefined).catch(() => false))
    )
      this.files[1] = { path: format1.path };
    return true;
  }

  private async addMergeRule(): Promise<void> {
    const path = `${this.folder.prefix}${STORE_FOLDER}/${ATTRIBUTES_FILE}`;
    for (;;) {
      const old = await this.disk.read(path);
      const ruled = withMergeRule(new TextDecoder().decode(old), this.name + STORE_EXTENSION);
      if (!ruled || (await this.disk.replace(path, old, new TextEncoder().encode(ruled)))) return;
    }
  }
}
