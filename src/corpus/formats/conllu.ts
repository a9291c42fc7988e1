import { detached } from '../../base/memo';
import { sameItems } from '../../base/same-items';
import { isPrefixed, isSpanTagSet, OUTSIDE } from '../../document/iob';
import { quote, type Collector } from '../collector';
import { attributeIn, ConlluBlock, CONLLU_COLUMNS, layerFor, slotOf } from '../conllu-block';
import { cellOfTag, tagOfCell } from '../feats';
import { withAttribute } from '../conllu-block';
import { fromIob2, toIob2 } from '../schemes';
import { UNTAGGED, type FieldName, type Sentence } from '../sentence';
import { areSpanTags } from '../tag-shapes';
import { onOneLine, share, tagsOf } from '../format';
import type { Format, LineReader, OpenReader, OpenWriter, Sample } from '../format';
import { faultsOfHeads, writeSyntax } from '../treebank';

const WIDTH = CONLLU_COLUMNS.length;
const [FORM, HEAD] = [1, 6];
const HASH = 35;
const SPACE = 32;
const STORE_MARK = /^#\s*marginalia\./;
const ID = /^\d+(?:[-.]\d+)?$/;

const rowsOf = (sample: readonly string[]) =>
  sample
    .filter((line) => line.trim() && !line.startsWith('#'))
    .map((line) => line.trim().split('\t'));

/** Recognises CoNLL-U. In a file with that extension, a wrong ID is a fault and not another format. */
function recognises({ lines, extension }: Sample): boolean {
  const isNamedSo = extension === 'conllu';
  const isRow = (row: string[]) => row.length === WIDTH && (isNamedSo || ID.test(row[0]!));
  return share(rowsOf(lines), isRow) >= 0.5;
}

class ConlluReader implements LineReader {
  private readonly slot: ReturnType<typeof slotOf>;
  /** Cell n of the present row runs from `edges[n] + 1` to `edges[n + 1]`. */
  private readonly edges = new Int32Array(WIDTH + 1);
  /** The sentence's lines so far are `earlier`, then `source` from `from` to `to`. */
  private earlier = '';
  private source = '';
  private from = 0;
  private to = 0;
  private text: string | undefined;
  private lastId = 0;
  /** With `lint`: the HEAD cell of each word. */
  private readonly heads: { cell: string; line: number; column: number }[] = [];
  /** A search for a tab that ran past its line is not repeated for the lines that it passed. */
  private nextTab = -1;

  constructor(
    private readonly out: Collector,
    private readonly layer: FieldName,
  ) {
    this.slot = slotOf(layer);
  }

  line(text: string, start: number, lineEnd: number, line: number): void {
    let end = lineEnd;
    while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
    if (end === start) {
      this.finish();
      return;
    }
    const isComment = text.charCodeAt(start) === HASH;
    const id = isComment ? 0 : wordId(text, start);
    // A missing blank line shows in a comment or a first word that follows other words.
    if (this.lastId > 0 && (id === 1 || (isComment && text.startsWith('# sent_id', start)))) {
      this.finish();
    }
    this.keep(text, start, isComment ? lineEnd : end);
    if (isComment) {
      if (text.startsWith('# text = ', start)) this.text = text.slice(start + 9, end);
      else if (text.startsWith('# newdoc', start)) this.out.startsDocument = true;
      return;
    }
    const count = this.findCells(text, start, end);
    if (count !== WIDTH) {
      this.out.fail(line, 1, `expected ${WIDTH} columns parted by tabs, but the line has ${count}`);
      this.lastId = id > 0 ? id : this.lastId;
    } else if (id > 0) this.word(text, start, id, line);
    else if (!ID.test(this.cell(text, 0)) || /^\d+$/.test(this.cell(text, 0))) {
      this.out.fail(line, 1, `${quote(this.cell(text, 0))} is not an ID such as 1, 1-2 or 1.1`);
    }
  }

  pause(): void {
    this.setAside();
    this.nextTab = -1;
  }

  finish(): void {
    if (!this.out.isOpen) return;
    const sentence = this.out.end();
    this.setAside();
    const heads = this.heads.splice(0);
    if (sentence) {
      for (const { word, cause } of heads.length > 0
        ? faultsOfHeads(heads.map(({ cell }) => cell))
        : [])
        this.out.warn(heads[word]!.line, heads[word]!.column, cause);
      if (this.text !== undefined) sentence.text = this.text;
      sentence.conllu = { lines: this.earlier, layer: this.layer };
      if (this.out.detected.isSparse) sentence.conllu.isSparse = true;
    }
    this.earlier = '';
    this.text = undefined;
    this.lastId = 0;
  }

  /** Lines that follow each other are kept as one slice of the file, which copies nothing. */
  private keep(text: string, start: number, end: number): void {
    if (this.to === this.from || start !== this.to + 1) {
      this.setAside();
      this.source = text;
      this.from = start;
    }
    this.to = end;
  }

  private setAside(): void {
    if (this.to === this.from) return;
    const lines = this.source.slice(this.from, this.to);
    this.earlier = this.earlier === '' ? lines : `${this.earlier}\n${lines}`;
    this.from = this.to = 0;
  }

  private findCells(text: string, start: number, end: number): number {
    const { edges } = this;
    let count = 1;
    let tab = this.nextTab >= start ? this.nextTab : text.indexOf('\t', start);
    edges[0] = start - 1;
    for (; tab >= 0 && tab < end; tab = text.indexOf('\t', tab + 1), count++) {
      if (count < WIDTH) edges[count] = tab;
    }
    this.nextTab = tab < 0 ? text.length : tab;
    edges[WIDTH] = end;
    return count;
  }

  private cell(text: string, index: number): string {
    return text.slice(this.edges[index]! + 1, this.edges[index + 1]);
  }

  private word(text: string, start: number, id: number, line: number): void {
    const { out, edges } = this;
    const { index, keys } = this.slot;
    if (id !== this.lastId + 1) out.fail(line, 1, `expected word ${this.lastId + 1}, not ${id}`);
    this.lastId = id;
    const word = this.cell(text, FORM).trim();
    const cell = this.cell(text, index).trim();
    const column = edges[FORM]! - start + 2;
    const tagColumn = edges[index]! - start + 2;
    if (word === '') {
      out.fail(line, column, 'the word is blank');
      return;
    }
    if (cell === '') {
      out.fail(line, tagColumn, `${quote(word)} has no tag; write _ to leave it untagged`);
      return;
    }
    const plain = cell === UNTAGGED ? tagOfCell(index, (at) => this.cell(text, at).trim()) : cell;
    const missing = out.detected.isSparse ? OUTSIDE : undefined;
    const tag = keys ? (attributeIn(cell, keys) ?? missing) : plain;
    const token = out.add(word, tag, line, column);
    if (out.options.lint)
      this.heads.push({
        cell: this.cell(text, HEAD).trim(),
        line,
        column: edges[HEAD]! - start + 2,
      });
    if (out.options.fields) token.fields = text.slice(start, edges[WIDTH]).split('\t');
    if (out.options.locate) {
      token.places = {
        word: { line, column, length: this.cell(text, FORM).length },
        tag: { line, column: tagColumn, length: this.cell(text, index).length },
      };
    }
  }
}

/** The number that a word's line begins with; 0 for any other line. */
function wordId(text: string, start: number): number {
  let id = 0;
  for (let at = start; at < start + 9; at++) {
    const code = text.charCodeAt(at);
    if (code === 9) return id;
    if (!(code >= 48 && code <= 57)) break;
    id = id * 10 + code - 48;
  }
  return 0;
}

/** UPOS, unless the file leaves that blank and fills another layer. */
function filledLayer(sample: readonly string[]): FieldName {
  const rows = rowsOf(sample);
  const isFilled = (layer: FieldName) => {
    const { index, keys } = slotOf(layer);
    return rows.some(({ [index]: cell = UNTAGGED }) =>
      keys ? attributeIn(cell, keys) !== undefined : cell !== UNTAGGED,
    );
  };
  const misc = rows.map((row) => row[WIDTH - 1] ?? UNTAGGED);
  const keys = new Set(misc.flatMap((cell) => cell.match(/(?<=^|\|)[^\s=|]+(?==)/g) ?? []));
  const key = [...keys].find((each) =>
    areSpanTags(misc.flatMap((cell) => attributeIn(cell, [each]) ?? [])),
  );
  const other = key ? `misc:${key}` : areSpanTags(misc) ? WIDTH : 'upos';
  return ['upos', 'xpos', 'ner'].find(isFilled) ?? other;
}

/** Whether only the words of entities have the attribute. A project's store leaves words open instead. */
function isSparse(sample: readonly string[], layer: FieldName): boolean {
  const { index, keys } = slotOf(layer);
  if (!keys || sample.some((line) => STORE_MARK.test(line))) return false;
  const tags = rowsOf(sample).flatMap((row) => attributeIn(row[index] ?? UNTAGGED, keys) ?? []);
  const named = tags.filter((tag) => tag !== UNTAGGED);
  return named.length > 0 && named.every(isPrefixed);
}

const read: OpenReader = (out, sample) => {
  const layer = (out.detected.layer = out.options.layer ?? filledLayer(sample));
  if (isSparse(sample, layer)) {
    out.detected.isSparse = true;
    out.note('a word without an entity tag is outside');
  }
  return new ConlluReader(out, layer);
};

/** When files are joined, so many sentence ids are remembered to keep them distinct. */
const REMEMBERED_IDS = 1_000_000;

/** Keeps a sentence's `sent_id` unless another file has used it. */
function idGiver() {
  const files = new Map<string, string | undefined>();
  let count = 0;
  return (block: ConlluBlock, { conllu, file, doc }: Sentence) => {
    const [own, origin] = [conllu ? block.comment('sent_id') : `${count + 1}`, file ?? doc?.file];
    count++;
    if (own === undefined) return;
    const isTaken = (id: string) =>
      files.has(id) && (!conllu || files.get(id) !== origin || id !== own);
    let id = own;
    for (let more = count; isTaken(id); more++) id = `${own}-${more}`;
    if (files.size < REMEMBERED_IDS) files.set(detached(id), conllu ? origin : '');
    if (!conllu) block.comments.splice(-1, 0, `# sent_id = ${id}`);
    else if (id !== own) block.setComment('sent_id', id);
  };
}

const write: OpenWriter = (options, sample) => {
  const all = tagsOf(sample);
  const [fitting, giveId] = [layerFor(all), idGiver()];
  // Without any O, a word that has no entity would read as outside.
  const blank = isSpanTagSet(all) && !all.has(OUTSIDE) ? UNTAGGED : undefined;
  return {
    sentence(sentence) {
      const block = ConlluBlock.of(sentence);
      const layer = options.layer ?? sentence.conllu?.layer ?? fitting;
      const own = options.layer === undefined ? sentence.conllu : undefined;
      const { keys, index: column } = slotOf(layer);
      giveId(block, sentence);
      if (sentence.syntax) writeSyntax(block, sentence.syntax);
      for (const { layer: own, tokens } of sentence.layers ?? [])
        tokens.forEach(({ tag }, word) =>
          block.set(word, own, withoutSpaces(slotOf(own).index, tag)),
        );
      const tags = sentence.tokens.map(({ tag }) => tag);
      const old = tags.map((_, index) => {
        const cell = block.get(index, layer);
        return cell === UNTAGGED ? undefined : (cell ?? (own?.isSparse ? OUTSIDE : undefined));
      });
      if (own && (sameItems(old, tags) || sameItems(toIob2(old, own.scheme ?? 'none'), tags)))
        return block.toString();
      fromIob2(tags, own?.scheme ?? 'none').forEach((tag, index) => {
        const missing = keys && (own?.isSparse ? UNTAGGED : own ? undefined : blank);
        const cell = tag === OUTSIDE && own?.isSparse ? undefined : (tag ?? missing);
        if (old[index] !== tag || !own) block.set(index, layer, withoutSpaces(column, cell));
      });
      return block.toString();
    },
  };
};

/** Only FORM, LEMMA and MISC may hold spaces. */
const withoutSpaces = (column: number, tag: string | undefined) =>
  /form|lemma|misc/.test(CONLLU_COLUMNS[column]!) ? tag : tag?.replace(/\s/g, '_');

export const conllu = {
  title: 'CoNLL-U',
  extension: '.conllu',
  hint: 'Universal Dependencies',
  extensions: ['conllu'],
  recognises,
  read,
  write,
  holds: ['fields', 'parses'],
  holdsLayers: true,
  spell(tag, old, { layer = 'upos', isSparse }) {
    const [{ index, keys }, cell] = [slotOf(layer), onOneLine(tag ?? UNTAGGED)];
    if (!keys) return cellOfTag(index, withoutSpaces(index, cell));
    return withAttribute(old, keys, isSparse ? (tag === OUTSIDE ? undefined : cell) : tag && cell);
  },
} satisfies Format;
