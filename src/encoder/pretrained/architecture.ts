import * as v from 'valibot';
import { JsonDocument } from '../../base/json-document';
import type { TextFile } from './folder';

/** All that config.json says about the vectors. */
export interface Architecture {
  isDistilled: boolean;
  layers: number;
  width: number;
  heads: number;
  /** The width of the feed-forward part. */
  innerWidth: number;
  epsilon: number;
  /** The row of the position table for a run's first piece. */
  firstPlace: number;
}

const TYPES = ['bert', 'distilbert', 'roberta', 'xlm-roberta'];
/** A "large" model has 302 million. Each takes two bytes of the kernels' memory. */
const MAX_LAYER_WEIGHTS = 400e6;

const size = v.pipe(v.number(), v.integer(), v.minValue(1));
const KindSchema = v.object({
  model_type: v.string(),
  position_embedding_type: v.nullish(v.string(), 'absolute'),
  is_decoder: v.nullish(v.boolean()),
  layer_norm_eps: v.optional(v.pipe(v.number(), v.minValue(0)), 1e-12),
  pad_token_id: v.nullish(v.pipe(v.number(), v.integer()), 1),
});
const KEYS = {
  layers: ['num_hidden_layers', 'n_layers'],
  width: ['hidden_size', 'dim'],
  heads: ['num_attention_heads', 'n_heads'],
  innerWidth: ['intermediate_size', 'hidden_dim'],
  activation: ['hidden_act', 'activation'],
} as const;

export function readArchitecture({ text, path }: TextFile): Architecture {
  const config = new JsonDocument(text, path);
  const kind = config.parse(KindSchema);
  const refuse = (key: string, cause: string) => config.fail([key], cause);
  if (!TYPES.includes(kind.model_type))
    refuse(
      'model_type',
      `this model is of type "${kind.model_type}", and an encoder must be one of ${TYPES.join(', ')}`,
    );
  if (kind.is_decoder) refuse('is_decoder', 'this model is a decoder, not an encoder');
  if (kind.position_embedding_type !== 'absolute')
    refuse(
      'position_embedding_type',
      `this model has "${kind.position_embedding_type}" positions, and only "absolute" ones can be run`,
    );

  const isDistilled = kind.model_type === 'distilbert';
  const keyOf = (setting: keyof typeof KEYS): string => KEYS[setting][isDistilled ? 1 : 0];
  const valueOf = <Value>(setting: keyof typeof KEYS, schema: v.GenericSchema<unknown, Value>) =>
    config.parse(v.object({ [keyOf(setting)]: schema }))[keyOf(setting)] as Value;
  const activation = valueOf('activation', v.optional(v.string(), 'gelu'));
  if (activation !== 'gelu')
    refuse(keyOf('activation'), `the activation is "${activation}", and only "gelu" can be run`);

  const [layers, width] = [valueOf('layers', size), valueOf('width', size)];
  const [heads, innerWidth] = [valueOf('heads', size), valueOf('innerWidth', size)];
  if (width % (16 * heads) !== 0)
    refuse(
      keyOf('heads'),
      `each attention head is ${width / heads} wide, and only multiples of 16 can be run`,
    );
  if (innerWidth % 8 !== 0)
    refuse(keyOf('innerWidth'), `the size is ${innerWidth}, and only multiples of 8 can be run`);
  const weights = layers * width * (4 * width + 2 * innerWidth);
  if (weights > MAX_LAYER_WEIGHTS)
    refuse(
      keyOf('layers'),
      `the model is too large: its layers have ${Math.round(weights / 1e6)} million weights, and the limit is ${MAX_LAYER_WEIGHTS / 1e6} million`,
    );
  return {
    isDistilled,
    layers,
    width,
    heads,
    innerWidth,
    epsilon: isDistilled ? 1e-12 : kind.layer_norm_eps,
    firstPlace: kind.model_type.endsWith('roberta') ? Math.max(0, kind.pad_token_id + 1) : 0,
  };
}
