// Sentences in the forms in which they cross to a worker.
import type { Pins } from '../models/decode';
import type { PlacedSentence } from '../document/sentence';

/** All that a sentence's tags in one layer depend on, beside its passage. */
export interface TagInput {
  words: string[];
  /** Each word's columns, for a model that reads them. */
  fields?: (readonly string[] | undefined)[];
  pins?: Pins;
}

/** The words of the sentences among which a name keeps its type, as the JSON of `string[][]`. */
export type PassageText = string;

/** A sentence for the inspector or a hover. */
export interface SentSentence {
  sentence: PlacedSentence;
  passage?: PassageText;
}

/** Leaves out what a source has added to its sentences, such as functions, which cannot cross. */
export function plainSentence({ offset, tokens, pins }: PlacedSentence): PlacedSentence {
  return {
    offset,
    tokens: tokens.map(({ text, start, end, hidden, fields }) => ({
      text,
      start,
      end,
      hidden,
      fields,
    })),
    pins,
  };
}
