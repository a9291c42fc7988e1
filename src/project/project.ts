import type { AnnotatedText, Excerpt } from '../annotation/anchoring/annotated-text';
import { Clipboard } from '../annotation/anchoring/clipboard';
import type { Changes } from '../annotation/anchoring/rewrite';
import { type Draft, patchOf } from '../annotation/store/draft';
import type { Row } from '../annotation/store/entry';
import { idsFrom, type NewId } from '../annotation/store/ids';
import { isStoreName, withoutStoreEnding } from '../annotation/store/names';
import { knownSpellingOf, renaming } from '../annotation/store/paths';
import type { Header } from '../annotation/store/store';
import type { Range } from '../base/range';
import { Signal } from '../base/signal';
import { extentOf } from '../document/sentence';
import type { FileSystem, StoreFolder } from './file-system';
import { type Direction, History, type StepInfo, Trace } from './history';
import { nameInMemory, NOWHERE } from './memory';
import { TagSet } from './tag-set';

/** A change to the annotations around some ranges of a text, which may be open or not. */
interface TextOperation {
  text: AnnotatedText;
  ranges: readonly Range[];
  changes(excerpt: Excerpt, newId: NewId): Changes;
  /** The text has edits that are not on disk. */
  isUnsaved?: boolean;
}

export type Operation = { tagSet: TagSet } & ({ draft: Draft } | TextOperation);

/** An operation with the sentences as the user saw them, since settling may cut them otherwise. */
type Prepared = { tagSet: TagSet } & (
  { draft: Draft } | (TextOperation & Pick<Excerpt, 'sentences'>)
);

/** What has changed in one tag set. */
export interface ProjectChange {
  tagSet: TagSet;
  /** The files whose annotations have. */
  paths: ReadonlySet<string>;
  /** The tag set's settings, labels, existence or writability may have changed. */
  isOfTagSet: boolean;
}

/** The tag sets of a folder and the texts that are open, for every host. All changes go through `apply`. */
export class Project {
  private readonly changed = new Signal<ProjectChange>();
  readonly onDidChange = this.changed.on;
  readonly history = new History();
  readonly clipboard = new Clipboard();
  /** Whether the file system takes any case for a name, as those of Windows and macOS do. */
  isCaseBlind = false;
  private readonly byPath = new Map<string, TagSet>();
  /** The tag sets of untitled texts, by the text's path. Nothing learns from them. */
  private readonly inMemory = new Map<string, TagSet[]>();
  /** The layers that each has been given. */
  private readonly texts = new Map<AnnotatedText, Set<string>>();
  /** The texts whose stored entries describe a version that is not on disk yet. */
  private readonly ahead = new WeakSet<AnnotatedText>();
  private author: string | undefined;
  private loading: Promise<void> | undefined;

  constructor(
    readonly disk: FileSystem,
    readonly newId: NewId = idsFrom(crypto.randomUUID()),
  ) {}

  /** All tag sets, including those that cannot be read. */
  get tagSets(): TagSet[] {
    return [...this.byPath.values()]
      .filter(({ store, fault }) => store ?? fault)
      .sort(
        (a, b) => a.folder.prefix.length - b.folder.prefix.length || a.name.localeCompare(b.name),
      );
  }

  /** The files that have annotations. */
  get paths(): Set<string> {
    return new Set(this.tagSets.flatMap(({ store }) => [...(store?.documents.keys() ?? [])]));
  }

  has(path: string): boolean {
    return this.tagSetsFor(path).some(({ store }) => store?.documents.has(path));
  }

  /**
   * A layer's tag set. Several folders may each correct one model. That which has the file counts,
   * or else the first.
   */
  tagSetOf(layerId: string, path = ''): TagSet | undefined {
    const own = this.tagSetsFor(path).filter(({ id }) => id === layerId);
    return own.find(({ store }) => store?.documents.has(path)) ?? own[0];
  }

  /** The path as the stores spell it. */
  spellingOf(path: string): string {
    return this.isCaseBlind
      ? knownSpellingOf(
          path,
          this.tagSets.flatMap(({ store }) => store ?? []),
        )
      : path;
  }

  load(): Promise<void> {
    return (this.loading ??= this.scan());
  }

  reload(): Promise<void> {
    return (this.loading = this.loading?.then(() => this.scan()) ?? this.scan());
  }

  /** Settles once all changes so far are on disk, or have failed. */
  async written(): Promise<void> {
    await Promise.all([...this.byPath.values()].map((tagSet) => tagSet.written));
  }

  /** The tag set of that name, which may have no store yet. */
  named(name: string, folder: StoreFolder = { prefix: '' }): TagSet {
    let tagSet = this.byPath.get(folder.prefix + name);
    if (!tagSet) {
      tagSet = new TagSet(this.disk, folder, name, (paths) =>
        this.announce([{ tagSet: tagSet!, paths, isOfTagSet: true }]),
      );
      this.byPath.set(folder.prefix + name, tagSet);
    }
    return tagSet;
  }

  /** Whatever its case, since not every file system tells cases apart. */
  isTaken(name: string): boolean {
    return [...this.byPath.values()].some(
      (each) => each.exists && each.name.toLowerCase() === name.toLowerCase(),
    );
  }

  /** The tag set of a model's corrections, which is begun if there is none. */
  correctionsOf(name: string, header: Required<Header>, path = ''): TagSet {
    const known = this.tagSetOf(header.model, path);
    if (nameInMemory(path)) return known ?? this.beginInMemory(name, header, path);
    // An unreadable file of this name is most likely the model's.
    const unread = this.tagSets.find((each) => each.name === name && !each.store);
    if (known ?? unread) return (known ?? unread)!;
    let free = name;
    for (let count = 2; this.isTaken(free); count++) free = `${name}-${count}`;
    this.named(free).begin(header);
    return this.named(free);
  }

  /** Forgets the tag sets of the folders that are no longer the project's. */
  keepOnly(isKept: (folder: StoreFolder) => boolean): void {
    for (const [path, tagSet] of this.byPath) {
      if (isKept(tagSet.folder) || !this.byPath.delete(path)) continue;
      this.announce([{ tagSet, paths: new Set(tagSet.store?.documents.keys()), isOfTagSet: true }]);
    }
  }

  /**
   * Makes the changes at once, and writes them in the background. With `step` they are one step of
   * undo, and are refused if a store cannot take them. `from` names the file of an import.
   * Returns the links that went with their ends.
   */
  apply(operations: readonly Operation[], step?: StepInfo, from?: string): Row[] {
    const refusal = step && operations.map(({ tagSet }) => tagSet.refusal).find(Boolean);
    if (refusal) throw refusal;
    const seen = operations.map((each): Prepared => ('text' in each ? this.prepared(each) : each));
    const by = from && this.author ? `${this.author}, from ${from}` : (from ?? this.author);
    const { traces, orphans, changes } = this.write(seen, by);
    if (step && (step.alsoRevert ?? [...traces.values()].some(({ isChange }) => isChange)))
      this.history.add({ ...step, traces });
    this.announce(changes);
    return orphans;
  }

  /** Takes back the last step, or the last undo. */
  revert(direction: Direction): StepInfo | undefined {
    const step = this.history.next(direction);
    if (!step) return undefined;
    const refusal = [...step.traces.keys()].map((tagSet) => tagSet.refusal).find(Boolean);
    if (refusal) throw refusal;
    const operations = [...step.traces].flatMap(([tagSet, trace]) =>
      tagSet.store ? { tagSet, draft: trace.inverse(tagSet.store) } : [],
    );
    const { traces, changes } = this.write(operations, this.author);
    this.history.turn(direction, { ...step, traces });
    this.announce(changes);
    return step;
  }

  /** Gives a text its annotations as they are now. */
  annotate(text: AnnotatedText, given = new Set<string>()): AnnotatedText {
    for (const { id, store } of this.tagSetsFor(text.path)) if (store) given.add(id);
    for (const layerId of given) {
      const { store } = this.tagSetOf(layerId, text.path) ?? {};
      text.update(layerId, store?.documents.get(text.path) ?? [], (id) => store?.entryWith(id));
    }
    return text;
  }

  /** Keeps the text's annotations in step with the stores, until `close`. */
  open(text: AnnotatedText): AnnotatedText {
    text.anchors.clipboard = this.clipboard;
    this.texts.set(text, new Set());
    return this.annotate(text, this.texts.get(text));
  }

  close(text: AnnotatedText): void {
    this.texts.delete(text);
  }

  /** Drops the annotations that a text has in memory. */
  forget(path: string): void {
    this.inMemory.delete(path);
  }

  /**
   * Updates the stores after a save. Until then they describe the file on disk, except for
   * sentences tagged meanwhile.
   */
  saved(text: AnnotatedText): void {
    this.ahead.delete(text);
    this.settle(text);
  }

  /**
   * Updates the stores after a revert. The text is as on disk again, so no entry may go on
   * describing one that is gone.
   */
  reverted(text: AnnotatedText): void {
    if (this.ahead.has(text)) this.saved(text);
  }

  /** Moves the annotations of a file, or of all in a folder. */
  rename(from: string, to: string): void {
    this.apply(
      this.tagSets.flatMap((tagSet) =>
        tagSet.store ? { tagSet, draft: renaming(tagSet.store, from, to, this.isCaseBlind) } : [],
      ),
    );
  }

  private tagSetsFor(path: string): TagSet[] {
    return nameInMemory(path) ? (this.inMemory.get(path) ?? []) : this.tagSets;
  }

  private beginInMemory(name: string, header: Header, path: string): TagSet {
    const tagSet = new TagSet(NOWHERE, { prefix: '' }, name, () => undefined);
    tagSet.begin(header);
    this.inMemory.set(path, [...this.tagSetsFor(path), tagSet]);
    return tagSet;
  }

  /**
   * Settles an operation's sentences beforehand. What editing has done to the sentences is no part
   * of a step.
   */
  private prepared(operation: { tagSet: TagSet } & TextOperation): Prepared {
    const { tagSet, text, ranges } = operation;
    const { sentences } = text.excerpt(tagSet.id, ranges);
    this.settle(text, ranges);
    return { ...operation, sentences, ranges: sentences.map(extentOf) };
  }

  private settle(text: AnnotatedText, ranges?: readonly Range[]): void {
    const drafts = [...text.settle(this.newId, ranges)];
    if (drafts.length === 0) return;
    this.apply(
      drafts.flatMap(([layerId, draft]) => {
        const tagSet = this.tagSetOf(layerId, text.path);
        return tagSet?.store ? { tagSet, draft } : [];
      }),
    );
    this.annotate(text, this.texts.get(text));
  }

  private write(operations: readonly Prepared[], name: string | undefined) {
    const [traces, changes] = [
      new Map<TagSet, Trace>(),
      new Map<TagSet, ProjectChange & { paths: Set<string> }>(),
    ];
    const orphans = operations.flatMap((operation) => {
      const { tagSet } = operation;
      const [store, trace] = [tagSet.store!, traces.get(tagSet) ?? new Trace()];
      const made = patchOf(store, this.draftOf(operation), { name, newId: this.newId });
      const { patch } = made;
      if (patch.rows.length + patch.sentences.length === 0) return [];
      const change = changes.get(tagSet) ?? {
        tagSet,
        paths: new Set<string>(),
        isOfTagSet: store.size === 0,
      };
      for (const path of trace.record(store, patch, () => tagSet.write(patch)))
        change.paths.add(path);
      change.isOfTagSet ||= patch.rows.some(
        ({ kind }) => kind === 'declaration' || kind === 'setting',
      );
      traces.set(tagSet, trace);
      changes.set(tagSet, change);
      if ('text' in operation) this.annotate(operation.text, this.texts.get(operation.text));
      return made.orphans;
    });
    return { traces, orphans, changes: [...changes.values()] };
  }

  private draftOf(operation: Prepared): Draft {
    if ('draft' in operation) return operation.draft;
    const { tagSet, text, ranges, sentences, isUnsaved } = operation;
    if (isUnsaved) this.ahead.add(text);
    const excerpt = { ...text.excerpt(tagSet.id, ranges), sentences };
    return text.draft(tagSet.id, excerpt, operation.changes(excerpt, this.newId), this.newId);
  }

  private announce(changes: readonly ProjectChange[]): void {
    for (const [text, given] of this.texts) {
      // Pasted words show the annotations of the file that they were cut from.
      const isChanged = ({ paths }: ProjectChange) =>
        paths.has(text.path) ||
        text.anchors.all.some(({ isPasted, entry }) => isPasted && paths.has(entry.document));
      if (changes.some(isChanged)) this.annotate(text, given);
    }
    for (const change of changes) this.changed.fire(change);
  }

  private async scan(): Promise<void> {
    const [folders, author] = await Promise.all([
      this.disk.list(),
      this.author ?? this.disk.author(),
    ]);
    this.author = author;
    for (const { names, ...folder } of folders)
      for (const name of names.filter(isStoreName)) this.named(withoutStoreEnding(name), folder);
    await Promise.all([...this.byPath.values()].map((tagSet) => tagSet.sync()));
  }
}
