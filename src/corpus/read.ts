import { InputError } from '../base/problem';
import { syntaxOfFile } from '../text/prose';
import { Collector, quote, type Batch } from './collector';
import { detectFormat } from './detect';
import { Decoder, type CodePageGuesser } from './encoding';
import { documentFeed, lineFeed, proseFeed, withUnixLineEnds, type Feed } from './feeds';
import { bratReader } from './formats/brat';
import { conllReader } from './formats/conll';
import { conlluReader } from './formats/conllu';
import { CSV_SEPARATORS, csvReader } from './formats/csv';
import type { OpenReader } from './formats/format';
import { hfReader, jsonReader } from './formats/json';
import { linesReader } from './formats/lines';
import { slashReader } from './formats/slash';
import { spanJsonReader } from './formats/span-json';
import { textTableReader } from './formats/text-table';
import { checkFileSize } from './limits';
import { isProse, type CorpusFormat, type Detected, type ReadOptions } from './options';
import { detectTextField, hasTextOnEachLine, textFieldsOf } from './text-layout';

export interface Corpus extends Batch {
  detected: Detected;
}

export const READERS: Record<CorpusFormat, OpenReader> = {
  slash: slashReader('/'),
  underscore: slashReader('_'),
  conll: conllReader,
  conllu: conlluReader,
  csv: csvReader(CSV_SEPARATORS),
  tsv: csvReader(['\t']),
  json: jsonReader,
  spans: spanJsonReader,
  doccano: spanJsonReader,
  hf: hfReader,
  brat: bratReader,
  lines: linesReader,
};

/** Format, separator and columns are decided from this much of a file. */
export const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_LINES = 1000;

export function sampleOf(text: string): string[] {
  const lines = withUnixLineEnds(text.slice(0, SAMPLE_LENGTH)).split('\n', SAMPLE_LINES);
  const cutShort = text.length > SAMPLE_LENGTH && lines.length > 1 && lines.length < SAMPLE_LINES;
  const whole = lines.slice(0, -1);
  return cutShort && whole.some((line) => line.trim() !== '') ? whole : lines;
}

type Found = Pick<Detected, 'format' | 'syntax'>;

/** The field or column of texts that is named or, where records are asked for, detected. */
function textFieldIn(sample: readonly string[], { file, textField, format }: ReadOptions) {
  if (textField === undefined) return detectTextField(sample, file);
  const all = textFieldsOf(sample, format === 'csv' || format === 'tsv' ? `.${format}` : file);
  const named = all.find(({ syntax }, at) => [syntax.field, `${at + 1}`].includes(textField));
  if (named) return named.syntax;
  const others =
    all.length > 0 ? `; it has ${all.map(({ syntax }) => quote(syntax.field)).join(', ')}` : '';
  throw new InputError(
    `${file}: there is no field or column ${quote(textField)} of texts${others}`,
  );
}

function formatOf(sample: readonly string[], options: ReadOptions): Found {
  const { format, file, unit, records, textField, layer, wordColumn } = options;
  const syntax = format && isProse(format) ? format : options.syntax;
  const named = syntaxOfFile(file);
  // Other extensions are also language codes, as in train.pl and train.cs.
  const isDocument = named === 'markdown' || named === 'html' || named === 'latex';
  let found = format ?? (syntax || isDocument ? undefined : detectFormat(sample, options));
  if (unit === 'line' && !format && found !== 'lines' && found !== 'json') found = undefined;

  const mayHoldTexts =
    records && !format && !syntax && !isDocument && unit !== 'line' && !(layer ?? wordColumn);
  const texts = mayHoldTexts || textField !== undefined ? textFieldIn(sample, options) : undefined;
  if (texts?.records === 'table' && (textField ?? (found !== 'conllu' && found !== 'lines')))
    return { format: texts.separator === '\t' ? 'tsv' : 'csv', syntax: texts };
  const isUsual = found === 'spans' && (texts?.field === 'text' || texts?.field === 'data');
  const hasTokens =
    found === 'hf' || (found === 'json' && sample.some((line) => line.includes('"tokens"')));
  if (texts?.records === 'json' && (textField ?? !(isUsual || hasTokens)))
    return { format: 'spans', syntax: texts };

  if (found && !isProse(found)) return { format: found };
  const prose = options.syntax ?? syntax ?? named ?? 'text';
  if (prose === 'text' && !syntax && unit !== 'line' && hasTextOnEachLine(sample))
    return { format: 'text', syntax: { records: 'lines' } };
  return { format: prose === 'markdown' ? prose : 'text', syntax: prose };
}

/** Reads a file that arrives in pieces, all of them bytes or all of them text. */
export class CorpusReader {
  /** Complete after the last piece; the format is known once `push` has returned a batch. */
  readonly detected: Detected = { format: 'text', scheme: 'none', notes: [] };
  private readonly out: Collector;
  private readonly decoder: Decoder;
  private feed: Feed | undefined;
  private start = '';

  constructor(
    private readonly options: ReadOptions,
    guessCodePage?: CodePageGuesser,
  ) {
    if (options.labels) this.detected.labels = options.labels;
    this.out = new Collector(options, this.detected);
    this.decoder = new Decoder(options.file, options.encoding, guessCodePage);
  }

  /** The sentences that this piece finishes; undefined while there is too little to go by. */
  push(piece: Uint8Array | string, last: boolean): Batch | undefined {
    const text = typeof piece === 'string' ? piece : this.decode(piece, last);
    if (this.feed) return this.feed(text, last);
    this.start += text;
    if (this.start.length <= SAMPLE_LENGTH && !last) return undefined;
    const start = this.start.startsWith('\uFEFF') ? this.start.slice(1) : this.start;
    this.start = '';
    this.feed = this.open(sampleOf(start));
    return this.feed(start, last);
  }

  private decode(bytes: Uint8Array, last: boolean): string {
    const { decoder, out } = this;
    const text = decoder.decode(bytes, last);
    this.detected.encoding = decoder.encoding;
    out.damaged = decoder.damaged;
    if (decoder.guessed) out.note('the encoding is a guess, so name it if letters look wrong');
    return text;
  }

  private open(sample: readonly string[]): Feed {
    const { out, options } = this;
    const { format, syntax = 'text' } = Object.assign(this.detected, formatOf(sample, options));
    if (typeof syntax === 'object' && syntax.records === 'table')
      return lineFeed(out, textTableReader(out, syntax));
    if (!isProse(format)) return lineFeed(out, READERS[format](out, sample));
    return options.unit === 'line' ? documentFeed(out) : proseFeed(out, syntax);
  }
}

/** Reads a whole file. Prose gives untagged sentences. Throws `InputError` if it is unusable. */
export function parseCorpus(input: Uint8Array | string, options: ReadOptions): Corpus {
  checkFileSize(options.file, input.length);
  const reader = new CorpusReader(options);
  return { ...reader.push(input, true)!, detected: reader.detected };
}

/** The format of a text, of which the start is enough, without reading it. */
export function formatOfText(text: string, options: ReadOptions): Detected['format'] {
  return formatOf(sampleOf(text), options).format;
}
