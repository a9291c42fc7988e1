import type { ModelInfo, Scorer } from '../model';
import { arrayOf, type Parameters } from '../parameters';
import { Lexicon, type LexiconBuilder } from './lexicon';
import { hmmScorer, type Emitter } from './scorer';
import { transitionsOf } from './transitions';

/** An HMM given as probabilities, which are used as they stand. */
export const HMM_TABLES = 'hmm-tables';

/** The entry of a lexicon that stands for every word without one. */
export const UNKNOWN_WORD = '<unknown>';

/**
 * `transitions` has a row for each history (a tag, or at order 2 a pair) and a column for each
 * outcome. The last symbol is * in a history, and STOP as an outcome.
 */
export function storeTables(transitions: Float64Array, emissions: LexiconBuilder): Parameters {
  return emissions.store(HMM_TABLES, { transitions });
}

export function openHmmTables({ tags }: ModelInfo, parameters: Parameters): Scorer {
  const transitions = transitionsOf(arrayOf(parameters, 'transitions', 'f64'), tags.length);
  const lexicon = new Lexicon(parameters, tags.length);
  const emit: Emitter = (word) => {
    const id = lexicon.idOf(word) ?? lexicon.idOf(word.toLowerCase());
    if (id !== undefined) return { scores: lexicon.amountsOf([id]).map(Math.log) };
    const unknown = lexicon.idOf(UNKNOWN_WORD);
    const scores =
      unknown === undefined
        ? new Float64Array(tags.length)
        : lexicon.amountsOf([unknown]).map(Math.log);
    return { scores, as: 'an unknown word' };
  };
  return hmmScorer(tags.length, transitions, emit);
}
