import type { Pins } from '../models/decode';
import { type PlacedSentence, placeOf } from '../document/sentence';

interface Shown {
  pins?: Pins;
  confidence?: ArrayLike<number>;
}

/** The words without a confirmed tag. */
export function openWordsOf(
  sentence: PlacedSentence,
  { pins, confidence }: Shown,
  doubtBelow: number,
) {
  return sentence.tokens.flatMap((token, index) => {
    const p = confidence?.[index] ?? 1;
    // A cursor between a word without letters and the next means the first.
    const before = sentence.tokens[index - 1];
    const isShadowed = before?.start === token.start;
    const start = placeOf(sentence, token).start + Number(isShadowed);
    return token.hidden || pins?.[index] ? [] : { index, start, p, isDoubt: p < doubtBelow };
  });
}

/** Where the cursor goes in a sentence: to its first doubt, or else its least sure word. */
export function landingOf(words: ReturnType<typeof openWordsOf>) {
  return words.find(({ isDoubt }) => isDoubt) ?? words.toSorted((a, b) => a.p - b.p)[0];
}

export const doubtAfter = (words: ReturnType<typeof openWordsOf>, index: number) =>
  words.find((word) => word.index > index && word.isDoubt);
