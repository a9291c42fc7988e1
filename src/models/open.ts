import { InputError } from '../base/problem';
import { inVocabulary } from '../features/vocabulary';
import { HMM_COUNTS, openCountedHmm } from './hmm/counted';
import { HMM_LINES, openLineHmm } from './hmm/lines';
import { HMM_TABLES, openHmmTables } from './hmm/tables';
import { LINEAR_CHAIN, openLinearChain } from './linear/chain-scorer';
import { MEMM, openMemm } from './memm/scorer';
import type { Model, ModelInfo, Scorer } from './model';
import { arrayOf, type Parameters } from './parameters';
import { underDictionary } from './unsupervised/dictionary';
import { HMM_EXPECTED, openExpectedHmm } from './unsupervised/expected-hmm';

const SCORERS = new Map<string, (info: ModelInfo, parameters: Parameters) => Scorer>([
  [LINEAR_CHAIN, openLinearChain],
  [MEMM, openMemm],
  [HMM_COUNTS, openCountedHmm],
  [HMM_TABLES, openHmmTables],
  [HMM_EXPECTED, openExpectedHmm],
  [HMM_LINES, openLineHmm],
]);

export function openModel(info: ModelInfo, parameters: Parameters): Model {
  const open = SCORERS.get(parameters.kind);
  if (!open)
    throw new InputError(`this kind of model ("${parameters.kind}") needs a newer Marginalia`);
  const vocabulary = arrayOf(parameters, 'vocabulary', 'i32');
  return {
    ...underDictionary(open(info, parameters), info, parameters),
    info,
    parameters,
    knows: (word) => inVocabulary(vocabulary, word),
  };
}
