/** How a CRF learns from vectors. Chosen on the development splits of docs/accuracy.md. */
export const RECIPE = {
  /** A factor's steps are divided by the sum of its squared gradients, to this power. */
  slowing: 0.25,
  /** How freely the neighbours' vectors learn, beside the word's own. */
  neighbourPace: 0.25,
  /** A factor that is this close to right for a word is left as it is. */
  negligible: 0.01,
  /** Passes are this over the root of the number of sentences. */
  passes: 200,
  /** What a word's vector hardly shows. These learn together with it. */
  templates: ['bias', 'case', 'shape', 'suffix3', 'lower'],
  featureRate: 0.1,
  /** The features' rate where the user gives word lists or columns. */
  givenFeatureRate: 0.6,
  /** See `discourageAdjacentSpans`. */
  adjacencyPenalty: 2,
  /** See `typeBonuses`: the share of the difference in log counts that is made up, and a bound. */
  balancing: 0.6,
  mostBonus: 1.5,
  spans: {
    /** About how far the first steps move a word's own score, for each unit of its error. */
    rate: 1.3,
    /** The weight of the CRF on features in the pool. */
    featureShare: 0.08,
    /** Taken from the score of O: a new entity is less sure than those that were learned. */
    outsidePenalty: 0.7,
    temperature: 1.5,
  },
  words: { rate: 3.5, featureShare: 0.2, temperature: 1.1 },
};
