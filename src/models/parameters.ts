import * as v from 'valibot';
import { InputError } from '../base/problem';

export const ARRAY_TYPES = {
  u8: Uint8Array,
  u16: Uint16Array,
  i16: Int16Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
};
export type ArrayType = keyof typeof ARRAY_TYPES;
type ArrayOf<Type extends ArrayType> = (typeof ARRAY_TYPES)[Type]['prototype'];
export type NumberArray = ArrayOf<ArrayType>;

/** All that a family has learned, as it is stored. Every model is opened from this, saved or not. */
export interface Parameters {
  /** Which scorer reads the rest. */
  kind: string;
  /** Plain JSON. */
  settings: Record<string, unknown>;
  arrays: Record<string, NumberArray>;
}

/** Something beside the chain, such as a parser: the setting NAME, and the arrays `NAME.*`. */
export type Part = Pick<Parameters, 'settings' | 'arrays'>;

export function partOf({ settings, arrays }: Parameters, name: string): Part {
  const own = Object.entries(arrays).filter(([key]) => key.startsWith(`${name}.`));
  return name in settings
    ? { settings: { [name]: settings[name] }, arrays: Object.fromEntries(own) }
    : { settings: {}, arrays: {} };
}

export const withParts = (parameters: Parameters, ...parts: readonly Part[]): Parameters =>
  parts.reduce<Parameters>(
    ({ kind, settings, arrays }, part) => ({
      kind,
      settings: { ...settings, ...part.settings },
      arrays: { ...arrays, ...part.arrays },
    }),
    parameters,
  );

export function expectIntact(holds: boolean, part: string): asserts holds {
  if (!holds) throw new InputError(`the model is damaged: its ${part} cannot be read`);
}

export function arrayOf<Type extends ArrayType>(
  { arrays }: Parameters,
  name: string,
  type: Type,
  length?: number,
): ArrayOf<Type> {
  const array = arrays[name];
  expectIntact(
    array instanceof ARRAY_TYPES[type] && array.length === (length ?? array.length),
    name,
  );
  return array;
}

export function settingsOf<Schema extends v.GenericSchema>(
  { settings }: Parameters,
  schema: Schema,
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, settings);
  expectIntact(parsed.success, 'settings');
  return parsed.output;
}
