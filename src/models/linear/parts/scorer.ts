import * as v from 'valibot';
import { SPLITS } from '../../../features/composite-tags';
import { Arena } from '../../../kernels/arena';
import type { Chain } from '../../../lattice/lattice';
import type { Pruning } from '../../../lattice/trellis';
import type { ModelInfo, Scorer } from '../../model';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../../parameters';
import { FeatureScorer } from '../feature-scorer';
import { storedWeights, type LinearWeights } from '../stored';
import { PartSums } from './part-sums';
import type { TagParts } from './tag-parts';

export const PARTS_CHAIN = 'parts-chain';

/** Part of what a stored model means: other numbers would need to be stored. */
const SHORTLIST: Pruning = { beam: 10, maxStates: 32 };

/** The tags' scores from their parts'. Valid until the next call. */
type SumsOfParts = (scores: ArrayLike<number>, isBiased?: boolean) => Float32Array;

const SettingsSchema = v.object({
  split: v.picklist(SPLITS),
  parts: v.pipe(v.array(v.string()), v.minLength(1)),
  partsOfTags: v.array(v.pipe(v.array(v.pipe(v.number(), v.integer())), v.maxLength(1000))),
});

export function withParts({ kind, settings, arrays }: Parameters, parts: TagParts): Parameters {
  return {
    kind,
    settings: { ...settings, split: parts.split, parts: parts.names, partsOfTags: parts.ofTags },
    arrays: { ...arrays, tagBiases: parts.biases },
  };
}

export function storedParts(
  { tags, columns }: ModelInfo,
  parameters: Parameters,
): LinearWeights & { parts: TagParts } {
  const { split, parts: names, partsOfTags: ofTags } = settingsOf(parameters, SettingsSchema);
  const biases = arrayOf(parameters, 'tagBiases', 'f32', tags.length);
  const areKnown = ofTags.flat().every((part) => part >= 0 && part < names.length);
  expectIntact(ofTags.length === tags.length && areKnown && biases.every(Number.isFinite), 'parts');
  const weights = storedWeights({ tags: names, columns }, parameters);
  return { ...weights, parts: { split, names, ofTags, biases } };
}

/** A CRF whose weights are for parts of tags. Unless it is exact, a token has only its likeliest tags. */
export function openPartsChain(info: ModelInfo, parameters: Parameters): Scorer {
  const { spec, table, chain, parts } = storedParts(info, parameters);
  const [tagCount, partCount] = [info.tags.length, parts.names.length];
  const features = new FeatureScorer(spec, table, partCount);
  const arena = new Arena();
  const sums = new PartSums(arena, parts);
  const [row, partRow] = [sums.allocateRows(1), arena.allocate(4 * partCount)];
  const ofTags: SumsOfParts = (scores, isBiased = false) => {
    arena.f32.set(scores, partRow >> 2);
    sums.write(row, partRow, isBiased);
    return arena.floats(row, tagCount);
  };
  const isPruned = !info.options.exact;
  let transitions: Chain | undefined;
  return {
    normalisation: 'global',
    prepare: () => features.prepare(),
    lattice(input) {
      const { length } = input.words;
      const scores = features.score(input);
      const emissions = new Float32Array(length * tagCount).fill(-Infinity);
      for (let position = 0; position < length; position++) {
        const first = position * tagCount;
        const own = ofTags(scores.subarray(position * partCount, (position + 1) * partCount), true);
        if (!isPruned) emissions.set(own, first);
        else for (const tag of sums.shortlist(row, SHORTLIST)) emissions[first + tag] = own[tag]!;
      }
      transitions ??= { ...chainOfTags(chain, parts, ofTags), isSparse: isPruned };
      return { length, tagCount, emissions, transitions };
    },
    evidence: (input, position) => [
      { label: 'tag frequency', scores: parts.biases },
      ...features
        .evidence(input, position)
        .map(({ label, scores }) => ({ label, scores: ofTags(scores).slice() })),
    ],
  };
}

/** A step between two tags scores the sum over all pairs of their parts. */
function chainOfTags(rows: Float32Array, { names, ofTags }: TagParts, sumsOf: SumsOfParts): Chain {
  const [tagCount, partCount] = [ofTags.length, names.length];
  const endOf = (row: number) =>
    sumsOf(rows.subarray(row * partCount, (row + 1) * partCount)).slice();
  const next = new Float32Array(tagCount * tagCount);
  const summed = new Float32Array(partCount);
  ofTags.forEach((own, tag) => {
    summed.fill(0);
    for (const part of own)
      for (let to = 0; to < partCount; to++) summed[to]! += rows[part * partCount + to]!;
    next.set(sumsOf(summed), tag * tagCount);
  });
  return { kind: 'chain', start: endOf(partCount), next, stop: endOf(partCount + 1) };
}
