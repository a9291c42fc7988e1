import { InputError } from '../base/problem';
import { inVocabulary } from '../features/vocabulary';
import { HMM_COUNTS, openCountedHmm } from './hmm/counted';
import { HMM_TABLES, openHmmTables } from './hmm/tables';
import { LINEAR_CHAIN, openLinearChain } from './linear/chain-scorer';
import { MEMM, openMemm } from './memm/scorer';
import type { Model, ModelInfo, Scorer } from './model';
import { arrayOf, type Parameters } from './parameters';

const SCORERS = new Map<string, (info: ModelInfo, parameters: Parameters) => Scorer>([
  [LINEAR_CHAIN, openLinearChain],
  [MEMM, openMemm],
  [HMM_COUNTS, openCountedHmm],
  [HMM_TABLES, openHmmTables],
]);

export function openModel(info: ModelInfo, parameters: Parameters): Model {
  const open = SCORERS.get(parameters.kind);
  if (!open)
    throw new InputError(`this kind of model ("${parameters.kind}") needs a newer Marginalia`);
  const vocabulary = arrayOf(parameters, 'vocabulary', 'i32');
  return {
    ...open(info, parameters),
    info,
    parameters,
    knows: (word) => inVocabulary(vocabulary, word),
  };
}
