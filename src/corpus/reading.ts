// What a format's reader is told, and what it finds out.
import { InputError } from '../base/problem';
import type { Syntax } from '../text/prose';
import type { Cutter } from '../text/segmentation';
import type { OffsetUnit } from './record';
import type { Scheme } from './schemes';
import type { FieldName } from './sentence';
import type { Spelling } from './tag-spelling';

export interface ReaderOptions {
  /** Named in problems. Its extension is a hint to the format. */
  file: string;
  /** How to find the prose in a file that is no corpus. By default its extension says. */
  syntax?: Syntax;
  layer?: FieldName;
  /** The column that holds the word, by number from 1 or by name. */
  wordColumn?: FieldName;
  /** What stands between word and tag, or between cells. */
  separator?: string;
  scheme?: Scheme;
  /** What the offsets of spans count. */
  offsets?: OffsetUnit;
  /** A label of the WHATWG Encoding Standard, such as `windows-1251`. */
  encoding?: string;
  /** The names of tags that the file gives as numbers from 0. */
  labels?: readonly string[];
  /** Fill in `Token.fields`. */
  fields?: boolean;
  /** Fill in `Token.places`, and in prose `line` and `column`. */
  locate?: boolean;
  /** Also report an I- tag that continues nothing, which is read as B-. */
  lint?: boolean;
  /** Throw the first problem as an `InputError`. */
  strict?: boolean;
  /** Read on where a column seems to hold something else than words or tags. */
  trusting?: boolean;
  /** Cuts raw text in place of the rules, for a model that is to tag it anew. */
  cutter?: Cutter;
  /** With `line`, prose is read as one sequence of lines. */
  unit?: 'token' | 'line';
  /** Fill in `Sentence.doc`, and take a table or JSON with a column or field of texts for such. */
  records?: boolean;
  /** Give prose a `doc` too, so that it is read whole. Where each line is a text, each gets one. */
  wholeProse?: boolean;
  /** Fill in `Sentence.startsFile`. */
  namesFiles?: boolean;
  /** Fill in `Sentence.marks`, where a format has spans. */
  marks?: boolean;
  /** The tags are about to be replaced, so annotations that are not understood do no harm. */
  retags?: boolean;
  /** The column or field of texts. */
  textField?: string;
  /** For a standoff format: the text that the annotations point into. */
  text?: string;
  /** For a standoff format: the file's path in the folder that is read, without its extension. */
  name?: string;
}

export interface Findings {
  /** The tool whose manner the file has, where that says more than the format's title. */
  dialect?: string;
  scheme: Scheme;
  /** How the file spells span tags; absent for `B-PER` and `O`. */
  spelling?: Spelling;
  syntax?: Syntax;
  /** The file's encoding; absent if the input was a string. */
  encoding?: string;
  separator?: string;
  layer?: FieldName;
  wordColumn?: FieldName;
  labels?: readonly string[];
  /** The unit of the file's offsets, where its spans have shown it. */
  unit?: OffsetUnit;
  /** Nothing in the file parts its sentences, so they end at their stops. */
  isUnparted?: boolean;
  /** Only the words of spans have a tag, so the others are outside. */
  isSparse?: boolean;
  /** Guesses and omissions that the user should hear of. */
  notes: string[];
}

/** The file is no prose, but what it holds was not understood. */
export class UnknownFormatError extends InputError {}
