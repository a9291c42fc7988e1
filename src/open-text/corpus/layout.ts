import { attributeIn, layerFor, slotOf } from '../../corpus/conllu-block';
import { CONLLU_LAYERS } from '../../corpus/conllu-block';
import { tagOfCell } from '../../corpus/feats';
import { share } from '../../corpus/format';
import type { Detected, ReadOptions } from '../../corpus/options';
import { type PartFormat, PartReader } from '../../corpus/parts';
import { toIob2 } from '../../corpus/schemes';
import { type FieldName, type Token, UNTAGGED } from '../../corpus/sentence';
import { isPrefixed, OUTSIDE } from '../../document/iob';
import { type Spelling, spellingOf, usualTag } from '../../corpus/tag-spelling';
import type { Pins } from '../../models/decode';
import type { TagSet } from '../../views/tag-set';

export type LayoutOptions = ReadOptions & { format: PartFormat };

/** A column holds a tag set's tags if this share of what it holds is among them. */
const MATCHING_SHARE = 0.6;
const SAMPLE_TOKENS = 1000;

/** How a corpus file is laid out, going by its start, and which tags are in which column. */
export class Layout {
  readonly reader: PartReader;
  readonly detected: Detected;
  /** The column that the file is read by. In word/TAG, that is the second of each pair. */
  readonly column: FieldName;
  /** All that could hold tags, `column` first. */
  readonly columns: readonly FieldName[];
  private readonly sample: readonly Token[];
  private readonly readers = new Map<FieldName, PartReader>();
  private readonly spellings = new Map<FieldName, Spelling | undefined>();
  private readonly matches = new WeakMap<TagSet, FieldName | undefined>();

  constructor(
    readonly start: string,
    readonly options: LayoutOptions,
  ) {
    this.reader = new PartReader(start, options);
    this.detected = this.reader.detected;
    this.sample = this.reader.sample.flatMap(({ tokens }) => tokens).slice(0, SAMPLE_TOKENS);
    const { format, layer = 2, wordColumn } = this.detected;
    const numbers = this.sample[0]?.fields?.map((_, index) => index + 1) ?? [];
    const others = format === 'conllu' ? CONLLU_LAYERS : numbers;
    this.column = layer;
    this.readers.set(layer, this.reader);
    this.columns = [...new Set([layer, ...others])].filter((column) => column !== wordColumn);
  }

  /** A reader whose tags are those of the column. */
  readerOf(column: FieldName): PartReader {
    const reader =
      this.readers.get(column) ??
      new PartReader(this.start, { ...this.options, layer: column, scheme: undefined });
    this.readers.set(column, reader);
    return reader;
  }

  /** What the tokens have in the column, with span tags as IOB2. */
  tagsIn(column: FieldName, tokens: readonly Pick<Token, 'tag' | 'fields'>[]): Pins {
    if (column === this.column) return tokens.map(({ tag }) => tag);
    const { index, keys } =
      typeof column === 'number' ? { index: column - 1, keys: undefined } : slotOf(column);
    const cellOf = ({ fields }: Pick<Token, 'fields'>) => {
      const cell = fields?.[index] ?? UNTAGGED;
      if (this.detected.format === 'conllu' && !keys) return tagOfCell(index, (at) => fields?.[at]);
      return keys ? attributeIn(cell, keys) : cell === UNTAGGED ? undefined : cell;
    };
    if (!this.spellings.has(column)) {
      const all = this.sample.flatMap((token) => cellOf(token) ?? []);
      this.spellings.set(column, spellingOf(all));
    }
    const spelling = this.spellings.get(column);
    const cells = tokens
      .map(cellOf)
      .map((tag) => (tag && spelling ? usualTag(tag, spelling) : tag));
    const areSpans = cells.every((tag) => tag === undefined || tag === OUTSIDE || isPrefixed(tag));
    return areSpans ? toIob2(cells, 'iob2') : cells;
  }

  /** The tags that the start of the file has in the column. */
  sampleOf(column: FieldName): string[] {
    return this.tagsIn(column, this.sample).filter((tag) => tag !== undefined);
  }

  /** The column that holds tags of this set, or else a blank one that is meant for them. */
  columnOf(tagSet: TagSet): FieldName | undefined {
    if (!this.matches.has(tagSet)) this.matches.set(tagSet, this.match(tagSet));
    return this.matches.get(tagSet);
  }

  private match({ kind, labels }: TagSet): FieldName | undefined {
    if (kind === 'lines') return undefined;
    const holds = (column: FieldName) => {
      const tags = this.sampleOf(column);
      if (kind === 'words') return share(tags, (tag) => labels.includes(tag)) >= MATCHING_SHARE;
      const marks = tags.filter((tag) => tag !== OUTSIDE);
      if (marks.length === 0) return tags.length > 0;
      return (
        share(marks, (tag) => isPrefixed(tag) && labels.includes(tag.slice(2))) >= MATCHING_SHARE
      );
    };
    const usual = kind === 'spans' ? 'ner' : layerFor(labels);
    const meant = this.detected.format === 'conllu' ? usual : this.column;
    return this.columns.find(holds) ?? (this.sampleOf(meant).length === 0 ? meant : undefined);
  }
}
