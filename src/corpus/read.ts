import { InputError } from '../base/problem';
import { Collector, type Batch } from './collector';
import { detectFormat } from './detect';
import { Decoder } from './encoding';
import { conllReader } from './formats/conll';
import { conlluReader } from './formats/conllu';
import type { OpenReader } from './formats/format';
import { slashReader } from './formats/slash';
import type { Detected, InputFormat, ReadOptions } from './options';

export interface Corpus extends Batch {
  detected: Detected;
}

const READERS: Partial<Record<InputFormat, OpenReader>> = {
  slash: slashReader('/'),
  underscore: slashReader('_'),
  conll: conllReader,
  conllu: conlluReader,
};

export function parseCorpus(input: Uint8Array | string, options: ReadOptions): Corpus {
  const decoder = new Decoder(options.file, options.encoding);
  const text = (typeof input === 'string' ? input : decoder.decode(input, true)).replace(
    /\r\n?/g,
    '\n',
  );
  const sample = text.slice(0, 65536).split('\n');
  if (text.length > 65536 && sample.length > 1) sample.pop();
  const format = options.format ?? detectFormat(sample, options);
  const out = new Collector(options, { format, scheme: 'none', notes: [] });
  const reader = READERS[format]?.(out, sample);
  if (!reader) throw new InputError(`${options.file}: no tagged sentences were found`);
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    reader.line(text, start, end, line);
    start = end + 1;
  }
  reader.finish();
  return { ...out.take(), detected: out.detected };
}
