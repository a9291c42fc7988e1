import { range, sum } from '../../base/numbers';
import { DENSE } from '../../kernels/assembly/row-size';
import type { Report } from '../report';
import type { EncodedCorpus } from './encoded-corpus';
import { WeightTableBuilder, type WeightTable } from './weight-table';

/** Coarse enough to compress well, and still far finer than the noise of training. */
const LEVELS = 511;
const TOP_FEATURES = 10;

/** Calls `visit` with each weight of a feature's row. */
function rowReader({ arena, rows, tagCount, entryTags }: EncodedCorpus, weights: number) {
  const values = arena.f32.subarray(weights >> 2);
  const tags = arena.i16.subarray(entryTags >> 1);
  return (feature: number, visit: (tag: number, weight: number) => void): void => {
    const first = rows[feature]! >>> 6;
    const size = rows[feature]! & DENSE;
    if (size === DENSE) for (let tag = 0; tag < tagCount; tag++) visit(tag, values[first + tag]!);
    else for (let entry = first; entry < first + size; entry++) visit(tags[entry]!, values[entry]!);
  };
}

export function extractTable(corpus: EncodedCorpus, weights: number, unit?: number): WeightTable {
  const { features, arena } = corpus;
  if (unit === undefined) {
    const values = arena.floats(weights, corpus.weightCount);
    let largest = 1e-6;
    for (let i = corpus.chainSize; i < values.length; i++)
      largest = Math.max(largest, Math.abs(values[i]!));
    unit = Math.fround(largest / LEVELS);
  }
  const builder = new WeightTableBuilder(features.size, corpus.tagCount, unit);
  const read = rowReader(corpus, weights);
  const add = builder.add.bind(builder);
  for (let feature = 1; feature < features.size; feature++) {
    read(feature, add);
    builder.endRow(features.keys[feature]!);
  }
  return builder.build();
}

/** The kernels' chain without its padding. */
export function extractChain(
  { arena, tagCount, rowBytes }: EncodedCorpus,
  chain: number,
): Float32Array {
  const rows = new Float32Array((tagCount + 2) * tagCount);
  for (let row = 0; row < tagCount + 2; row++)
    rows.set(arena.floats(chain + row * rowBytes, tagCount), row * tagCount);
  return rows;
}

export function topFeatures(
  corpus: EncodedCorpus,
  weights: number,
  tags: readonly string[],
): Report['topFeatures'] {
  const leaders = range(corpus.tagCount).map((): Leader[] => []);
  const cutoffs = new Float64Array(corpus.tagCount);
  const read = rowReader(corpus, weights);
  let feature = 0;
  const consider = (tag: number, weight: number): void => {
    if (weight <= cutoffs[tag]!) return;
    const top = leaders[tag]!;
    top.push({ feature, weight });
    top.sort((a, b) => b.weight - a.weight);
    if (top.length > TOP_FEATURES) cutoffs[tag] = top.pop()!.weight;
  };
  while (++feature < corpus.features.size) read(feature, consider);
  return leadersOfTags(corpus, leaders, read).flatMap((top, tag) =>
    top.map((leader) => ({
      tag: tags[tag]!,
      feature: corpus.describe(leader.feature),
      weight: Number(leader.weight.toFixed(3)),
    })),
  );
}

interface Leader {
  feature: number;
  weight: number;
}

/**
 * Each tag's strongest features. Where weights are for parts, a tag's leaders are sought among
 * those of its parts.
 */
function leadersOfTags(
  { parts, tagCount }: EncodedCorpus,
  leaders: Leader[][],
  read: ReturnType<typeof rowReader>,
): Leader[][] {
  if (!parts) return leaders;
  const rows = new Map(leaders.flat().map(({ feature }) => [feature, new Float32Array(tagCount)]));
  for (const [feature, row] of rows) read(feature, (part, weight) => (row[part] = weight));
  return parts.ofTags.map((own) =>
    [...new Set(own.flatMap((part) => leaders[part]!.map(({ feature }) => feature)))]
      .map((feature) => ({ feature, weight: sum(own.map((part) => rows.get(feature)![part]!)) }))
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight)
      .slice(0, TOP_FEATURES),
  );
}
