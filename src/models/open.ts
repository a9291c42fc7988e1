import { InputError } from '../base/problem';
import type { Encoder } from '../encoder/encoder';
import { inVocabulary } from '../features/vocabulary';
import { withCorrections } from './corrections';
import { cutterOf } from './cutter/stored';
import { headsOf } from './heads/stored';
import { HMM_COUNTS, openCountedHmm } from './hmm/counted';
import { HMM_LINES, openLineHmm } from './hmm/lines';
import { HMM_TABLES, openHmmTables } from './hmm/tables';
import { LINEAR_CHAIN, openLinearChain } from './linear/chain-scorer';
import { openPartsChain, PARTS_CHAIN } from './linear/parts/scorer';
import { MEMM, openMemm } from './memm/scorer';
import type { Model, ModelInfo, Scorer } from './model';
import { arrayOf, type Parameters } from './parameters';
import { roleLabellerOf } from './roles/stored';
import { parserOf } from './syntax/stored';
import { withTerms } from './terms';
import { underDictionary } from './unsupervised/dictionary';
import { HMM_EXPECTED, openExpectedHmm } from './unsupervised/expected-hmm';
import { openVectorChain, VECTOR_CHAIN } from './vectors/scorer';
import { withZeroShot } from './zero-shot/scorer';

type Opener = (info: ModelInfo, parameters: Parameters, encoder?: Encoder) => Scorer;

const SCORERS = new Map<string, Opener>([
  [VECTOR_CHAIN, openVectorChain],
  [LINEAR_CHAIN, openLinearChain],
  [PARTS_CHAIN, openPartsChain],
  [MEMM, openMemm],
  [HMM_COUNTS, openCountedHmm],
  [HMM_TABLES, openHmmTables],
  [HMM_EXPECTED, openExpectedHmm],
  [HMM_LINES, openLineHmm],
]);

/** Opens a model. `encoder` must be the one that `info.encoder` names, if any. */
export function openModel(info: ModelInfo, parameters: Parameters, encoder?: Encoder): Model {
  const open = SCORERS.get(parameters.kind);
  if (!open)
    throw new InputError(`this kind of model ("${parameters.kind}") needs a newer Marginalia`);
  const vocabulary = arrayOf(parameters, 'vocabulary', 'i32');
  const cutter = cutterOf(parameters);
  const scorer = underDictionary(
    withZeroShot(open(info, parameters, encoder), info, parameters, encoder),
    info,
    parameters,
  );
  const own = info.encoder && encoder;
  const heads = headsOf(parameters, own);
  const parser = parserOf(parameters, own);
  const roleLabeller = parser && roleLabellerOf(parameters, own);
  return {
    ...withCorrections(withTerms(scorer, info, parameters), info, parameters, own),
    info,
    parameters,
    ...(own && { encoder: own }),
    ...(cutter && { cutter }),
    ...(heads && { heads }),
    ...(parser && { parser }),
    ...(roleLabeller && { roleLabeller }),
    knows: (word) => inVocabulary(vocabulary, word),
  };
}
