import { withPlainLetters } from '../text/compatibility';
import { findHash, hashText } from './hash';
import { normalise } from './spelling';
import type { SentenceInput } from './templates';

/** The words of some sentences, as sorted hashes, added to those of `base`. */
export function buildVocabulary(
  sentences: readonly SentenceInput[],
  base: Iterable<number> = [],
): Int32Array {
  const hashes = new Set(base);
  for (const { words } of sentences)
    for (const word of words) hashes.add(hashText(normalise(word)));
  return Int32Array.from(hashes).sort();
}

export function inVocabulary(vocabulary: Int32Array, word: string): boolean {
  return findHash(vocabulary, hashText(normalise(word))) >= 0;
}

/** What the copies of a sentence share. Stored models depend on it. */
export const sentenceKeyOf = (words: readonly string[]): string =>
  words.map(withPlainLetters).join(' ').toLowerCase();

/** The sentences as sorted hashes, added to those of `base`. */
export function hashSentences(
  sentences: readonly SentenceInput[],
  base: Iterable<number> = [],
): Int32Array {
  const hashes = sentences.map(({ words }) => hashText(sentenceKeyOf(words)));
  return Int32Array.from(new Set([...base, ...hashes])).sort();
}
