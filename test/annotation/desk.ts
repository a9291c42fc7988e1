// A file, its store and the windows that have them open, wired as the editor wires them.
import { editBetween } from '../../src/annotation/anchoring/former-text';
import { AnnotatedText } from '../../src/annotation/annotated-text';
import { OpenText } from '../../src/annotation/open-text';
import { renamed } from '../../src/annotation/paths';
import { SyncedStore } from '../../src/annotation/synced-store';
import { sameBytes } from '../../src/base/bytes';
import { Doc, formatStore, LAYER } from './support';

export class Disk {
  path = 'a.txt';
  store = formatStore({ layer: 'xpos', labels: [], entries: [] });
  isFull = false;

  constructor(public text: string) {}

  get bytes() {
    return new TextEncoder().encode(this.store);
  }
}

export class Window extends Doc {
  readonly store: SyncedStore & { layerId: string };
  open: OpenText;
  isDirty = false;
  /** A window that has been killed writes no more. */
  isDead = false;

  private constructor(readonly disk: Disk) {
    super(disk.text);
    const file = {
      path: 'tags.conllu',
      isGuarded: true,
      read: async () => disk.bytes,
      replace: async (expected, bytes) => {
        if (disk.isFull || this.isDead) throw new Error('the disk is full');
        if (!sameBytes(expected, disk.bytes)) return false;
        disk.store = new TextDecoder().decode(bytes);
        return true;
      },
    };
    this.store = Object.assign(new SyncedStore(file, () => this.open?.update()), {
      layerId: LAYER,
    });
  }

  static async start(disk: Disk) {
    const window = new Window(disk);
    await window.store.sync();
    return window.track();
  }

  /** Looks for the annotations anew, as when a file is opened. */
  track() {
    this.annotated = new AnnotatedText(this.disk.path, this.view, this.plainSentences);
    this.open = new OpenText(this.disk.path, this.annotated, () => [this.store]);
    this.open.update();
    return this;
  }

  override apply(changes) {
    this.open.annotate([changes], this.isDirty);
    return this;
  }

  override edit(start: number, end: number, inserted: string) {
    this.isDirty = true;
    return super.edit(start, end, inserted);
  }

  override save() {
    [this.disk.text, this.isDirty] = [this.text, false];
    this.open.saved();
    return this;
  }

  /** Takes the text on disk: by Revert File, or because that has changed. */
  reload() {
    const { start, end, text } = editBetween(this.text, this.disk.text);
    if (end > start || text) super.edit(start, end, text);
    this.isDirty = false;
    this.open.reverted();
    return this;
  }

  rename(path: string) {
    const entries = renamed(this.store.entries, this.disk.path, path, false);
    [this.disk.path, this.open] = [path, undefined];
    if (entries) void this.store.change({ ...this.store.store, entries });
    return this.track();
  }
}
