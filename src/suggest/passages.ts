// A name keeps one type through a passage. Passages depend on the text alone, not on what is in view,
// and any of them is found without reading those before it.
import type { Steps } from '../base/steps';
import { withinDocument } from '../models/document-names';
import type { Model } from '../models/model';
import { type PlacedSentence, extentOf } from '../document/sentence';

/** The length of a passage in characters: about 2,000 words, which is all of most articles. */
export const NAMES_PASSAGE_LENGTH = 10_000;

/**
 * The number of a sentence's passage. A sentence is in the passage in which it starts. Passages
 * count from 0.
 */
export const passageNumberOf = (sentence: PlacedSentence): number =>
  Math.floor(extentOf(sentence).start / NAMES_PASSAGE_LENGTH);

export const wordsOf = ({ tokens }: PlacedSentence): string[] => tokens.map(({ text }) => text);

/** The model as it tags the sentences of one passage. */
export function* amongSentences(model: Model, sentences: readonly string[][]): Steps<Model> {
  // The encoder's pass is nearly all of the work, and it keeps what it has read.
  for (const words of model.encoder ? sentences : []) {
    model.encoder?.vectorsOf(words);
    yield;
  }
  return withinDocument(
    model,
    sentences.map((words) => ({ words })),
  );
}
