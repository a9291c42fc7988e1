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
    readText(run, sentenceEnds) {
      const { words, scores } = features.readText(run, sentenceEnds);
      return { words, lattice: { length: run.length, tagCount, emissions: scores, transitions } };
    },
    evidence: (input, position) => features.evidence(input, position),
  };
}
