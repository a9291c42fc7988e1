import { syntaxOfFile } from '../text/prose';
import { Collector, type Batch } from './collector';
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
import { checkFileSize } from './limits';
import { isProse, type CorpusFormat, type Detected, type ReadOptions } from './options';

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

function formatOf(
  sample: readonly string[],
  options: ReadOptions,
): Pick<Detected, 'format' | 'syntax'> {
  const { format, file, unit } = options;
  const syntax = format && isProse(format) ? format : options.syntax;
  const named = syntaxOfFile(file);
  // Other extensions are also language codes, as in train.pl and train.cs.
  const isDocument = named === 'markdown' || named === 'html' || named === 'latex';
  let found = format ?? (syntax || isDocument ? undefined : detectFormat(sample, options));
  if (unit === 'line' && !format && found !== 'lines' && found !== 'json') found = undefined;
  if (found && !isProse(found)) return { format: found };
  const prose = options.syntax ?? syntax ?? named ?? 'text';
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
