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
  // Version 2 added encoders, terms, patterns, parts of tags, cutters and plain counts.
  // A model with none still opens in the first release.
  const hasPatterns = JSON.stringify(parameters.settings).includes('"patterns":');
  const { terms, tagBiases } = parameters.arrays;
  const isPlain = info.options.smoothing === 'none';
  const isNewer = [
    info.encoder,
    terms,
    tagBiases,
    parameters.settings.cutter,
    hasPatterns,
    isPlain,
  ].some(Boolean);
  view.setUint32(VERSION_AT, isNewer ? FORMAT_VERSION : 1, true);
  view.setUint32(FILE_SIZE_AT, file.length, true);
  view.setUint32(HEADER_SIZE_AT, headerBytes.length, true);
  file.set(await checksumOf(file), CHECKSUM_AT);
  return file;
}
