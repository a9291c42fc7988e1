import type { Fields } from '../document/doc';
import { UsageError } from '../base/problem';
import type { Multiword } from '../text/segmentation';
import { areFeatures, cellOfTag } from './feats';
import { asWord, onOneLine } from './format';
import { asWritten, gapAfter, layOut } from './layout';
import { idOf, plainValue } from './record';
import { UNTAGGED, type FieldName, type Sentence, type Token } from './sentence';
import { isSpanTagSet, OUTSIDE } from '../document/iob';
import { UNIVERSAL_TAGS } from './tag-shapes';

export const CONLLU_COLUMNS = [
  'id',
  'form',
  'lemma',
  'upos',
  'xpos',
  'feats',
  'head',
  'deprel',
  'deps',
  'misc',
] as const;
type Column = (typeof CONLLU_COLUMNS)[number];

/** The layers of tags that CoNLL-U holds. With `ner` they are spans. */
export const CONLLU_LAYERS = ['upos', 'xpos', 'feats', 'ner'] as const;

const MISC = 9;
/** The MISC attributes under which tools keep entity tags. The first is the one written. */
const ENTITY_KEYS = ['NE', 'NER', 'ner', 'name'];

/** A layer's column from 0 and, for a layer inside MISC, the attributes that may hold it. */
export function slotOf(layer: FieldName): { index: number; keys?: readonly string[] } {
  const name = String(layer).toLowerCase();
  if (name === 'ner') return { index: MISC, keys: ENTITY_KEYS };
  if (/^misc:[^\s=|]+$/.test(name)) return { index: MISC, keys: [String(layer).slice(5)] };
  const index = typeof layer === 'number' ? layer - 1 : CONLLU_COLUMNS.indexOf(name as Column);
  if (index >= 0 && index <= MISC) return { index };
  throw new UsageError(
    `CoNLL-U has no layer "${layer}". Use upos, xpos, feats, ner, misc:KEY or a column from 1 to 10.`,
  );
}

/** The layer in which CoNLL-U allows these tags. */
export function layerFor(tags: Iterable<string>): FieldName {
  const all = [...tags];
  if (all.every((tag) => UNIVERSAL_TAGS.has(tag))) return 'upos';
  if (areFeatures(all)) return 'feats';
  return isSpanTagSet(all) || all.every((tag) => tag === OUTSIDE) ? 'ner' : 'xpos';
}

const attributesOf = (misc: string) => (misc === UNTAGGED || misc === '' ? [] : misc.split('|'));
const indexOfKey = (attributes: readonly string[], keys: readonly string[]) =>
  attributes.findIndex((attribute) => keys.some((key) => attribute.startsWith(`${key}=`)));

/**
 * Escapes a value for MISC. A bar would end the attribute. `\p` is how Universal Dependencies
 * spells it in MISC.
 */
const escapeValue = (value: string) => value.replace(/[\\|]/g, (c) => (c === '|' ? '\\p' : '\\\\'));
const unescapeValue = (value: string) =>
  value.replace(/\\[\\p]/g, (c) => (c === '\\p' ? '|' : '\\'));

export function attributeIn(misc: string, keys: readonly string[]): string | undefined {
  const attributes = attributesOf(misc);
  const attribute = attributes[indexOfKey(attributes, keys)];
  return attribute && (unescapeValue(attribute.slice(attribute.indexOf('=') + 1)) || undefined);
}

/** The MISC cell with one attribute set, or with undefined removed. */
export function withAttribute(misc: string, keys: readonly string[], value?: string): string {
  const attributes = attributesOf(misc);
  const index = indexOfKey(attributes, keys);
  const key = attributes[index]?.split('=', 1)[0] ?? keys[0]!;
  const replacement = value === undefined ? [] : [`${key}=${escapeValue(value)}`];
  attributes.splice(index < 0 ? attributes.length : index, 1, ...replacement);
  return attributes.join('|') || UNTAGGED;
}

/** The key and value of a comment line `# key = value`. */
export function commentOf(line: string): [key: string, value: string] {
  const [, key = '', value = ''] = /^#([^=]*)=?(.*)$/s.exec(line) ?? [];
  return [key.trim(), value.trim()];
}

/** For each word's index: the multiword token that begins there, and whether no space follows. */
export function multiwordsOf({ conllu }: Sentence) {
  const multiwords = new Map<number, Multiword>();
  const touching = new Set<number>();
  for (const line of conllu?.lines.split('\n') ?? []) {
    const touches = line.includes('SpaceAfter=No');
    if (!touches && !/^\d+-/.test(line)) continue;
    const [, first, last, text] = /^(\d+)(?:-(\d+))?\t([^\t]*)/.exec(line) ?? [];
    const count = Number(last) - Number(first) + 1;
    if (count > 1) multiwords.set(Number(first) - 1, { text: text!, count });
    if (first && touches) touching.add(Number(last ?? first) - 1);
  }
  return { multiwords, touching };
}

/** The sentence of a CoNLL-U file with its multiword tokens, and with a text that they spell. */
export function withMultiwords(sentence: Sentence): Sentence {
  if (!sentence.conllu || sentence.tokens[0]?.start !== undefined) return sentence;
  if (sentence.text !== undefined && !/^\d+-/m.test(sentence.conllu.lines)) return sentence;
  const { multiwords, touching } = multiwordsOf(sentence);
  const tokens = sentence.tokens.map((token, at) =>
    multiwords.has(at) ? { ...token, multiword: multiwords.get(at) } : token,
  );
  const written = asWritten({ ...sentence, tokens });
  if (layOut(written).text === sentence.text) return { ...sentence, tokens };
  let count = 0;
  const pieces = written.tokens.map(({ text, multiword }) =>
    touching.has((count += multiword?.count ?? 1) - 1) ? text : `${text} `,
  );
  return { ...sentence, tokens, text: pieces.join('').trimEnd() };
}

/** Whether a word has more than its form, its spacing and its tag in `layer`. */
export function hasOtherColumns(lines: string, layer: FieldName): boolean {
  const { index } = slotOf(layer);
  for (const [row] of lines.matchAll(/^\d+\t.*/gm)) {
    const cells = row.split('\t', MISC);
    if (cells.some((cell, at) => at > 1 && at !== index && cell !== UNTAGGED)) return true;
  }
  return false;
}

/**
 * A document's fields as comments. A record's fields are written as GUM writes those of its
 * documents.
 */
export function documentComments(fields: Fields = new Map()): string[] {
  const id = idOf({ fields });
  const others = [...fields].filter(([key]) => key !== 'id');
  return [
    id ? `# newdoc id = ${id}` : '# newdoc',
    ...others.map(([key, value]) => `# meta::${key} = ${plainValue(value)}`),
  ].map((line) => onOneLine(line).trim());
}

/**
 * The lines of one CoNLL-U sentence, to read and change. What is not set stays as written.
 * Words are numbered as `Sentence.tokens` is: from 0, without multiword tokens and empty nodes.
 */
export class ConlluBlock {
  /** The comment lines, each with its `#`. */
  readonly comments: string[] = [];
  private readonly rows: string[][] = [];
  private readonly words: string[][] = [];

  /** The lines that the sentence was read from, or else new ones for its words, untagged. */
  static of(sentence: Sentence): ConlluBlock {
    const block = new ConlluBlock();
    if (sentence.conllu) {
      for (const line of sentence.conllu.lines.split('\n')) {
        if (line.startsWith('#')) block.comments.push(line);
        else if (line !== '') block.addRow(line.split('\t'));
      }
      return block;
    }
    const written = asWritten(sentence);
    const layout = layOut(written);
    if (sentence.startsDocument) block.comments.push(...documentComments(sentence.doc?.fields));
    block.setComment('text', layout.text.trim());
    const blanks = new Array<string>(MISC - 2).fill(UNTAGGED);
    written.tokens.forEach(({ text, multiword }, index) => {
      const touches = index + 1 < layout.starts.length && gapAfter(layout, written, index) === '';
      const [first, count] = [block.words.length, multiword?.count ?? 1];
      const id = count > 1 ? `${first + 1}-${first + count}` : `${first + 1}`;
      block.addRow([id, asWord(text), ...blanks, touches ? 'SpaceAfter=No' : UNTAGGED]);
      for (const word of count > 1 ? sentence.tokens.slice(first, first + count) : [])
        block.addRow([`${block.words.length + 1}`, asWord(word.text), ...blanks, UNTAGGED]);
    });
    return block;
  }

  tokens(): Token[] {
    return this.words.map(([, form = '']) => ({ text: form.trim() }));
  }

  /** Copies the empty nodes of another block, which must have as many words. */
  copyEmptyNodes(other: ConlluBlock): void {
    for (const row of other.rows.filter(([id]) => id!.includes('.')).reverse()) {
      const after = this.words[parseInt(row[0]!) - 1];
      this.rows.splice(after ? this.rows.indexOf(after) + 1 : 0, 0, row);
    }
  }

  /** The value of `# key = value`. A bare `# key` gives ''. */
  comment(key: string): string | undefined {
    const line = this.comments[this.indexOfComment(key)];
    return line?.includes('=') ? line.slice(line.indexOf('=') + 1).trim() : line && '';
  }

  /** Sets a comment; an undefined value removes it. */
  setComment(key: string, value: string | undefined): void {
    const index = this.indexOfComment(key);
    const lines =
      value === undefined ? [] : [onOneLine(value ? `# ${key} = ${value}` : `# ${key}`)];
    this.comments.splice(index < 0 ? this.comments.length : index, 1, ...lines);
  }

  /** A word's value in a column (`lemma`, 3) or in MISC (`ner`, `misc:KEY`); undefined for `_`. */
  get(word: number, layer: FieldName): string | undefined {
    const { index, keys } = slotOf(layer);
    const cell = this.words[word]?.[index] ?? UNTAGGED;
    if (keys) return attributeIn(cell, keys);
    return cell === UNTAGGED ? undefined : cell;
  }

  set(word: number, layer: FieldName, value: string | undefined): void {
    const { index, keys } = slotOf(layer);
    const row = this.words[word];
    if (!row) throw new RangeError(`The sentence has no word ${word}.`);
    row[index] = onOneLine(
      keys ? withAttribute(row[index]!, keys, value) : cellOfTag(index, value),
    );
  }

  /** The block's lines, and the blank line that ends them. */
  toString(): string {
    return `${[...this.comments, ...this.rows.map((row) => row.join('\t'))].join('\n')}\n\n`;
  }

  private addRow(row: string[]): void {
    this.rows.push(row);
    if (/^\s*\d+\s*$/.test(row[0]!)) this.words.push(row);
  }

  private indexOfComment(key: string): number {
    return this.comments.findIndex((line) => commentOf(line)[0] === key);
  }
}
