import { Random } from '../../../src/base/random';
import type { Sentence } from '../../../src/corpus/sentence';
import type { TrainingTask } from '../../../src/models/training';

const WORDS = {
  DET: ['the', 'a', 'that'],
  NOUN: ['dog', 'fish', 'saw', 'station', 'nation', 'motion', 'lotion', 'cat'],
  VERB: ['saw', 'fish', 'chased', 'liked', 'pushed', 'helped'],
  PUNCT: ['.'],
};

export const DICTIONARY = new Map<string, string[]>();
for (const [tag, words] of Object.entries(WORDS))
  for (const word of words) DICTIONARY.set(word, [...(DICTIONARY.get(word) ?? []), tag]);

/** Tagged sentences of a toy grammar, in which "saw" and "fish" are ambiguous. */
export function toyCorpus(count: number, seed = 1): Sentence[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const object = random.below(3) > 0 ? (['DET', 'NOUN'] as const) : [];
    const tags = ['DET', 'NOUN', 'VERB', ...object, 'PUNCT'] as const;
    return {
      tokens: tags.map((tag) => ({ text: WORDS[tag][random.below(WORDS[tag].length)]!, tag })),
    };
  });
}

/** A task over the tags 0 to 2. A word such as `a/1` is tagged. */
export function taskOf(sentences: string[], dictionary: Record<string, number[]>): TrainingTask {
  const training = sentences.map((sentence) => {
    const tokens = sentence.split(' ').map((token) => token.split('/'));
    return {
      words: tokens.map(([word]) => word!),
      tags: tokens.map(([, tag = -1]) => Number(tag)),
    };
  });
  return {
    tags: ['A', 'B', 'C'],
    training,
    heldOut: [],
    reuseHeldOut: false,
    options: {},
    wordLists: new Map(),
    dictionary: new Map(Object.entries(dictionary)),
    base: undefined,
    random: new Random(1),
    onProgress: () => undefined,
  };
}

/** Every way to pick one from each list. */
export function combinations(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>(
    (paths, list) => paths.flatMap((path) => list.map((tag) => [...path, tag])),
    [[]],
  );
}
