// One tag set's annotations in memory. Only `write` changes them.
import { sum } from '../../base/numbers';
import { sameItems } from '../../base/same-items';
import { finish, type Steps } from '../../base/steps';
import type { CONLLU_LAYERS } from '../../corpus/conllu-block';
import { type Entry, piecesIn, type Row, type RowKind, type StoredSentence } from './entry';
import { joined } from './revisions';

/** The facts of a tag set that never change. */
export interface Header {
  /** Where CoNLL-U would hold the tags. With `ner` they are spans. */
  layer: (typeof CONLLU_LAYERS)[number];
  /** The model that the annotations correct. Without one, the tag set is the user's own. */
  model?: string;
}

/** Rows with all the sentences and files that they need, so that any version of the store can take them. */
export interface Patch {
  sentences: readonly StoredSentence[];
  rows: readonly Row[];
  /** The ids of one file's sentences, in the order of its text. */
  order?: readonly string[];
}

/** A file of either format, as rows that a store can merge. */
export interface StoreFile extends Patch {
  header: Header;
}

/** Between the paths of a store, which count from its own folder, and those of the project. */
export interface PathMapping {
  toProject(path: string): string;
  toStore(path: string): string;
}

const SAME_PATHS: PathMapping = { toProject: (path) => path, toStore: (path) => path };

class Index<Key = string> extends Map<Key, Set<string>> {
  of(key: Key): string[] {
    return [...(this.get(key) ?? [])];
  }

  note(key: Key, id: string, isThere: boolean): void {
    const ids = this.get(key);
    if (isThere && !ids?.add(id)) this.set(key, new Set([id]));
    if (!isThere && ids?.delete(id) && ids.size === 0) this.delete(key);
  }
}

const ROWS_PER_STEP = 256;
const NONE: readonly never[] = [];
/** Long-lived arrays are copied, since one that has grown keeps room to spare. */
const compact = <Item>(items: readonly Item[]) => (items.length > 0 ? items.slice() : NONE);

const isLive = ({ deleted }: Row) => !deleted;
const sentenceIdsOf = (rows: readonly Row[]) =>
  rows.flatMap(({ at = [] }) => at.map(({ sentence }) => sentence));

export class Store {
  /** The store has only some of its files, and stands in while all are being read. */
  isSample = false;
  /** The current revisions of each id, deletions included. */
  private readonly heads = new Map<string, readonly Row[]>();
  private readonly sentences = new Map<string, StoredSentence>();
  private readonly rowsBySentence = new Index();
  private readonly rowsByEnd = new Index();
  /** The ids of rows that have no words of their own, by kind. Deletions are under `deleted`. */
  private readonly rowsByKind = new Index<RowKind | 'deleted'>();
  private readonly sentencesByFile = new Index();
  private readonly entries = new Map<string, Entry>();
  private readonly entriesByFile = new Map<string, readonly Entry[]>();
  private entriesByPath: ReadonlyMap<string, readonly Entry[]> | undefined;

  constructor(
    readonly header: Header,
    readonly paths = SAME_PATHS,
  ) {}

  /** The number of row ids that the store has ever held. */
  get size(): number {
    return this.heads.size;
  }

  get isSpans(): boolean {
    return this.header.layer === 'ner';
  }

  /** Each file's entries in the order of its text, by path. What has not changed keeps its array. */
  get documents(): ReadonlyMap<string, readonly Entry[]> {
    if (this.entriesByPath) return this.entriesByPath;
    const byPath = new Map<string, readonly Entry[]>();
    for (const file of this.sentencesByFile.keys()) {
      const [path, own] = [this.pathOf(file), this.entriesOfFile(file)];
      byPath.set(path, byPath.get(path)?.concat(own) ?? own);
    }
    return (this.entriesByPath = new Map([...byPath].sort(([a], [b]) => (a < b ? -1 : 1))));
  }

  headsOf(id: string): readonly Row[] {
    return this.heads.get(id) ?? NONE;
  }

  /** An id's live rows: none once it is deleted, and several while it is in dispute. */
  versionsOf(id: string): Row[] {
    return this.headsOf(id).filter(isLive);
  }

  *rows(): Generator<Row> {
    for (const heads of this.heads.values()) yield* heads.filter(isLive);
  }

  /** The rows of a kind that have no stored words. */
  rowsOf(kind: RowKind | 'deleted'): Row[] {
    const isOwn = (row: Row) => (row.deleted ? 'deleted' : row.kind) === kind;
    return this.rowsByKind.of(kind).flatMap((id) => this.headsOf(id).filter(isOwn));
  }

  /** The links, attributes and notes that have this one as an end. */
  dependentsOf(id: string): Row[] {
    return this.rowsByEnd.of(id).flatMap((each) => this.versionsOf(each));
  }

  /**
   * The rows that no entry holds: settings, declarations, and rows that have lost their sentence or
   * first end.
   */
  get looseRows(): Row[] {
    const unanchored = [...this.rowsBySentence.keys()].filter((id) => !this.sentences.has(id));
    const ids = [...this.rowsByKind].flatMap(([kind, own]) => (kind === 'deleted' ? [] : [...own]));
    return [...new Set([...ids, ...unanchored.flatMap((id) => this.rowsBySentence.of(id))])]
      .flatMap((id) => this.versionsOf(id))
      .filter((row) => this.hostOf(row) === undefined);
  }

  entryWith(id: string): Entry | undefined {
    return this.sentences.has(id) ? this.entryOf(id) : undefined;
  }

  sentenceOf(id: string): StoredSentence | undefined {
    return this.sentences.get(id);
  }

  setting(name: 'encoder' | 'overlap'): string | undefined {
    return this.versionsOf(name)[0]?.value;
  }

  pathOf(file: string): string {
    return this.paths.toProject(this.versionsOf(file)[0]?.label ?? file);
  }

  entriesOfFile(file: string): readonly Entry[] {
    let entries = this.entriesByFile.get(file);
    if (!entries) {
      entries = this.sentencesByFile.of(file).map((id) => this.entryOf(id));
      this.entriesByFile.set(file, entries);
    }
    return entries;
  }

  /** The sentence under which a row is written: its first, or that of its first end. */
  hostOf(row: Row): string | undefined {
    const seen = new Set<Row>();
    let own: Row | undefined = row;
    for (; own?.ends?.[0] && !seen.has(own); own = this.versionsOf(own.ends[0].id)[0])
      seen.add(own);
    return this.sentences.get(own?.at?.[0]?.sentence ?? '')?.id;
  }

  /** Takes the rows that are not outdated. Returns the paths whose entries have changed. */
  write(patch: Patch): Set<string> {
    return finish(this.writing(patch));
  }

  /**
   * Writes in steps, between which nobody may use the store. With `isMerge` the rows may be from
   * before a move, and of two places that of the later sentence counts.
   */
  *writing({ sentences, rows, order }: Patch, isMerge = false): Steps<Set<string>> {
    const [touched, paths] = [new Set<string>(), new Set<string>()];
    for (const sentence of sentences) if (this.takeSentence(sentence)) touched.add(sentence.id);
    const versionAt = (row: Row) =>
      sum(sentenceIdsOf([row]).map((id) => this.sentences.get(id)?.version ?? -1)) /
      (row.at?.length ?? 1);
    const isMoved = (from: Row, to: Row) => !isMerge || versionAt(to) > versionAt(from);
    const isFirst = this.heads.size === 0;
    for (const [count, row] of rows.entries()) {
      if (count % ROWS_PER_STEP === 0) yield;
      const old = this.headsOf(row.id);
      const now = old.length === 0 ? [row] : joined(old, row, isMoved);
      if (now === old || (row.kind === 'file' && now[0]!.rev === old[0]?.rev)) continue;
      const note = () => {
        for (const id of isFirst ? [] : this.sentencesShowing(row)) touched.add(id);
        if (this.sentencesByFile.has(row.id) && this.heads.has(row.id))
          paths.add(this.pathOf(row.id));
      };
      note();
      this.index(row.id, old, false);
      this.heads.set(row.id, now);
      this.index(row.id, now, true);
      note();
    }
    for (const id of touched) {
      const file = this.sentences.get(id)?.file;
      if (file === undefined) continue;
      paths.add(this.pathOf(file));
      this.entries.delete(id);
      this.entriesByFile.delete(file);
      if (this.rowsBySentence.has(id)) continue;
      this.sentences.delete(id);
      this.sentencesByFile.note(file, id, false);
    }
    if (order) this.sort(order);
    if (paths.size > 0) this.entriesByPath = undefined;
    return paths;
  }

  /** Takes over the entries of an earlier reading that are the same. Returns the paths of the others. */
  *inherit(
    earlier: Store | undefined,
    isSame: (a: Entry, b: Entry) => boolean,
  ): Steps<Set<string>> {
    const paths = new Set(earlier?.documents.keys());
    for (const file of this.sentencesByFile.keys()) {
      const entries: Entry[] = [];
      for (const id of this.sentencesByFile.of(file)) {
        const [entry, old] = [this.entryOf(id), earlier?.entries.get(id)];
        entries.push(old && (old === entry || isSame(old, entry)) ? old : entry);
        this.entries.set(id, entries.at(-1)!);
        yield;
      }
      const known = [earlier, this].map((store) => store?.entriesByFile.get(file));
      const same = known.find((each) => each && sameItems(each, entries));
      this.entriesByFile.set(file, same ?? compact(entries));
    }
    this.entriesByPath = undefined;
    for (const [path, entries] of this.documents) {
      if (entries === earlier?.documents.get(path)) paths.delete(path);
      else paths.add(path);
    }
    return paths;
  }

  private takeSentence(sentence: StoredSentence): boolean {
    const known = this.sentences.get(sentence.id);
    if (known === sentence || (known && known.version > sentence.version)) return false;
    this.sentences.set(sentence.id, sentence);
    if (known && known.file !== sentence.file) {
      this.sentencesByFile.note(known.file!, sentence.id, false);
      this.entriesByFile.delete(known.file!);
    }
    this.sentencesByFile.note(sentence.file!, sentence.id, true);
    return true;
  }

  private sentencesShowing({ id, kind }: Row): Iterable<string> {
    if (kind === 'file') return this.sentencesByFile.of(id);
    if (id === 'overlap') return this.sentences.keys();
    const versions = this.versionsOf(id);
    return [...sentenceIdsOf(versions), ...versions.flatMap((row) => this.hostOf(row) ?? [])];
  }

  private index(id: string, heads: readonly Row[], isThere: boolean): void {
    for (const { kind, at = [], ends = [], deleted } of heads) {
      for (const { sentence } of at) this.rowsBySentence.note(sentence, id, isThere);
      for (const end of ends) this.rowsByEnd.note(end.id, id, isThere);
      if (at.length === 0) this.rowsByKind.note(deleted ? 'deleted' : kind, id, isThere);
    }
  }

  private sort(order: readonly string[]): void {
    for (const id of order) {
      const file = this.sentences.get(id)?.file;
      if (file === undefined) continue;
      const ids = this.sentencesByFile.get(file)!;
      ids.delete(id);
      ids.add(id);
      this.entriesByFile.delete(file);
    }
    this.entriesByPath = undefined;
  }

  private entryOf(id: string): Entry {
    const known = this.entries.get(id);
    if (known) return known;
    const sentence = this.sentences.get(id)!;
    const pieceOf = (row: Row) => piecesIn(row, id)[0];
    const rows: Row[] = [];
    for (const each of this.rowsBySentence.get(id) ?? NONE)
      for (const row of this.headsOf(each)) if (isLive(row) && pieceOf(row)) rows.push(row);
    rows.sort((a, b) => {
      const [x, y] = [pieceOf(a)!, pieceOf(b)!];
      return x.start - y.start || y.end - x.end || inOrder(a, b);
    });
    const [all, removals] = [new Set(rows), [] as Row[]];
    for (const row of all) {
      for (const link of this.dependentsOf(row.id)) if (this.hostOf(link) === id) all.add(link);
      for (const head of this.headsOf(row.id)) if (head.deleted) removals.push(head);
    }
    // Spreading the sentence would take several times the time and the memory.
    const { file, words, before, after, copy, unique, version, isFormer } = sentence;
    const entry: Entry = {
      id,
      file,
      words,
      before,
      after,
      copy,
      unique,
      version,
      isFormer,
      document: this.pathOf(file!),
      rows: compact(rows),
      links: compact([...all].slice(rows.length).sort(inOrder)),
      removals: compact(removals),
      mayOverlap: !!this.setting('overlap'),
    };
    this.entries.set(id, entry);
    return entry;
  }
}

/** Imported rows in the order of their file, and then the others. */
export const inOrder = (a: Row, b: Row): number =>
  (a.order ?? Infinity) - (b.order ?? Infinity) || (a.id + a.rev < b.id + b.rev ? -1 : 1);
