import type * as v from 'valibot';
import type { Model } from '../model';
import { ARRAY_TYPES, type ArrayType } from '../parameters';
import {
  aligned,
  CHECKSUM_AT,
  checksumOf,
  FILE_SIZE_AT,
  FORMAT_VERSION,
  HEADER_AT,
  HEADER_SIZE_AT,
  MAGIC,
  VERSION_AT,
  type HeaderSchema,
} from './layout';
import { toPlanes } from './planes';

export async function writeModel({
  info,
  parameters,
}: Pick<Model, 'info' | 'parameters'>): Promise<Uint8Array> {
  const arrays = Object.entries(parameters.arrays);
  const types = Object.keys(ARRAY_TYPES) as ArrayType[];
  const header: v.InferOutput<typeof HeaderSchema> = {
    info,
    kind: parameters.kind,
    settings: parameters.settings,
    arrays: arrays.map(([name, array]) => ({
      name,
      type: types.find((type) => array instanceof ARRAY_TYPES[type])!,
      length: array.length,
    })),
  };
  const encoder = new TextEncoder();
  const headerBytes = encoder.encode(JSON.stringify(header));
  const parts = [
    headerBytes,
    ...arrays.map(([, array]) =>
      array instanceof Int32Array
        ? toPlanes(array)
        : new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    ),
  ];

  const file = new Uint8Array(parts.reduce((end, part) => aligned(end) + part.length, HEADER_AT));
  let offset = HEADER_AT;
  for (const part of parts) {
    file.set(part, offset);
    offset = aligned(offset + part.length);
  }
  const view = new DataView(file.buffer);
  file.set(encoder.encode(MAGIC));
  view.setUint32(VERSION_AT, versionFor(info, parameters), true);
  view.setUint32(FILE_SIZE_AT, file.length, true);
  view.setUint32(HEADER_SIZE_AT, headerBytes.length, true);
  file.set(await checksumOf(file), CHECKSUM_AT);
  return file;
}

/** The oldest version that holds the model, so that it opens in as many releases as it can. */
function versionFor(
  { encoder, options }: Model['info'],
  { settings, arrays }: Model['parameters'],
) {
  if (
    settings.pinHead ??
    settings.heads ??
    settings.syntax ??
    settings.zeroShot ??
    arrays.corrections
  )
    return FORMAT_VERSION;
  const hasPatterns = JSON.stringify(settings).includes('"patterns":');
  const isPlain = options.smoothing === 'none';
  const added = [encoder, arrays.terms, arrays.tagBiases, settings.cutter, hasPatterns, isPlain];
  return added.some(Boolean) ? 2 : 1;
}
