// How far a score could be off, by resampling the sentences (Efron 1979; Koehn 2004).
import { range, ratio } from '../base/numbers';
import { Random } from '../base/random';
import type { Counts } from './matches';

const RESAMPLINGS = 1000;
const TAIL = 0.025;

export interface Interval {
  low: number;
  high: number;
}

/** The F1 of a sample of sentences, which for one tag a word is accuracy. */
function scoreOf(counts: readonly Counts[], sample: readonly number[]): number {
  let [right, all] = [0, 0];
  for (const at of sample) {
    right += counts[at]!.right;
    all += counts[at]!.gold + counts[at]!.predicted;
  }
  return ratio(2 * right, all);
}

/** The 95 % interval of a model's score; or of its lead over `other`, on the same resamplings. */
export function intervalOf(counts: readonly Counts[], other?: readonly Counts[]): Interval {
  const random = new Random(1);
  const scores = range(RESAMPLINGS)
    .map(() => {
      const sample = counts.map(() => random.below(counts.length));
      return scoreOf(counts, sample) - (other ? scoreOf(other, sample) : 0);
    })
    .sort((a, b) => a - b);
  return { low: scores[TAIL * RESAMPLINGS]!, high: scores[(1 - TAIL) * RESAMPLINGS - 1]! };
}
