import { InputError } from '../base/problem';
import { syntaxOfFile } from '../text/prose';
import { Collector, quote, type Batch } from './collector';
import { detectFormat, whyUnknown } from './detect';
import { Decoder } from './encoding';
import { documentFeed, endsSentence, type Feed, type FeedOptions, lineFeed } from './feeds';
import { proseFeed, wholeProseFeed, withUnixLineEnds } from './feeds';
import { FORMATS } from './formats';
import { surveyJson } from './json/read';
import { isTooDeep, TOO_DEEP } from './json/records';
import { checkFileSize } from './limits';
import { isProse, type Detected, type ReadOptions } from './options';
import { CSV_SEPARATORS } from './tables/csv-cells';
import { surveySentenceRows } from './tables/sentence-rows';
import { textTableReader } from './tables/text-table';
import { detectTextField, hasTextOnEachLine, textFieldsOf } from './text-layout';

export interface Corpus extends Batch {
  detected: Detected;
}

/** Format, separator and columns are decided from this much of a file. */
export const SAMPLE_LENGTH = 1 << 16;
const SAMPLE_LINES = 1000;

export function sampleOf(text: string): string[] {
  const lines = withUnixLineEnds(text.slice(0, SAMPLE_LENGTH)).split('\n', SAMPLE_LINES);
  const cutShort = text.length > SAMPLE_LENGTH && lines.length > 1 && lines.length < SAMPLE_LINES;
  const whole = lines.slice(0, -1);
  return cutShort && whole.some((line) => line.trim() !== '') ? whole : lines;
}

/** `unknown` says why what is taken for prose is none. */
type Found = Pick<Detected, 'format' | 'syntax'> & { unknown?: string };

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

/** The file as one of many texts, if a field of them is named, or it is read for them and has no tags. */
function asTexts(
  sample: readonly string[],
  options: ReadOptions,
  found: Detected['format'] | undefined,
): Found | undefined {
  const { textField } = options;
  const { shape } = surveyJson(sample);
  if (textField === undefined) {
    const isTable = found === 'csv' || found === 'tsv';
    if (isTable && surveySentenceRows(sample, CSV_SEPARATORS)) return undefined;
    if (shape && (!shape.isBare || shape.kind !== 'spans')) return undefined;
    if (found && !isTable && !shape && found !== 'conll' && found !== 'spans') return undefined;
  } else if (shape?.format === 'label-studio') return { format: shape.format };
  const syntax = textFieldIn(sample, options);
  if (syntax?.records === 'table')
    return { format: syntax.separator === '\t' ? 'tsv' : 'csv', syntax };
  const isUsual =
    shape && textField === undefined && ['text', 'data'].includes(syntax?.field ?? '');
  return syntax && !isUsual ? { format: 'spans', syntax } : undefined;
}

function isDeepJson(sample: readonly string[]): boolean {
  if (!/^\s*(?:\[\s*[[{"]|\{\s*")/.test(sample.slice(0, 5).join(' '))) return false;
  return sample[0]!.trim().length === 1 ? isTooDeep(sample.join('')) : isTooDeep(sample[0]!);
}

function formatOf(sample: readonly string[], options: ReadOptions): Found {
  const { format, file, unit, records, textField, layer, wordColumn } = options;
  const syntax = format && isProse(format) ? format : options.syntax;
  if (!syntax && isDeepJson(sample)) return { format: 'text', syntax: 'text', unknown: TOO_DEEP };
  const named = syntaxOfFile(file);
  // Other extensions are also language codes, as in train.pl and train.cs.
  const isDocument = named === 'markdown' || named === 'html' || named === 'latex';
  const isOpen = !format && !syntax && !isDocument;
  let found = isOpen ? detectFormat(sample, options) : format;
  if (unit === 'line' && !format && found !== 'lines' && found !== 'json') found = undefined;

  const mayHoldTexts = records && isOpen && unit !== 'line' && !(layer ?? wordColumn);
  const texts =
    mayHoldTexts || textField !== undefined ? asTexts(sample, options, found) : undefined;
  if (texts) return texts;
  if (found && !isProse(found)) return { format: found };
  const prose = options.syntax ?? syntax ?? named ?? 'text';
  if (prose !== 'text' || syntax || unit === 'line')
    return { format: prose === 'markdown' ? prose : 'text', syntax: prose };
  const unknown = whyUnknown(sample, options);
  return {
    format: 'text',
    syntax: hasTextOnEachLine(sample) ? { records: 'lines' } : prose,
    unknown,
  };
}

/** Reads a file that arrives in pieces, all of them bytes or all of them text. */
export class CorpusReader {
  /** Complete after the last piece; the format is known once `push` has returned a batch. */
  readonly detected: Detected = { format: 'text', scheme: 'none', notes: [] };
  private readonly out: Collector;
  private readonly decoder: Decoder;
  private feed: Feed | undefined;
  private start = '';
  private hasBegun = false;

  constructor(private readonly options: ReadOptions) {
    if (options.labels) this.detected.labels = options.labels;
    this.out = new Collector(options, this.detected);
    this.decoder = new Decoder(options.file, options.encoding);
  }

  /** The sentences that this piece finishes; undefined while there is too little to go by. */
  push(piece: Uint8Array | string, last: boolean, how: FeedOptions = {}): Batch | undefined {
    let text = typeof piece === 'string' ? piece : this.decode(piece, last);
    if (!this.feed) {
      this.start += text;
      text = this.start.startsWith('\uFEFF') ? this.start.slice(1) : this.start;
      const isEnough =
        last || this.start.length > SAMPLE_LENGTH || (how.isPaused && this.showsFormat(text));
      if (!isEnough) return undefined;
      this.start = '';
      this.feed = this.open(sampleOf(text));
    }
    const batch = this.feed(text, last, how);
    if (this.options.namesFiles && !this.hasBegun && batch.sentences[0])
      batch.sentences[0].startsFile = true;
    this.hasBegun ||= batch.sentences.length > 0;
    return batch;
  }

  /** Whether the start of a pipe is a whole record or sentence. One row of a table says too little. */
  private showsFormat(start: string): boolean {
    const { format, syntax } = this.options;
    const isRecord = /^\s*\{.*\}\s*$/s.test(start);
    const isSentence = endsSentence(start) && (!/^#|\t/m.test(start) || /\n\s*\n$/.test(start));
    return isRecord || isSentence || !!syntax || format === 'slash';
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
    const { unknown, ...found } = formatOf(sample, options);
    if (unknown) out.doubt(sample.findIndex((line) => line.trim() !== '') + 1 || 1, unknown);
    const { format, syntax = 'text' } = Object.assign(this.detected, found);
    if (typeof syntax === 'object' && syntax.records === 'table')
      return lineFeed(out, textTableReader(out, syntax));
    if (!isProse(format)) return lineFeed(out, FORMATS[format].read(out, sample));
    if (options.unit === 'line') return documentFeed(out);
    return (options.wholeProse ? wholeProseFeed : proseFeed)(out, syntax);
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
