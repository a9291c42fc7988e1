import { sum } from '../../base/numbers';
import { Lexicon, LexiconBuilder } from '../hmm/lexicon';
import { hmmScorer } from '../hmm/scorer';
import { suffixEmitter } from '../hmm/suffixes';
import { transitionsOf } from '../hmm/transitions';
import type { ModelInfo, Scorer } from '../model';
import { arrayOf, type Parameters } from '../parameters';
import type { NumberedText } from './numbered-text';

/** An HMM learned from untagged text. Its words keep their counts, so unseen ones can be guessed. */
export const HMM_EXPECTED = 'hmm-expected';

/** How often each event is expected to occur in a text. */
export interface Counts {
  /**
   * A row for each history (a tag, or at order 2 a pair) and a column for each outcome. The last
   * symbol is * in a history, and STOP as an outcome.
   */
  transitions: Float64Array;
  /** `emissions[word * tagCount + tag]` */
  emissions: Float64Array;
}

const RARE_BELOW = 10;
/** A smaller share of a word's tokens is not worth storing. */
const NEGLIGIBLE = 1e-5;

/** Turns rows of counts into probabilities. */
export function normalised(counts: Float64Array, width: number, pseudoCount: number): Float64Array {
  const rows = counts.map((count) => count + pseudoCount);
  for (let start = 0; start < rows.length; start += width) {
    const total = sum(rows.subarray(start, start + width));
    for (let at = start; at < start + width; at++) rows[at]! /= total;
  }
  return rows;
}

export function storeCounts(
  { words, counts, tagCount }: NumberedText,
  { transitions, emissions }: Counts,
  pseudoCount: number,
): Parameters {
  const lexicon = new LexiconBuilder();
  words.forEach((word, id) => {
    for (let tag = 0; tag < tagCount; tag++) {
      const amount = emissions[id * tagCount + tag]!;
      if (amount > NEGLIGIBLE * counts[id]!) lexicon.add(word, tag, amount);
    }
  });
  return lexicon.store(HMM_EXPECTED, {
    transitions: normalised(transitions, tagCount + 1, pseudoCount),
  });
}

export function openExpectedHmm({ tags }: ModelInfo, parameters: Parameters): Scorer {
  return hmmScorer(
    tags.length,
    transitionsOf(arrayOf(parameters, 'transitions', 'f64'), tags.length),
    suffixEmitter(new Lexicon(parameters, tags.length), RARE_BELOW),
  );
}
