import { chainOfRows } from '../../lattice/lattice';
import type { ModelInfo, Scorer } from '../model';
import type { Parameters } from '../parameters';
import { FeatureScorer } from './feature-scorer';
import { storedWeights } from './stored';

export const LINEAR_CHAIN = 'linear-chain';

/** The CRF, the perceptron and the contrastive model: feature weights and tag-pair weights. */
export function openLinearChain(info: ModelInfo, parameters: Parameters): Scorer {
  const { spec, table, chain } = storedWeights(info, parameters);
  const tagCount = info.tags.length;
  const features = new FeatureScorer(spec, table, tagCount);
  const transitions = chainOfRows(chain, tagCount);
  return {
    normalisation: 'global',
    prepare: () => features.prepare(),
    lattice: (input) => ({
      length: input.words.length,
      tagCount,
      emissions: features.score(input),
      transitions,
    }),
    latticeOfText(sentence) {
      const { scores, words } = features.scoreText(sentence);
      return {
        lattice: { length: sentence.length, tagCount, emissions: scores, transitions },
        words,
      };
    },
    evidence: (input, position) => features.evidence(input, position),
  };
}
