// A model that has seen no example, and finds its types from their names. `source` is always the model `en-types`.
import { UsageError } from '../base/problem';
import { PRESETS } from '../features/presets';
import type { WordLists } from '../features/word-list';
import { storeWeights } from './linear/stored';
import { WeightTableBuilder } from './linear/weight-table';
import type { Model, ModelInfo } from './model';
import { openModel } from './open';
import { type Parameters, withParts } from './parameters';
import { blankInfo } from './blank';
import { VECTOR_CHAIN } from './vectors/scorer';
import { vectorWeightsOf, withVectorWeights } from './vectors/weights';
import { isOpaque, type NamedType, zeroShotPart } from './zero-shot/types';

/** Chosen on the development splits of docs/accuracy.md. */
const NAMES_ALONE = { bias: 2.3, weight: 1, floor: 30, temperature: 1.5 };

/** A CRF on vectors that has learned nothing but what `biases` say of its tags. */
export function blankChain(
  biases: readonly number[],
  wordLists: WordLists = new Map(),
): Parameters {
  const tagCount = biases.length;
  const features = storeWeights(VECTOR_CHAIN, {
    spec: { templates: PRESETS.default, wordLists, columns: [] },
    table: new WeightTableBuilder(0, tagCount, 1 / 256).build(),
    chain: new Float32Array((tagCount + 2) * tagCount),
  });
  const parameters = withVectorWeights(
    features,
    VECTOR_CHAIN,
    vectorWeightsOf(new Float32Array(8 * tagCount), Float32Array.from(biases), [0]),
  );
  return { ...parameters, arrays: { ...parameters.arrays, vocabulary: new Int32Array() } };
}

/**
 * A model that finds types from their names. It never gives an opaque label, and is undefined if
 * all are.
 */
export function typeModelOf(
  source: Model,
  types: readonly NamedType[],
  wordLists?: WordLists,
): { info: ModelInfo; parameters: Parameters } | undefined {
  const labels = types.map(({ label }) => label);
  const odd = labels.find(
    (label, at) => !/^\S(?:.*\S)?$/.test(label) || labels.indexOf(label) < at,
  );
  if (odd !== undefined)
    throw new UsageError(`Each type needs a label of its own, which "${odd}" is not.`);
  const part = zeroShotPart(source, types, NAMES_ALONE);
  if (!part) return undefined;
  const { encoder, licence, sources } = source.info;
  const info = {
    ...blankInfo(labels),
    encoder,
    licence,
    sources,
    temperature: NAMES_ALONE.temperature,
    layer: 'ner',
    description: 'Entities from the names of their types',
  };
  const biases = [
    0,
    ...types.flatMap((type) => new Array<number>(2).fill(isOpaque(type, source) ? -30 : 0)),
  ];
  return { info, parameters: withParts(blankChain(biases, wordLists), part) };
}

/** Opens a model of named types, and throws if a name does not say what it is. */
export function openTypeModel(source: Model, types: readonly NamedType[]): Model {
  const opaque = types.find((type) => isOpaque(type, source));
  const model = opaque ? undefined : typeModelOf(source, types);
  if (model) return openModel(model.info, model.parameters, source.encoder);
  const label = opaque?.label ?? 'X1';
  throw new UsageError(
    `The type "${opaque?.label ?? ''}" does not say what it is. Give it a meaning in English, as in ${label}=disease.`,
  );
}
