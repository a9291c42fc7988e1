import * as v from 'valibot';
import { StringListSchema } from '../../base/string-list';
import type { FeatureSpec } from '../../features/templates';
import { WordList, type WordLists } from '../../features/word-list';
import { arrayOf, expectIntact, settingsOf, type Parameters } from '../parameters';
import type { WeightTable } from './weight-table';

/** What every feature-based family stores. */
export interface LinearWeights {
  spec: FeatureSpec;
  table: WeightTable;
  /** Rows of one score a tag: for each previous tag, then start, then stop. */
  chain: Float32Array;
}

const SettingsSchema = v.object({
  templates: v.pipe(v.array(v.string()), v.maxLength(2000)),
  unit: v.pipe(v.number(), v.gtValue(0), v.maxValue(1e6)),
  wordLists: v.array(
    v.object({
      name: v.string(),
      labels: StringListSchema,
      patterns: v.optional(
        v.array(v.object({ source: v.string(), ignoresCase: v.boolean(), value: v.string() })),
      ),
    }),
  ),
});

export function storeWeights(kind: string, { spec, table, chain }: LinearWeights): Parameters {
  const { keys, sizes, entries, unit } = table;
  const arrays: Parameters['arrays'] = { keys, sizes, entries, chain };
  const wordLists = [...spec.wordLists].map(([name, list], index) => {
    arrays[`list${index}.keys`] = list.keys;
    arrays[`list${index}.values`] = list.labelIndexes;
    return {
      name,
      labels: list.labels,
      ...(list.patterns.length > 0 && { patterns: list.patterns }),
    };
  });
  return { kind, settings: { templates: spec.templates, unit, wordLists }, arrays };
}

export function storedLists(parameters: Parameters): WordLists {
  const lists = settingsOf(parameters, SettingsSchema).wordLists.map(
    ({ name, labels, patterns }, index) => {
      const keys = arrayOf(parameters, `list${index}.keys`, 'i32');
      const values = arrayOf(parameters, `list${index}.values`, 'u16', keys.length);
      return [name, new WordList(keys, values, labels, patterns)] as const;
    },
  );
  return new Map(lists);
}

export function storedWeights(
  { tags, columns }: { tags: readonly string[]; columns: readonly number[] },
  parameters: Parameters,
): LinearWeights {
  const { templates, unit } = settingsOf(parameters, SettingsSchema);
  const keys = arrayOf(parameters, 'keys', 'i32');
  const chain = arrayOf(parameters, 'chain', 'f32', (tags.length + 2) * tags.length);
  expectIntact(chain.every(Number.isFinite), 'transitions');
  return {
    spec: { templates, columns, wordLists: storedLists(parameters) },
    table: {
      keys,
      sizes: arrayOf(parameters, 'sizes', 'u8', keys.length),
      entries: arrayOf(parameters, 'entries', 'i16'),
      unit,
    },
    chain,
  };
}
