import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AnnotatedText } from '../../src/annotation/annotated-text';
import { changesOf } from '../../src/annotation/corrections';
import { encodeStore } from '../../src/annotation/store-format';
import { parseStore } from '../../src/annotation/store-parser';
import { plainSentences } from '../../src/annotation/project-text';

export const LAYER = 'tags';

export const formatStore = (store) => new TextDecoder().decode(encodeStore(store));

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

/** An open document with one tag set, driven as the editor drives it. */
export class Doc {
  annotated: AnnotatedText;
  protected view;
  protected plainSentences = (start, end) =>
    plainSentences(this.text, this.syntax, this.cutter)(start, end);
  private ids = new Set<string>();

  constructor(
    public text: string,
    entries = [],
    readonly syntax = 'text',
    public cutter = undefined,
  ) {
    const length = () => this.text.length;
    this.view = {
      get length() {
        return length();
      },
      slice: (start, end) => this.text.slice(start, end),
    };
    this.annotated = new AnnotatedText('a.txt', this.view, this.plainSentences);
    for (const { id } of entries) this.ids.add(id);
    this.annotated.setEntries(LAYER, entries);
  }

  get entries() {
    return this.annotated.entriesOf(LAYER);
  }

  get sentences() {
    return this.annotated.sentencesIn(0, this.text.length);
  }

  /** Each confirmed tag with its word's place. */
  get pins() {
    return this.sentences.flatMap(({ offset, tokens, pins }) =>
      tokens.flatMap(({ text, start, end }, i) => {
        const tag = pins?.get(LAYER)?.[i];
        return tag ? { text, tag, start: offset + start, end: offset + end } : [];
      }),
    );
  }

  /** As `word/TAG@offset`. */
  get shown() {
    return this.pins.map(({ text, tag, start }) => `${text}/${tag}@${start}`).join(' ');
  }

  get tokens() {
    return this.sentences.map(({ tokens }) => tokens.map(({ text }) => text).join('|'));
  }

  at(offset: number) {
    const [sentence] = this.annotated.sentencesIn(offset + 1, offset + 1);
    const index = sentence.tokens.findIndex(({ end }) => sentence.offset + end > offset);
    return { sentence, index };
  }

  apply(changes) {
    this.annotated.annotate(changes, this.ids);
    return this;
  }

  tag(where: string | number, tag: string | undefined) {
    const { sentence, index } = this.at(
      typeof where === 'string' ? this.text.indexOf(where) : where,
    );
    return this.apply(changesOf(sentence, LAYER, new Map([[index, tag]])));
  }

  edit(start: number, end: number, inserted: string) {
    this.text = this.text.slice(0, start) + inserted + this.text.slice(end);
    this.annotated.edited({ start, end, text: inserted });
    return this;
  }

  replace(old: string, inserted: string) {
    const start = this.text.indexOf(old);
    return this.edit(start, start + old.length, inserted);
  }

  save() {
    this.annotated.settle(this.ids);
    return this;
  }

  /** The document as a new window finds it, through the store's text. */
  reopen(text = this.text) {
    const stored = formatStore({ layer: 'xpos', labels: [], entries: this.entries });
    return new Doc(text, parseStore(stored, 'tags.conllu').entries, this.syntax, this.cutter);
  }
}
