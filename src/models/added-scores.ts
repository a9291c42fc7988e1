import type { Scores } from '../lattice/lattice';
import type { Scorer, SentenceInput } from './model';

/** What to add to a sentence's emissions, given those that it has so far. */
export type AddedScores = (input: SentenceInput, emissions: Scores) => Float32Array;

/** The scorer with one more source of scores, which its evidence names by `label`. */
export function withAddedScores<Base extends Scorer>(
  scorer: Base,
  label: string,
  addedScoresOf: AddedScores,
): Base {
  const lifted: Pick<Scorer, 'lattice' | 'evidence'> = {
    lattice(input) {
      const lattice = scorer.lattice(input);
      const { emissions } = lattice;
      const lifts = addedScoresOf(input, emissions);
      return { ...lattice, emissions: lifts.map((by, at) => by + emissions[at]!) };
    },
    evidence(input, position, path) {
      const { emissions, tagCount } = scorer.lattice(input);
      const row = position * tagCount;
      const scores = addedScoresOf(input, emissions).slice(row, row + tagCount);
      const own = scorer.evidence(input, position, path);
      return scores.some(Boolean) ? [...own, { label, scores }] : own;
    },
  };
  return { ...scorer, readText: undefined, ...lifted };
}
