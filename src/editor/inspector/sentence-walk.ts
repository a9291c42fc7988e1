import type { Layer, PlacedSentence } from '../../views/tagged-sentence';
import type { TaggedDocument } from '../documents/tagged-document';

const LONGEST_REACH = 2048;

/** A document's sentences in order, with an undefined wherever there was work but no sentence. */
export function* sentencesFrom(
  tagged: TaggedDocument,
  layer: Layer,
  from: number,
  length: number,
): Generator<PlacedSentence | undefined> {
  // The search widens over code and other gaps, and narrows again to find the first token after.
  for (let [offset, reach] = [from, 0]; offset <= length;) {
    while (!tagged.prepare(Math.min(length, offset + 2 * reach))) yield;
    const sentence = tagged.tokenNear(
      Math.min(length, offset + reach),
      layer,
      Math.min(reach, length - offset),
    )?.sentence;
    yield reach === 0 ? sentence : undefined;
    if (!sentence)
      [offset, reach] = [offset + 2 * reach + 1, Math.min(LONGEST_REACH, 2 * reach + 1)];
    else if (reach > 0) reach >>= 2;
    else offset = Math.max(offset, sentence.offset + sentence.tokens.at(-1)!.end) + 1;
  }
}
