import type { Range } from '../base/range';
import type { TextToken } from '../text/tokens';

/** A confirmed span, or a piece of it, with what its sentence's pins do not say. */
export interface NotedSpan extends Range {
  id: string;
  label: string;
  /** The span's attributes, and signs for a note and for a further piece. */
  notes: string[];
  /** The links that start at the span. An event has one for each argument. */
  links: { label: string; to: string }[];
  /** The words' tags belong to another span, which overlaps this one. */
  isInner: boolean;
}

/**
 * The layers in which a store keeps confirmed syntax. A lemma or a roleset is a tag on its word. An arc is
 * a span of the word and then its head, unless it is the root; a role is one of the predicate and then its argument.
 */
export const SYNTAX_LAYERS = ['lemma', 'deprel', 'roleset', 'role'] as const;

/** One of those, whose ranges count the words of a sentence. */
export interface SyntaxPin {
  layer: (typeof SYNTAX_LAYERS)[number];
  label: string;
  at: Range[];
}

/** The layer in which a store keeps what another model has suggested. A row's `value` is its score. */
export const SUGGESTED = 'suggested';

/** Another model's suggestion, on some words of a sentence. */
export interface Guess extends Range {
  label: string;
  p?: number;
  /** The file that the suggestion was imported from. */
  source?: string;
}

/** A sentence at its place in a document. */
export interface PlacedSentence {
  /** The tokens' offsets count from here. The sentences of a paragraph share it. */
  offset: number;
  /**
   * Tags are cached by this array's identity: reuse it for as long as the words are the same.
   * The words of a multiword token each have a share of it, which may be empty: see `inShares`.
   */
  tokens: TextToken[];
  /** The tags that the user has confirmed, by layer id. */
  pins?: ReadonlyMap<string, readonly (string | undefined)[]>;
  /** The confirmed spans, by layer id. */
  noted?: ReadonlyMap<string, readonly NotedSpan[]>;
  guesses?: ReadonlyMap<string, readonly Guess[]>;
  syntaxPins?: ReadonlyMap<string, readonly SyntaxPin[]>;
}

/** Where a token of the sentence stands in the document. */
export const placeOf = ({ offset }: PlacedSentence, { start, end }: Range): Range => ({
  start: offset + start,
  end: offset + end,
});

/** Where the sentence stands in the document. */
export const extentOf = ({ offset, tokens }: PlacedSentence): Range => ({
  start: offset + tokens[0]!.start,
  end: offset + tokens.at(-1)!.end,
});
