import type { Doc } from '../document/doc';
import type { Span } from '../document/iob';
import type { Multiword } from '../text/segmentation';
import type { Scheme } from './schemes';

/** A stretch of one line of a file. Lines and columns count from 1, in UTF-16 code units. */
export interface Place {
  line: number;
  column: number;
  length: number;
}

export interface Token {
  text: string;
  /** Absent where the token is untagged. Entity tags are IOB2 whatever the file used. */
  tag?: string;
  /** The cells of the token's row in a columnar file; column n is `fields[n - 1]`. */
  fields?: readonly string[];
  /** Where the token stands in its corpus file, from 1. */
  line?: number;
  column?: number;
  /** With `locate`: the word and the tag as the file spells them, quotes and escapes included. */
  places?: { word: Place; tag?: Place };
  /** Half-open UTF-16 offsets into the raw text that the token was cut from. */
  start?: number;
  end?: number;
  /** Set on the first word of a multiword token that a model has cut. */
  multiword?: Multiword;
  /** Inline code or a URL in markup: a model sees it, and no format writes it. */
  hidden?: boolean;
  /** The marginal of `tag`, where a model chose it. */
  p?: number;
  marginals?: Record<string, number>;
  /** On the first word of a span that a model chose: the probability of the whole span. */
  spanP?: number;
}

export interface Sentence {
  tokens: Token[];
  /** The file that the sentence was read from. */
  file?: string;
  /** The sentence as written, where the format records it. */
  text?: string;
  /** Set on the first sentence of a document, where the format marks documents. */
  startsDocument?: boolean;
  /** With `namesFiles`: set on the first sentence of its file. */
  startsFile?: boolean;
  /** The tags of further models on the same words. `layer` is where CoNLL-U has such tags. */
  layers?: readonly { name: string; layer: FieldName; tokens: readonly Token[] }[];
  /** With `records`: the sentence's record. An empty record has one sentence, without tokens. */
  doc?: Doc;
  /** With `marks`, or from a model with heads: its spans, which may nest, and their relations. */
  marks?: TokenMarks;
  /** Each word's syntax, from a model that parses. For a CoNLL-U file, see `syntaxOf`. */
  syntax?: readonly WordSyntax[];
  /** The sentence's predicates with their semantic roles, in the order of the words. */
  frames?: readonly Frame[];
  /** ln p(tags | words), where a model chose the tags. */
  logProbability?: number;
  /** ln p(words), from a model of the words too. */
  wordsLogProbability?: number;
  /** A model's best tag sequences, best first. */
  kBest?: { tags: string[]; logProbability: number }[];
  /**
   * The sentence's lines in a CoNLL-U file and the layer that its tags came from: see
   * `ConlluBlock`.
   */
  conllu?: { lines: string; layer: FieldName; scheme?: Scheme; isSparse?: boolean };
  /** With `fields`: its comment lines in a CoNLL file, and the column that holds the tag. */
  conll?: { comments: readonly string[]; tagColumn: number };
}

/** Spans that count a sentence's words, and relations between them by their indexes. */
export interface TokenMarks {
  spans: readonly (Span & { p?: number })[];
  relations: readonly { from: number; to: number; label: string; p?: number }[];
  /** Nobody has looked for relations, so a pair without one may still have one. */
  areLinksOpen?: boolean;
  /** A model has taken the spans from its input. */
  areSpansGiven?: boolean;
}

/** What a treebank says of a word. Any of it may be unknown. */
export interface WordSyntax {
  lemma?: string;
  upos?: string;
  xpos?: string;
  feats?: string;
  /** The index of a word of the sentence. A root is its own head. */
  head?: number;
  deprel?: string;
  /** The probability of the head, where a model chose it. */
  p?: number;
}

/** The role of a predicate's own words. */
export const PREDICATE_ROLE = 'V';

/** A predicate with its arguments, as in PropBank. */
export interface Frame {
  /** The index of a word. */
  predicate: number;
  /** The predicate's sense, such as `give.01`. */
  roleset: string;
  /** Where a model found it: the probability that the word is a predicate with this roleset. */
  p?: number;
  arguments: readonly (Span & { p?: number })[];
}

/**
 * Where a file has its words or a layer of tags: a column number from 1; in CoNLL-U `upos`, `xpos`, `ner` or
 * `misc:KEY`; in a spreadsheet or in JSON, the name of a column or field.
 */
export type FieldName = string | number;

/** What text formats write in place of a missing tag. */
export const UNTAGGED = '_';
