// Reads WebAnno TSV 3: a row for each token, and a column for each feature of each layer.
import type { Range } from '../../base/range';
import type { End } from '../../document/doc';
import type { Collector } from '../collector';
import type { LineReader } from '../format';
import { checkDocumentLength } from '../limits';
import { endsOf } from '../relations';
import { type Column, type LayeredText, type LayerItem } from './uima-layers';
import { readLayers, TOKEN, withoutPackage } from './uima-layers';

export const ROW = /^(\d+-\d+(\.\d+)?)\t(\d+)-(\d+)\t/;
const FIRST_COLUMN = 3;
/** Wider gaps between tokens are taken for wrong offsets. */
const WIDEST_GAP = 10_000;
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', b: '\b' };

const unescaped = (text: string) => text.replace(/\\(.)/g, (_, c: string) => CONTROLS[c] ?? c);
const valuesIn = (cell = '_') => (cell === '_' ? [] : (cell.match(/(?:\\.|[^|\\])+/g) ?? []));

/** Parses a cell. `PER[2]` is a value and the number of its annotation. A star is no value. */
function partsOf(written: string): { value?: string; number?: string } {
  const [, value = '', number] = /^(.*?)(?:(?<!\\)\[([\d_]+)\])?$/s.exec(written)!;
  return { value: value === '*' || value === '' ? undefined : unescaped(value), number };
}

interface Layer {
  /** Spans, chains or relations. */
  kind: 'SP' | 'CH' | 'RL';
  name: string;
  features: string[];
  /** The index of the layer's first column. */
  column: number;
}

interface Row {
  address: string;
  line: number;
  cells: string[];
  at: Range;
}

class Layers {
  readonly items = new Map<string, LayerItem>();
  /** The first span at each layer and token address. */
  private readonly placed = new Map<string, string>();
  private readonly rows: Map<string, Row>;
  /** A slot may take a span of any layer, which its number alone then tells. */
  private readonly numbered = new Map<string, string>();
  /** For each mention of a chain, the next mention and their relation. */
  private readonly next = new Map<LayerItem, [id: string, relation: string | undefined]>();

  constructor(layers: readonly Layer[], rows: readonly Row[]) {
    this.rows = new Map(rows.map((row) => [row.address, row]));
    const slots: (() => void)[] = [];
    for (const layer of layers)
      for (const row of rows) {
        if (layer.kind === 'SP') this.spans(layer, row, slots);
        else if (layer.kind === 'CH') this.mentions(layer, row);
      }
    for (const fill of slots) fill();
    for (const layer of layers.filter(({ kind }) => kind === 'RL'))
      for (const row of rows) this.relations(layer, row);
    this.joinChains();
  }

  private span(id: string, layer: string, { at, line, address }: Row): LayerItem {
    const item = this.items.get(id) ?? { id, layer, line, at: { ...at }, features: new Map() };
    item.at = { start: Math.min(item.at!.start, at.start), end: Math.max(item.at!.end, at.end) };
    if (!this.placed.has(`${layer} ${address}`)) this.placed.set(`${layer} ${address}`, id);
    this.items.set(id, item);
    return item;
  }

  /**
   * The id of the span at an address. Where a layer has no span at an address, the token itself is
   * meant.
   */
  private find(type: string, address: string, number = '0'): string {
    const [layer, row] = [withoutPackage(type), this.rows.get(address)];
    if (number !== '0')
      return this.items.has(`${layer} ${number}`)
        ? `${layer} ${number}`
        : (this.numbered.get(number) ?? '');
    const id = this.placed.get(`${layer} ${address}`);
    return id ?? (row ? this.span(`${TOKEN} ${address}`, TOKEN, row).id : '');
  }

  private spans({ name, features, column }: Layer, row: Row, slots: (() => void)[]): void {
    features.forEach((feature, index) => {
      if (features[index - 1]?.startsWith('ROLE_')) return;
      valuesIn(row.cells[column + index]).forEach((written, place) => {
        const { value, number } = partsOf(written);
        const item = this.span(`${name} ${number ?? `${row.line} ${place}`}`, name, row);
        if (number) this.numbered.set(number, item.id);
        if (value === undefined) return;
        if (!feature.startsWith('ROLE_')) item.features.set(feature, value);
        else if (item.line === row.line) {
          const targets = valuesIn(row.cells[column + index + 1])[place]?.split(';') ?? [];
          const roles = written.split(/(?<!\\);/).map((role) => partsOf(role).value ?? 'role');
          const fill = (target: string, at: number): End => {
            const { value: address = '', number: own } = partsOf(target);
            return {
              role: roles[at] ?? 'role',
              id: this.find(features[index + 1] ?? '', address, own),
            };
          };
          slots.push(() => (item.slots = [...(item.slots ?? []), ...targets.map(fill)]));
        }
      });
    });
  }

  /**
   * Reads a row of a chain layer. A mention has its type in one column, and in the other
   * `relation->chain-link`.
   */
  private mentions({ name, features, column }: Layer, row: Row): void {
    const [links, types] = ['referenceRelation', 'referenceType'].map((feature) =>
      valuesIn(row.cells[column + features.indexOf(feature)]),
    );
    links!.forEach((written, place) => {
      const [, relation = '', chain, link] = /^(.*)->(\d+)-(\d+)$/.exec(written) ?? [];
      if (!chain) return;
      const item = this.span(`${name} ${chain}-${link!}`, name, row);
      const type = partsOf(types![place] ?? '').value;
      if (type) item.features.set('referenceType', type);
      this.next.set(item, [`${name} ${chain}-${Number(link) + 1}`, partsOf(relation).value]);
    });
  }

  private joinChains(): void {
    for (const [{ id, layer, line }, [next, relation]] of this.next) {
      if (!this.items.has(next)) continue;
      const features = new Map(relation ? [['value', relation]] : []);
      this.link({ id: `${id} next`, layer: `${layer}Relation`, line, features }, id, next);
    }
  }

  private link(item: LayerItem, from: string, to: string): void {
    this.items.set(item.id, { ...item, ends: endsOf(from, to) });
  }

  /** A relation stands in its target's row. The last column has its source, as in `4-16[18_1]`. */
  private relations({ name, features, column }: Layer, { cells, line, address }: Row): void {
    const last = features.length - 1;
    const base = features[last]!.replace(/^BT_/, '');
    valuesIn(cells[column + last]).forEach((written, place) => {
      const { value: source = '', number = '0_0' } = partsOf(written);
      const [from, to] = number.split('_');
      const values = features.slice(0, last).flatMap((feature, index) => {
        const { value } = partsOf(valuesIn(cells[column + index])[place] ?? '');
        return value === undefined ? [] : [[feature, value] as const];
      });
      const item = { id: `${name} ${line} ${place}`, layer: name, line, features: new Map(values) };
      this.link(item, this.find(base, source, from), this.find(base, address, to));
    });
  }
}

export class WebannoReader implements LineReader {
  private layers: Layer[] = [];
  private rows: Row[] = [];
  private sentences: LayeredText['sentences'] = [];
  private text = '';
  /** The present sentence's `#Text=` lines, and the file's offset of its first token. */
  private written: { lines: string[]; start?: number } = { lines: [] };
  /** The file's offsets of the last token. */
  private last = { start: 0, end: 0 };
  private isDamaged = false;
  private length = 0;

  constructor(private readonly out: Collector) {}

  line(source: string, from: number, to: number, line: number): void {
    const row = source.slice(from, to);
    checkDocumentLength(this.out.options.file, (this.length += row.length));
    if (row.trim() !== '' && !row.startsWith('#')) return this.row(row, line);
    this.endSentence();
    if (row.startsWith('#FORMAT=') && this.layers.length + this.rows.length > 0) this.finish();
    if (row.startsWith('#Text=')) this.written.lines.push(unescaped(row.slice('#Text='.length)));
    const [, kind, declared] = /^#T_(SP|CH|RL)=(.*)/.exec(row) ?? [];
    if (declared === undefined) return;
    const [type = '', ...named] = declared.trim().split('|');
    const features = named.some(Boolean) ? named.filter(Boolean) : [''];
    const before = this.layers.at(-1);
    const column = before ? before.column + before.features.length : FIRST_COLUMN;
    this.layers.push({ kind: kind as Layer['kind'], name: withoutPackage(type), features, column });
  }

  finish(): void {
    this.endSentence();
    const { text, sentences, layers, rows } = this;
    const columns = layers.flatMap(({ kind, name, features, column }) =>
      features.flatMap((feature, at): Column[] =>
        kind === 'RL' || /^ROLE_|\.|^referenceRelation$/.test(feature)
          ? []
          : [{ layer: name, feature, number: column + at + 1 }],
      ),
    );
    const items = [...new Layers(layers, rows).items.values()];
    readLayers(this.out, { text, sentences, items, columns, isDeclared: true });
    [this.layers, this.rows, this.sentences, this.text] = [[], [], [], ''];
    [this.last, this.length] = [{ start: 0, end: 0 }, 0];
  }

  private row(row: string, line: number): void {
    const [, address, part, ...offsets] = ROW.exec(row) ?? [];
    const [start, end] = offsets.map(Number) as [number, number];
    const cells = row.split('\t');
    if (
      address &&
      this.layers.length === 0 &&
      cells.slice(FIRST_COLUMN).some((cell) => cell.trim())
    )
      this.out.refuse(
        line,
        'this is WebAnno TSV without its header. Put back the #FORMAT and #T_SP lines, which name its columns',
      );
    const width = this.layers.findLast(({ kind }) => kind === 'SP')?.column ?? 0;
    if (
      address === undefined ||
      (!cells[2] && end > start) ||
      cells.length <= width ||
      (part && this.rows.length === 0)
    ) {
      this.isDamaged = true;
      const cause = 'expected a number such as 1-2, offsets, the word and a cell for each layer';
      return this.out.report(line, 1, cause);
    }
    // Some versions escape a word and others do not, which its length shows.
    const word = cells[2]!.length === end - start ? cells[2]! : unescaped(cells[2]!.trim());
    if (!part && word !== '') this.place(word, start, end, line);
    const token = this.sentences.at(-1)?.at(-1);
    const at = Math.max(
      0,
      Math.min((token?.start ?? 0) + start - this.last.start, this.text.length),
    );
    this.rows.push({
      address,
      line,
      cells,
      at: { start: at, end: Math.min(at + word.length, this.text.length) },
    });
  }

  /** The text keeps the file's offsets. What lies between two sentences is not in the file. */
  private place(word: string, start: number, end: number, line: number): void {
    const width = start - this.last.end;
    const length = width >= 0 && width <= WIDEST_GAP ? width : Number(this.text !== '');
    const { lines, start: first } = this.written;
    if (first === undefined) {
      this.text += '\n'.repeat(Math.min(length, 2)).padEnd(length);
      this.sentences.push([]);
      this.written = { lines: [lines.join('\n')], start };
    } else {
      const gap = lines[0]!.slice(this.last.end - first, start - first);
      this.text += gap.length === length && gap.trim() === '' ? gap : ' '.repeat(length);
    }
    const token = { text: word, start: this.text.length, end: (this.text += word).length, line };
    this.sentences.at(-1)!.push(token);
    this.last = { start, end };
  }

  private endSentence(): void {
    const isBegun = this.written.start !== undefined;
    if (this.isDamaged) {
      if (isBegun) this.sentences.pop();
      this.out.leaveOut();
      this.out.end();
    }
    if (isBegun || this.isDamaged) this.written = { lines: [] };
    this.isDamaged = false;
  }
}
