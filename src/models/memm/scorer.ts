import { memoised } from '../../base/memo';
import type { Steps } from '../../lattice/lattice';
import { FeatureScorer } from '../linear/feature-scorer';
import { storedWeights } from '../linear/stored';
import type { ModelInfo, Scorer } from '../model';
import type { Parameters } from '../parameters';
import { History } from './history';

export const MEMM = 'memm';

/** Opens a MEMM. Each step of the lattice is log p(tag | history, words); the emissions are all 0. */
export function openMemm(info: ModelInfo, parameters: Parameters): Scorer {
  const { spec, table } = storedWeights(info, parameters);
  const tagCount = info.tags.length;
  const features = new FeatureScorer(spec, table, tagCount);
  const history = new History(info.options, info.tags);
  const span = tagCount + 1;
  const historyWeights = memoised(Math.ceil(2 ** 21 / tagCount), (pair: number) =>
    features.weightsOf(history.keys(Math.floor(pair / span) - 1, (pair % span) - 1)),
  );
  const row = new Float64Array(tagCount);

  return {
    normalisation: 'local',
    prepare: () => features.prepare(),
    lattice(input) {
      const scores = features.score(input);
      const transitions: Steps = {
        kind: 'steps',
        order: history.order === 2 ? 2 : 1,
        reversed: history.direction > 0,
        next(position, older, previous) {
          const weights = historyWeights((older + 1) * span + previous + 1);
          for (let tag = 0; tag < tagCount; tag++)
            row[tag] = scores[position * tagCount + tag]! + weights[tag]!;
          return logSoftmax(row);
        },
        stop: () => 0,
      };
      return {
        length: input.words.length,
        tagCount,
        emissions: new Float32Array(scores.length),
        transitions,
      };
    },
    evidence(input, position, path) {
      const pair = history.at(path, position);
      const ofHistory = history.keys(...pair).map((key, index) => ({
        label: history.describe(...pair, index),
        scores: features.weightsOf([key]),
      }));
      return [...features.evidence(input, position), ...ofHistory];
    },
  };
}

function logSoftmax(row: Float64Array): Float64Array {
  let top = -Infinity;
  for (let tag = 0; tag < row.length; tag++) top = Math.max(top, row[tag]!);
  let total = 0;
  for (let tag = 0; tag < row.length; tag++) total += Math.exp(row[tag]! - top);
  const logZ = top + Math.log(total);
  for (let tag = 0; tag < row.length; tag++) row[tag]! -= logZ;
  return row;
}
