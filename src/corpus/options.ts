import type { Syntax } from '../text/prose';
import type { Cutter } from '../text/segment';
import type { OffsetUnit } from './record';
import type { Scheme } from './schemes';
import type { Layer } from './sentence';

export const CORPUS_FORMATS = [
  'slash',
  'underscore',
  'conll',
  'conllu',
  'csv',
  'tsv',
  'json',
  'spans',
  'doccano',
  'hf',
  'brat',
  'lines',
] as const;

export type CorpusFormat = (typeof CORPUS_FORMATS)[number];
export type InputFormat = CorpusFormat | 'text' | 'markdown';

export const isProse = (format: InputFormat) => format === 'text' || format === 'markdown';

/** Whatever is not given is detected. */
export interface ReadOptions {
  /** Named in problems. Its extension is a hint to the format. */
  file: string;
  format?: InputFormat;
  /** How to find the prose in a file that is no corpus. By default its extension says. */
  syntax?: Syntax;
  layer?: Layer;
  /** The column that holds the word, by number from 1 or by name. */
  wordColumn?: Layer;
  /** What stands between word and tag, or between cells. */
  separator?: string;
  scheme?: Scheme;
  /** A label of the WHATWG Encoding Standard, such as `windows-1251`. */
  encoding?: string;
  /** The names of tags that the file gives as numbers from 0. */
  labels?: readonly string[];
  /** Fill in `Token.fields`. */
  fields?: boolean;
  /** Fill in `Token.places`. */
  locate?: boolean;
  /** Throw the first problem as an `InputError`. */
  strict?: boolean;
  /** With `line`, prose is read as one sequence of lines. */
  unit?: 'token' | 'line';
  /** Cuts raw text in place of the rules. */
  cutter?: Cutter;
  /** Fill in `Sentence.record`, and take a table or JSON with a column or field of texts for such. */
  records?: boolean;
  /** That column or field. */
  textField?: string;
  /** For brat: the text that the annotations point into. */
  text?: string;
}

/** How a file was read, whether detected or given. */
export interface Detected {
  format: InputFormat;
  scheme: Scheme;
  syntax?: Syntax;
  /** Absent when the input was a string. */
  encoding?: string;
  separator?: string;
  layer?: Layer;
  wordColumn?: Layer;
  labels?: readonly string[];
  /** What offsets count, where the file has shown it. */
  unit?: OffsetUnit;
  /** Guesses and omissions that the user should hear of. */
  notes: string[];
}
