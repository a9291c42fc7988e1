import type { TokenMarks } from '../sentence';

/** What a shape is told of a file, and what earlier records have shown of it. */
export interface Context {
  textField?: string;
  /** Where a text has a tag for each word. */
  tagField?: string;
  /** Whether a span of tokens ends at its last token, and not after it. */
  endsAtLast?: boolean;
  /** What the last record's spans of tokens were, and the keys that held them. */
  marks?: TokenMarks & { keys: string[] };
  note?: (text: string) => void;
}
