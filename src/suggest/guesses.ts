// Shows what other models have suggested, in the place of our own model's tags.
import { overlap } from '../base/range';
import { OUTSIDE, spansOf } from '../document/iob';
import type { Guess, PlacedSentence } from '../document/sentence';
import type { Pins } from '../models/decode';

/**
 * The suggestions that no confirmed tag has settled. Where some overlap, the one with the highest
 * score is kept.
 */
export function openGuessesOf(sentence: PlacedSentence, layerId: string): Guess[] {
  const pins = sentence.pins?.get(layerId) ?? [];
  const open: Guess[] = [];
  for (const guess of sentence.guesses?.get(layerId)?.toSorted((a, b) => (b.p ?? 0) - (a.p ?? 0)) ??
    []) {
    const isSettled = pins.slice(guess.start, guess.end).some(Boolean);
    if (!isSettled && !open.some((other) => overlap(other, guess))) open.push(guess);
  }
  return open.sort((a, b) => a.start - b.start);
}

export const tagAt = ({ start, label }: Guess, word: number, isSpans: boolean): string =>
  isSpans ? `${word === start ? 'B' : 'I'}-${label}` : label;

export function withGuesses<Shown extends { tags: Pins; confidence?: Float32Array }>(
  shown: Shown,
  guesses: readonly Guess[],
  isSpans: boolean,
): Shown {
  const tags = [...shown.tags];
  const confidence = shown.confidence?.slice() ?? new Float32Array(tags.length).fill(1);
  for (const span of isSpans ? spansOf(tags) : [])
    if (guesses.some((guess) => overlap(guess, span))) tags.fill(OUTSIDE, span.start, span.end);
  for (const guess of guesses) {
    for (let word = guess.start; word < guess.end; word++) tags[word] = tagAt(guess, word, isSpans);
    confidence.fill(guess.p ?? 1, guess.start, guess.end);
  }
  return { ...shown, tags, confidence };
}

/** The first suggestion that our model's tags do not bear out. */
export const disputedGuess = (
  guesses: readonly Guess[],
  tags: Pins,
  isSpans: boolean,
): Guess | undefined =>
  guesses.find(
    (guess) =>
      (isSpans && tags[guess.end] === `I-${guess.label}`) ||
      Array.from({ length: guess.end - guess.start }, (_, at) => guess.start + at).some(
        (word) => tags[word] !== tagAt(guess, word, isSpans),
      ),
  );
