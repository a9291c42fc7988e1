// The document model: what readers make, writers take, and a project keeps.
import type { Range } from '../base/range';
import type { TextToken } from '../text/tokens';

/** Each value is JSON, so that an id of 19 digits keeps them all. */
export type Fields = ReadonlyMap<string, string>;

/**
 * How a file wrote something: its id, key order and unknown fields. Only the writer of `format`
 * looks into `written`, to give back unchanged what nobody has changed.
 */
export interface Source {
  format: string;
  written: string;
}

/**
 * | Kind        | Has    | Says                                                            |
 * | ----------- | ------ | --------------------------------------------------------------- |
 * | `tag`       | `at`   | The word at that range has the tag `label`                      |
 * | `span`      | `at`   | The text there, in one piece or several, is a `label`           |
 * | `review`    | `at`   | These words have been read, and are in no span but those marked |
 * | `sentence`  | `at`   | Only its `source`: a sentence's comments and further columns    |
 * | `link`      | `ends` | A relation, an event or an equivalence of the type `label`      |
 * | `attribute` | `ends` | Its one end has the attribute `label`, with `value` if any      |
 * | `note`      | `ends` | `value` is a comment on its one end, or on the document         |
 * | `label`     |        | The whole document is a `label`                                 |
 */
export type Kind = 'tag' | 'span' | 'review' | 'sentence' | 'link' | 'attribute' | 'note' | 'label';

/**
 * A relation's ends have the roles `from` and `to`. An event has a `trigger` and then its arguments
 * under their own roles, and an equivalence has `member`s. What an attribute or note is about has `of`.
 */
export interface End {
  role: string;
  /** The id of another annotation of the document. */
  id: string;
}

export interface Annotation {
  /** Unique in its document. The id that a file gave it is in `source`. */
  id: string;
  kind: Kind;
  /** The tag, type or name; empty for a review and a sentence. */
  label: string;
  /** In a file with several layers: the layer's name, unless it is the one being tagged or learned. */
  layer?: string;
  /** UTF-16 offsets of the text. Spans may nest, cross, run over sentences and end inside a word. */
  at?: readonly Range[];
  ends?: readonly End[];
  value?: string;
  /** The probability, where a model chose the annotation. */
  p?: number;
  source?: Source;
}

export interface Doc {
  text: string;
  /** The words of each sentence. Those of a multiword token each have a share of it: see `inShares`. */
  sentences: readonly (readonly TextToken[])[];
  /** The annotations in the order of their file; new ones come last. */
  annotations: readonly Annotation[];
  /** What any format can carry: the `id`, and other fields beside the text and its annotations. */
  fields: Fields;
  /** Where the text is a file of its own, as in brat: its path in the corpus, without the extension. */
  name?: string;
  /** The corpus file that the document was read from. */
  file?: string;
  /** The text was laid out from a corpus's words, so its spacing is ours. */
  isLaidOut?: boolean;
  /** A whole record, or a file's header. It must serve also once the text has been edited. */
  source?: Source;
}
