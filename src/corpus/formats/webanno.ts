// WebAnno TSV 3, which INCEpTION reads and writes too.
import type { TextToken } from '../../text/tokens';
import { type Collector, quote } from '../collector';
import { isPrefixed, OUTSIDE, type Span } from '../../document/iob';
import { readSpannedText, spanAnnotations } from '../spanned-text';
import { standoffOf } from '../standoff';
import {
  filledLines,
  type Format,
  type LineReader,
  onOneLine,
  type OpenWriter,
  tagsOf,
} from '../format';

const DKPRO = 'de.tudarmstadt.ukp.dkpro.core.api';
/** Layers that give each word a value of its own. */
const OF_WORDS = /\.(?:POS|Lemma|Stem|MorphologicalFeatures|SurfaceForm)$/;
const ROW = /^\d+-\d+(\.\d+)?\t(\d+)-(\d+)\t/;
/** Any other backslash reads as itself, also in readers that know no escapes. */
const LIKE_ESCAPE = /\\(?=[\\tnrfb[\]|_;*-])/g;
const FIRST_COLUMN = 3;
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f', b: '\b' };

const unescaped = (text: string) => text.replace(/\\(.)/g, (_, c: string) => CONTROLS[c] ?? c);
const escaped = (text: string) => onOneLine(text).replace(/[\\[\]|_;*]|->/g, '\\$&');

interface Column {
  index: number;
  /** Without its package. */
  layer: string;
  feature: string;
  isOfWords: boolean;
}

/** Those of the span layers, which come before chains and relations. */
function columnsOf(sample: readonly string[]): Column[] {
  let index = FIRST_COLUMN;
  return sample.flatMap((line) => {
    const [type, ...features] = /^#T_SP=(.*)/.exec(line)?.[1]?.trim().split('|') ?? [];
    if (type === undefined) return [];
    const layer = type.slice(type.lastIndexOf('.') + 1);
    const own = features.some(Boolean) ? features.filter(Boolean) : [''];
    return own.map((feature) => ({
      index: index++,
      layer,
      feature,
      isOfWords: OF_WORDS.test(type),
    }));
  });
}

/** The one that is asked for, or else the likeliest that is filled: entities, then parts of speech. */
function chosenColumn(out: Collector, sample: readonly string[]): Column | undefined {
  const columns = columnsOf(sample);
  const rows = sample.filter((line) => ROW.test(line)).map((line) => line.split('\t'));
  const fills = (pattern: RegExp, { index }: Column) =>
    rows.some((row) => pattern.test(row[index] ?? ''));
  const rank = (column: Column) =>
    4 * Number(fills(/^[^_]/, column)) +
    4 * Number(fills(/^[^_*]/, column)) +
    (column.isOfWords ? Number(column.layer === 'POS') : 3) +
    Number(/^(?:value|PosValue|label|type)$/.test(column.feature)) -
    4 * Number(/^(?:identifier|ROLE_.*|.*\..*)$/.test(column.feature));
  const ranked = columns.toSorted((a, b) => rank(b) - rank(a));
  const { layer } = out.options;
  if (layer === undefined) return ranked[0];
  const aliases: Record<string, string> = {
    ner: 'namedentity',
    xpos: 'posvalue',
    upos: 'coarsevalue',
  };
  const wanted = `${layer}`.toLowerCase();
  const names = ({ index, layer: own, feature }: Column) =>
    [`${index + 1}`, own, feature, `${own}.${feature}`].map((name) => name.toLowerCase());
  const found = ranked.find((each) =>
    names(each).some((name) => [wanted, aliases[wanted]].includes(name)),
  );
  const all = columns.map((each) => quote(`${each.layer}.${each.feature}`)).join(', ');
  return (
    found ?? out.refuse(1, `there is no layer ${quote(`${layer}`)}; the file has ${all || 'none'}`)
  );
}

class WebannoReader implements LineReader {
  private text = '';
  private tokens: (TextToken & { line: number })[] = [];
  /** Those over several tokens have a number, which is their key. */
  private spans = new Map<string, Span & { line: number }>();
  /** The file's offset of the last token. Spaces between tokens are kept, but not their width. */
  private last = { start: 0, end: 0 };

  constructor(
    private readonly out: Collector,
    private readonly column: Column | undefined,
  ) {}

  line(source: string, from: number, to: number, line: number): void {
    const row = source.slice(from, to);
    if (row.trim() === '' || row.startsWith('#')) return this.finish();
    const [, part, start, end] = ROW.exec(row) ?? [];
    const cells = row.split('\t');
    const cell = this.column ? cells[this.column.index] : '_';
    if (start === undefined || !cells[2] || !cell)
      return this.out.fail(
        line,
        1,
        'expected a number such as 1-2, offsets, the word and a cell for each layer',
      );
    // Some versions escape a word and others do not, which its length shows.
    const word =
      cells[2].length === Number(end) - Number(start) ? cells[2] : unescaped(cells[2].trim());
    if (!part) {
      if (this.text !== '' && Number(start) !== this.last.end) this.text += ' ';
      this.tokens.push({
        text: word,
        start: this.text.length,
        end: (this.text += word).length,
        line,
      });
      this.last = { start: Number(start), end: Number(end) };
    }
    const at = (this.tokens.at(-1)?.start ?? 0) + Number(start) - this.last.start;
    for (const [value] of cell === '_' ? [] : cell.matchAll(/(?:\\.|[^|\\])+/g)) {
      const [, label = '', key = `${line} ${value}`] = /^(.*?)(?:(?<!\\)\[(\d+)\])?$/s.exec(value)!;
      const type = label === '*' ? this.column!.layer : unescaped(label);
      const span = this.spans.get(key) ?? { start: at, end: at, type, line };
      this.spans.set(key, { ...span, end: at + word.length });
    }
  }

  finish(): void {
    const { out, text, tokens, column } = this;
    const plain = column?.isOfWords ? true : undefined;
    let at = 0;
    readSpannedText(
      out,
      { text, annotations: spanAnnotations([...this.spans.values()]), sentences: [tokens], plain },
      (token) => {
        while (tokens[at]!.end <= token.start) at++;
        const isUntagged = !column || (plain && token.tag === OUTSIDE);
        return out.add(token.text, isUntagged ? undefined : token.tag, tokens[at]!.line, 1);
      },
    );
    out.end();
    [this.text, this.tokens, this.spans] = ['', [], new Map<string, never>()];
  }
}

const write: OpenWriter = (_, sample) => {
  const isOfSpans = [...tagsOf(sample)].every((tag) => tag === OUTSIDE || isPrefixed(tag));
  const layer = isOfSpans
    ? 'ner.type.NamedEntity|identifier|value'
    : 'lexmorph.type.pos.POS|PosValue';
  let [count, offset, spanCount] = [0, 0, 0];
  return {
    head: `#FORMAT=WebAnno TSV 3.3\n#T_SP=${DKPRO}.${layer}\n\n`,
    sentence(sentence) {
      const laid = standoffOf(sentence, 'utf-16');
      const indent = laid.tokens[0]!.start;
      const text = onOneLine(laid.text.slice(indent, laid.tokens.at(-1)!.end));
      const cells = laid.tokens.map((): string => (isOfSpans ? '_\t_' : '_'));
      for (const { first, last, label } of laid.spans) {
        const number = last > first ? `[${++spanCount}]` : '';
        cells.fill(`${isOfSpans ? `*${number}\t` : ''}${escaped(label)}${number}`, first, last + 1);
      }
      count++;
      const rows = laid.tokens.map(({ start, end }, at) => {
        const word = onOneLine(laid.text.slice(start, end));
        return `${count}-${at + 1}\t${offset + start - indent}-${offset + end - indent}\t${word}\t${cells[at]!}\t\n`;
      });
      offset += text.length + 1;
      return `\n#Text=${text.replace(LIKE_ESCAPE, '\\\\')}\n${rows.join('')}`;
    },
  };
};

export const webanno = {
  title: 'WebAnno TSV',
  extension: '.tsv',
  hint: 'For INCEpTION and WebAnno',
  recognises: ({ lines }) =>
    filledLines(lines)
      .slice(0, 5)
      .some((line) => line.startsWith('#FORMAT=WebAnno TSV 3')),
  read(out, sample): LineReader {
    const column = chosenColumn(out, sample);
    if (column) out.detected.layer = [column.layer, column.feature].filter(Boolean).join('.');
    return new WebannoReader(out, column);
  },
  write,
  ofWholeTexts: true,
} satisfies Format;
