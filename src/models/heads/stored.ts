// Heads among the parameters of their model: the setting `heads`, and the arrays `heads.*`.
import * as v from 'valibot';
import { MAX_TAGS } from '../../base/limits';
import { once } from '../../base/memo';
import type { Encoder } from '../../encoder/encoder';
import { arrayOf, expectIntact, type Parameters, type Part, settingsOf } from '../parameters';
import { Head, type HeadShape } from './head';
import { RELATION_POOLS, USUAL_RELATION_WEIGHTS } from './relations';
import { SPAN_POOLS, USUAL_SPAN_WEIGHTS } from './spans';

const LEVELS = 32_767;
const WIDEST = 1000;

const settingsFor = (usual: readonly number[]) => ({
  labels: v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(MAX_TAGS)),
  /** The weights of the logistic regression that gives the probabilities. */
  weights: v.pipe(v.array(v.number()), v.length(usual.length)),
  /** The size of the vectors that it reads, and what a step of those and of its weights is worth. */
  inputs: v.number(),
  unit: v.number(),
  step: v.number(),
});

const HeadsSchema = v.object({
  spans: v.optional(
    v.object({
      ...settingsFor(USUAL_SPAN_WEIGHTS),
      widest: v.pipe(v.number(), v.maxValue(WIDEST)),
    }),
  ),
  relations: v.optional(v.object(settingsFor(USUAL_RELATION_WEIGHTS))),
});
type Settings = Required<v.InferOutput<typeof HeadsSchema>>;
export type HeadName = keyof Settings;

/** A model's heads. Each is opened when it is first needed. */
export type Heads = { [Name in HeadName]?: NonNullable<Settings[Name]> & { open(): Head } };

export const shapeOf = (name: HeadName, labels: readonly string[], inputs: number): HeadShape =>
  name === 'spans'
    ? { inputs, pools: SPAN_POOLS, classes: 1 + labels.length }
    : { inputs, pools: RELATION_POOLS, classes: 1 + 2 * labels.length };

export function storeHead(
  name: HeadName,
  { values, standardisation: { centre, unit }, shape: { inputs } }: Head,
  settings: { labels: readonly string[]; weights: number[]; widest?: number },
): Part {
  const step = values.reduce((top, value) => Math.max(top, Math.abs(value)), 1e-9) / LEVELS;
  return {
    settings: { [name]: { ...settings, inputs, unit, step } },
    arrays: {
      [`heads.${name}.weights`]: Int16Array.from(values, (value) => Math.round(value / step)),
      [`heads.${name}.centre`]: Int16Array.from(centre),
    },
  };
}

export function withHeads(parameters: Parameters, heads: readonly Part[]): Parameters {
  if (heads.length === 0) return parameters;
  const all = Object.fromEntries(heads.flatMap(({ settings }) => Object.entries(settings)));
  return {
    ...parameters,
    settings: { ...parameters.settings, heads: all },
    arrays: heads.reduce((arrays, head) => ({ ...arrays, ...head.arrays }), parameters.arrays),
  };
}

export function storedHeadsOf(parameters: Parameters): Part[] {
  const { heads } = settingsOf(parameters, v.object({ heads: v.optional(HeadsSchema) }));
  const arrays = Object.entries(parameters.arrays).filter(([name]) => name.startsWith('heads.'));
  return heads ? [{ settings: heads, arrays: Object.fromEntries(arrays) }] : [];
}

export function headsOf(parameters: Parameters, encoder: Encoder | undefined): Heads | undefined {
  if (parameters.settings.heads === undefined) return undefined;
  const { spans, relations } = settingsOf(parameters, v.object({ heads: HeadsSchema })).heads;
  const opener = (name: HeadName, { labels, inputs, unit, step }: Settings['relations'] & {}) => {
    expectIntact([0, encoder?.width, encoder?.vectorSize].includes(inputs), name);
    const centre = Int8Array.from(arrayOf(parameters, `heads.${name}.centre`, 'i16', inputs));
    return once(() => {
      const head = new Head(shapeOf(name, labels, inputs), { centre, unit });
      const { values } = head;
      const stored = arrayOf(parameters, `heads.${name}.weights`, 'i16', values.length);
      stored.forEach((value, at) => (values[at] = value * step));
      head.pack();
      return head;
    });
  };
  return {
    spans: spans && { ...spans, open: opener('spans', spans) },
    relations: relations && { ...relations, open: opener('relations', relations) },
  };
}
