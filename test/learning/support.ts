import type { Model } from '../../src/models/model';

/**
 * A model with no transitions to speak of, whose scores for each word are given.
 * It knows the words that are in lower case.
 */
export function modelOfScores(tags, scoresOf, info = {}) {
  const tagCount = tags.length;
  const transitions = {
    kind: 'chain',
    start: new Float32Array(tagCount),
    next: new Float32Array(tagCount ** 2),
    stop: new Float32Array(tagCount),
  };
  return {
    info: {
      tags,
      scheme: 'none',
      unit: 'token',
      columns: [],
      temperature: 1,
      options: {},
      ...info,
    },
    normalisation: 'global',
    knows: (word) => word === word.toLowerCase(),
    lattice: ({ words }) => ({
      length: words.length,
      tagCount,
      emissions: Float32Array.from(words.flatMap(scoresOf)),
      transitions,
    }),
  } as unknown as Model;
}
