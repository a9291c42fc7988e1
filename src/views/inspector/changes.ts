import type { PlacedSentence } from '../../document/sentence';

/** A token at which one reading of a sentence leaves another. */
export interface Change {
  index: number;
  word: string;
  tag: string;
  /** Which one is meant, from 1, where the sentence has the word more than once. */
  occurrence?: number;
}

export function changesOf(
  { tokens }: PlacedSentence,
  tags: readonly string[],
  from: Int32Array,
  to: Int32Array,
): Change[] {
  return tokens.flatMap(({ text }, index) => {
    if (from[index] === to[index]) return [];
    const duplicates = [...tokens.keys()].filter((at) => tokens[at]!.text === text);
    const occurrence = duplicates.length > 1 ? duplicates.indexOf(index) + 1 : undefined;
    return { index, word: text, tag: tags[to[index]!]!, occurrence };
  });
}
