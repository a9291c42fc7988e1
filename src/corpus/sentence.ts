export interface Token {
  text: string;
  /** Absent where the token is untagged. Entity tags are IOB2 whatever the file used. */
  tag?: string;
  /** The cells of the token's row in a columnar file; column n is `fields[n - 1]`. */
  fields?: readonly string[];
  /** Where the token stands in its corpus file, from 1. */
  line?: number;
  column?: number;
  /** Half-open UTF-16 offsets into the raw text that the token was cut from. */
  start?: number;
  end?: number;
  /** The marginal of `tag`, where a model chose it. */
  p?: number;
  marginals?: Record<string, number>;
}

export interface Sentence {
  tokens: Token[];
  /** The file that the sentence was read from. */
  file?: string;
  /** The sentence as written, where the format records it. */
  text?: string;
  /** Set on the first sentence of a document, where the format marks documents. */
  startsDocument?: boolean;
}
