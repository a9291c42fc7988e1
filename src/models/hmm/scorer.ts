import { detached, memoised } from '../../base/memo';
import { normalise } from '../../features/spelling';
import type { Chain, Steps } from '../../lattice/lattice';
import type { Scorer } from '../model';

interface Emission {
  /** log e(word | tag) for each tag. */
  scores: readonly number[] | Float64Array;
  /** What was emitted, in words, where that is not just the word itself. */
  as?: string;
}

/** Takes a word in normalised spelling. */
export type Emitter = (word: string, isFirst: boolean) => Emission;

export function hmmScorer(tagCount: number, transitions: Chain | Steps, emit: Emitter): Scorer {
  const cache = (isFirst: boolean) =>
    memoised(
      Math.ceil(2 ** 19 / tagCount),
      (word: string) => emit(normalise(word), isFirst),
      detached,
    );
  const [first, later] = [cache(true), cache(false)];
  const emissionAt = (words: readonly string[], position: number) =>
    (position === 0 ? first : later)(words[position]!);
  return {
    normalisation: 'joint',
    lattice({ words }) {
      const emissions = new Float64Array(words.length * tagCount);
      for (let position = 0; position < words.length; position++) {
        emissions.set(emissionAt(words, position).scores, position * tagCount);
      }
      return { length: words.length, tagCount, emissions, transitions };
    },
    evidence({ words }, position) {
      const { scores, as = words[position]! } = emissionAt(words, position);
      return [{ label: `emits ${as}`, scores: Float64Array.from(scores) }];
    },
  };
}
