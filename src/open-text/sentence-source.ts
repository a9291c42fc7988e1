import type { WordSyntax } from '../corpus/sentence';
import type { Pins } from '../models/decode';
import type { Layer } from '../views/tagged-sentence';
import type { PlacedSentence } from '../document/sentence';

/** A sentence of a corpus file, which shows tags of its own. */
export interface WrittenSentence extends PlacedSentence {
  /** The file's tags of the layer's kind; undefined if it does not deal in such tags. */
  writtenTags: (layer: Layer<unknown>) => Pins | undefined;
  /** The trees that a CoNLL-U file has. */
  writtenSyntax?: () => WordSyntax[];
}

export const isWritten = (sentence: PlacedSentence): sentence is WrittenSentence =>
  'writtenTags' in sentence;

/** Where a document's sentences come from. One source may wrap another, to re-cut or pin them. */
export interface SentenceSource {
  /** The sentences that touch the range, ends included, in order. None is empty. */
  sentencesIn(start: number, end: number): PlacedSentence[];
  /** The text has changed, at `offset` or after it. */
  edited(offset: number): void;
  /** Does a few milliseconds of the reading needed to get to `offset`; true once none is left. */
  prepare?(offset: number): boolean;
}

export function touches({ offset, tokens }: PlacedSentence, start: number, end: number): boolean {
  return offset + tokens[0]!.start <= end && offset + tokens.at(-1)!.end >= start;
}
