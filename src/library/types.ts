// The library's types. All that is here has to keep working in every later release.
import type { Multiword } from '../text/segmentation';

export interface Token {
  text: string;
  /** Absent where the token is untagged. Entity tags are IOB2. */
  tag?: string;
  /** The cells of the token's row, for a model that reads extra columns. */
  fields?: readonly string[];
}

export interface Sentence {
  tokens: Token[];
}

export interface TaggedToken {
  text: string;
  tag: string;
  /** With `marginals`: the probability of `tag`, and of every tag. */
  p?: number;
  marginals?: Record<string, number>;
}

/** Offsets count UTF-16 code units, and `end` is the first that is not in it. */
export interface Passage {
  text: string;
  start: number;
  end: number;
}

export interface TaggedSentence {
  tokens: (TaggedToken & Passage & { multiword?: Multiword })[];
}

export interface Entity extends Passage {
  label: string;
  /** The probability that just these words are a span of this label. */
  p: number;
}

export interface Link {
  label: string;
  from: Entity;
  to: Entity;
  p: number;
}

export interface ParsedSentence {
  tokens: (TaggedSentence['tokens'][number] & {
    lemma?: string;
    xpos?: string;
    feats?: string;
    /** The word's head as in CoNLL-U: words count from 1, and the root's head is 0. */
    head: number;
    deprel: string;
    /** The probability of `head`. */
    headP: number;
  })[];
}

export interface Predicate extends Passage {
  /** The predicate's sense, such as `give.01`. */
  roleset: string;
  p: number;
  arguments: (Passage & { role: string; p: number })[];
}

export interface TagOptions {
  marginals?: boolean;
}

export interface SpanOptions {
  /** Leaves out what is less probable. */
  minP?: number;
}

/** The labels, or each label with its meaning. */
export type Types = readonly string[] | Readonly<Record<string, string>>;

/** What a model does wherever JavaScript runs. */
export interface Tagger {
  readonly tags: readonly string[];
  /**
   * Cuts text into sentences and words as the model's corpus does, and tags them. Words that do not
   * spell their token, as "de le" for "du", each have its offsets.
   */
  tag(text: string, options?: TagOptions): TaggedSentence[];
  /** Tags one sentence that is already cut into words. */
  tagWords(words: readonly string[], options?: TagOptions): TaggedToken[];
  /** What `tag` gives for each text, in their order. */
  tagAll(
    texts: Iterable<string> | AsyncIterable<string>,
    options?: TagOptions,
  ): AsyncIterable<TaggedSentence[]>;
  /** The entities of a text. Needs a model of spans. */
  entities(text: string, options?: SpanOptions): Entity[];
  /** The relations of a text. Needs a model that has learned relations. */
  links(text: string, options?: SpanOptions): Link[];
  /** The dependency trees of a text. Needs a model with a parser. */
  trees(text: string): ParsedSentence[];
  /** The predicates of a text with their arguments. Needs a model of semantic roles. */
  roles(text: string, options?: SpanOptions): Predicate[];
  /** The matches of a pattern in CQL, among the layers that the model gives. */
  find(pattern: string, text: string): Promise<Passage[]>;
}
