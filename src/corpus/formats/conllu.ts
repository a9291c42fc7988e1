import { quote, type Collector } from '../collector';
import { attributeIn, ConlluBlock, CONLLU_COLUMNS, layerFor, slotOf } from '../conllu-block';
import { cellOfTag, tagOfCell } from '../feats';
import { withAttribute } from '../conllu-block';
import { fromIob2 } from '../schemes';
import { UNTAGGED, type FieldName } from '../sentence';
import { areSpanTags } from '../tag-shapes';
import { onOneLine, share, tagsOf } from '../format';
import type { Format, LineReader, OpenReader, OpenWriter, Sample } from '../format';

const WIDTH = CONLLU_COLUMNS.length;
const FORM = 1;
const HASH = 35;
const SPACE = 32;
const ID = /^\d+(?:[-.]\d+)?$/;

const rowsOf = (sample: readonly string[]) =>
  sample
    .filter((line) => line.trim() && !line.startsWith('#'))
    .map((line) => line.trim().split('\t'));

/** In a file that is named as CoNLL-U, a wrong ID is a fault and not another format. */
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
    if (sentence) {
      if (this.text !== undefined) sentence.text = this.text;
      sentence.conllu = { lines: this.earlier, layer: this.layer };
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
    const tag = keys ? attributeIn(cell, keys) : plain;
    const token = out.add(word, tag, line, column);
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

const read: OpenReader = (out, sample) =>
  new ConlluReader(out, (out.detected.layer = out.options.layer ?? filledLayer(sample)));

const write: OpenWriter = (options, sample) => {
  const fitting = layerFor(tagsOf(sample));
  let count = 0;
  return {
    sentence(sentence) {
      const block = ConlluBlock.of(sentence);
      const layer = options.layer ?? sentence.conllu?.layer ?? fitting;
      count++;
      if (!sentence.conllu) block.comments.splice(-1, 0, `# sent_id = ${count}`);
      const tags = sentence.tokens.map(({ tag }) => tag);
      const scheme = options.layer === undefined ? sentence.conllu?.scheme : undefined;
      fromIob2(tags, scheme ?? 'none').forEach((tag, index) => {
        if (block.get(index, layer) !== tag) block.set(index, layer, tag);
      });
      return block.toString();
    },
  };
};

export const conllu = {
  title: 'CoNLL-U',
  extension: '.conllu',
  hint: 'Universal Dependencies',
  extensions: ['conllu'],
  recognises,
  read,
  write,
  holds: ['fields'],
  spell(tag, old, { layer = 'upos' }) {
    const [{ index, keys }, cell] = [slotOf(layer), onOneLine(tag ?? UNTAGGED)];
    return keys ? withAttribute(old, keys, tag && cell) : cellOfTag(index, cell);
  },
} satisfies Format;
