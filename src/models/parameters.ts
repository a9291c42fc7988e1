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
