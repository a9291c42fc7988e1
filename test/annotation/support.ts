import { summaryOf } from '../../src/annotation/store/summary';
import { memoised } from '../../src/base/memo';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AnnotatedText } from '../../src/annotation/anchoring/annotated-text';
import { editBetween } from '../../src/annotation/anchoring/former-text';
import { plainSentences } from '../../src/annotation/anchoring/project-text';
import { ChangeList } from '../../src/annotation/editing/changes';
import { retaggingFor } from '../../src/annotation/editing/corrections';
import { changesForCuts } from '../../src/annotation/editing/cuts';
import { changesFor } from '../../src/annotation/editing/retag';
import { idsFrom } from '../../src/annotation/store/ids';
import { parseStore } from '../../src/annotation/store/read';
import { encodeStore } from '../../src/annotation/store/write';
import { sameBytes } from '../../src/base/bytes';
import { extentOf } from '../../src/document/sentence';
import { Project } from '../../src/project/project';

export const STORE = 'annotations/tags.jsonl';

export const formatStore = (store) => new TextDecoder().decode(encodeStore(store));

/** A store's sentences that are not in dispute, each on a line, as `path: word/TAG word/_`. */
export const taggedIn = (text: string) =>
  summaryOf(parseStore(text, STORE))
    .agreed.map(
      ({ sentence, versions }) =>
        `${versions[0].document}: ${sentence.tokens.map((token) => `${token.text}/${token.tag ?? '_'}`).join(' ')}\n`,
    )
    .join('');

/** Three versions of a file as git merges them, with the rule that is set for stores. */
export function mergedByGit(ours: string, base: string, theirs: string, ...options: string[]) {
  const cwd = mkdtempSync(join(tmpdir(), 'marginalia-merge-'));
  for (const [name, text] of Object.entries({ ours, base, theirs }))
    writeFileSync(join(cwd, name), text);
  const args = ['merge-file', '-p', '--union', ...options, 'ours', 'base', 'theirs'];
  const { stdout } = spawnSync('git', args, { cwd, encoding: 'utf8' });
  rmSync(cwd, { recursive: true });
  return stdout;
}

/** A project's files, in memory. */
export class Disk {
  path = 'a.txt';
  isFull = false;

  constructor(
    public text: string,
    public files: Record<string, string> = {},
  ) {}

  get store() {
    return this.files[STORE];
  }

  set store(text) {
    this.files[STORE] = text;
  }

  clone() {
    return Object.assign(new Disk(this.text, { ...this.files }), { path: this.path });
  }

  /** As one window sees it. One that has been killed writes no more. */
  seenBy(window: { isDead: boolean; author?: string }) {
    const bytesOf = (path) =>
      path in this.files ? new TextEncoder().encode(this.files[path]) : undefined;
    return {
      isGuarded: true,
      nameOf: (path) => path,
      list: async () => [
        {
          prefix: '',
          names: Object.keys(this.files).map((path) => path.replace('annotations/', '')),
        },
      ],
      read: async (path) => bytesOf(path),
      author: async () => window.author,
      replace: async (path, expected, bytes) => {
        if (this.isFull || window.isDead) throw new Error('the disk is full');
        if (path in this.files ? !sameBytes(expected, bytesOf(path)) : expected) return false;
        if (bytes) this.files[path] = new TextDecoder().decode(bytes);
        else delete this.files[path];
        return true;
      },
    };
  }
}

/** Of a syntax and a text, with a space between them. */
const cutByRules = memoised(50, (key: string) =>
  plainSentences(key.slice(key.indexOf(' ') + 1), key.slice(0, key.indexOf(' ')))(0, key.length),
);

let windows = 0;
/** For a test whose ids must not depend on the tests before it. */
export const resetIds = () => void (windows = 0);

/** A window with one tag set and one open file, driven as the editor drives it. */
export class Window {
  readonly project: Project;
  annotated: AnnotatedText;
  text: string;
  path: string;
  isDirty = false;
  isDead = false;
  /** The links that the last change took along. */
  orphans = [];
  disk: Disk;
  syntax;
  cutter;
  author;

  /** Has read nothing from the disk, but may be given the text of a store. */
  constructor(text: string | Disk, { store, project, ...options } = {} as never) {
    Object.assign(this, { syntax: 'text' }, options);
    this.disk = typeof text === 'string' ? new Disk(text) : text;
    this.text = this.disk.text;
    this.project = project ?? new Project(this.disk.seenBy(this), idsFrom(`window ${windows++}`));
    if (store) this.tagSet.store = parseStore(store, STORE);
    this.track();
  }

  static async start(disk: Disk, options = {}) {
    const window = new Window(disk, options as never);
    await window.project.load();
    return window;
  }

  /** Another file, open in the same window. */
  beside(path: string, text: string) {
    return new Window(Object.assign(new Disk(text), { path }), { project: this.project } as never);
  }

  /** Looks for the annotations anew, as when a file is opened. */
  track() {
    const length = () => this.text.length;
    const view = {
      get length() {
        return length();
      },
      slice: (start, end) => this.text.slice(start, end),
    };
    const plain = (start, end) =>
      ((this.cutter ?? this.syntax.records)
        ? plainSentences(this.text, this.syntax, this.cutter)(0, this.text.length)
        : cutByRules(`${this.syntax} ${this.text}`)
      ).filter((sentence) => extentOf(sentence).start <= end && extentOf(sentence).end >= start);
    this.project.close(this.annotated);
    this.annotated = this.project.open(
      new AnnotatedText((this.path = this.disk.path), view, plain),
    );
    return this;
  }

  get tagSet() {
    return this.project.named('tags');
  }

  get store() {
    return this.tagSet.store;
  }

  get stored() {
    return formatStore(this.store);
  }

  get entries() {
    return this.store?.documents.get(this.path) ?? [];
  }

  get sentences() {
    return this.annotated.sentencesIn(0, this.text.length);
  }

  /** Each confirmed tag with its word's place. */
  get pins() {
    return this.sentences.flatMap(({ offset, tokens, pins }) =>
      tokens.flatMap(({ text, start, end }, i) => {
        const tag = pins?.get(STORE)?.[i];
        return tag ? { text, tag, start: offset + start, end: offset + end } : [];
      }),
    );
  }

  /** As `word/TAG@offset`. */
  get shown() {
    return this.pins.map(({ text, tag, start }) => `${text}/${tag}@${start}`).join(' ');
  }

  /** As `word/TAG`. */
  get tags() {
    return this.shown.replace(/@\d+/g, '');
  }

  /** Every span that stands, also those that IOB cannot show, as `LABEL:text`. */
  get spans() {
    return this.annotated
      .excerpt(STORE)
      .agreed.filter(({ kind }) => kind === 'span')
      .sort((a, b) => a.at[0].start - b.at[0].start || b.at[0].end - a.at[0].end)
      .map(
        ({ label, at }) =>
          `${label}:${at.map(({ start, end }) => this.text.slice(start, end)).join('…')}`,
      );
  }

  get tokens() {
    return this.sentences.map(({ tokens }) => tokens.map(({ text }) => text).join('|'));
  }

  at(where: string | number) {
    const offset = typeof where === 'string' ? this.text.indexOf(where) : where;
    const [sentence] = this.annotated.sentencesIn(offset + 1, offset + 1);
    const index = sentence.tokens.findIndex(({ end }) => sentence.offset + end > offset);
    return { sentence, index };
  }

  /** One step of undo. A tag set that is not there yet is begun as `layer`. */
  change(changes, layer = 'ner', ranges = [{ start: 0, end: this.text.length }]) {
    const { tagSet, annotated: text, isDirty: isUnsaved } = this;
    tagSet.begin({ layer });
    const kind = { isSpans: this.store.isSpans, mayOverlap: !!this.store.setting('overlap') };
    const operation = {
      tagSet,
      text,
      ranges,
      isUnsaved,
      changes: (excerpt, newId) => changes(excerpt, kind, newId),
    };
    this.orphans = this.project.apply([operation], { title: 'a change' });
    return this;
  }

  correct(sentence, tags: Map<number, string | undefined>, markings?) {
    const isSpans = [...tags.values()].some((tag) => /^(?:O$|[BI]-)/.test(tag));
    const changes = (excerpt, kind, newId) =>
      changesFor(excerpt, [{ sentence, tags, markings }], kind, newId);
    return this.change(changes, isSpans ? 'ner' : 'xpos', [extentOf(sentence)]);
  }

  tag(where: string | number, tag: string | undefined) {
    const { sentence, index } = this.at(where);
    return this.correct(sentence, new Map([[index, tag]]));
  }

  /** Gives the sentence at `where` a tag for each word. */
  tagAll(where: string | number, tags: string) {
    return this.correct(this.at(where).sentence, new Map(tags.split(' ').entries()));
  }

  /** Marks words as one span, or with the type '' as none. */
  mark(words: string | { start: number; end: number }, type: string, replaces?: string) {
    const from = typeof words === 'string' ? this.text.indexOf(words) : words.start;
    const to = typeof words === 'string' ? from + words.length : words.end;
    const { sentence, index: start } = this.at(from);
    const span = { start, end: this.at(to - 1).index + 1, type, replaces };
    return this.correct(sentence, retaggingFor(sentence.pins?.get(STORE) ?? [], span, true), [
      span,
    ]);
  }

  /** Accepts the sentence with the spans that it has. */
  accept(where: string | number) {
    const { sentence } = this.at(where);
    const open = sentence.tokens.flatMap((_, i) =>
      sentence.pins?.get(STORE)?.[i] ? [] : [[i, 'O']],
    );
    return this.correct(sentence, new Map(open as never));
  }

  idOf(label: string) {
    return [...this.store.rows()].find((row) => row.label === label && row.kind !== 'declaration')
      ?.id;
  }

  /** Links the annotations that have these labels. */
  link(from: string, label: string, to: string) {
    const ends = Object.entries({ from, to }).map(([role, end]) => ({ role, id: this.idOf(end) }));
    return this.change(
      (excerpt, _, newId) => {
        const list = new ChangeList(excerpt, newId);
        list.add({ kind: 'link', label, ends });
        return list.changes;
      },
      'ner',
      [],
    );
  }

  cut(cuts, layer = 'ner') {
    return this.change(
      (excerpt, { mayOverlap }, newId) => changesForCuts(excerpt, cuts, mayOverlap, newId),
      layer,
    );
  }

  apply(draft, layer = 'ner') {
    this.tagSet.begin({ layer });
    this.orphans = this.project.apply([{ tagSet: this.tagSet, draft }], { title: 'a change' });
    return this;
  }

  undo() {
    this.project.revert('undo');
    return this;
  }

  redo() {
    this.project.revert('redo');
    return this;
  }

  edit(start: number, end: number, inserted: string) {
    this.isDirty = true;
    this.text = this.text.slice(0, start) + inserted + this.text.slice(end);
    this.annotated.anchors.edited({ start, end, text: inserted });
    return this;
  }

  replace(old: string, inserted: string) {
    const start = this.text.indexOf(old);
    return this.edit(start, start + old.length, inserted);
  }

  save() {
    [this.disk.text, this.isDirty] = [this.text, false];
    this.project.saved(this.annotated);
    return this;
  }

  /** Takes the text on disk: by Revert File, or because that has changed. */
  reload() {
    const { start, end, text } = editBetween(this.text, this.disk.text);
    if (end > start || text) this.edit(start, end, text);
    this.isDirty = false;
    this.project.reverted(this.annotated);
    return this;
  }

  rename(path: string) {
    this.project.rename(this.path, (this.disk.path = path));
    return this.track();
  }

  /** The document as a new window finds it, through the store's text. */
  reopen(text = this.text, store = this.store && this.stored) {
    const disk = Object.assign(new Disk(text), { path: this.path });
    return new Window(disk, { store, syntax: this.syntax, cutter: this.cutter } as never);
  }
}
