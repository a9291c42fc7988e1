import * as v from 'valibot';
import { webSha256, type Sha256 } from '../../base/checksum';
import { InfoSchema } from '../model';
import { ARRAY_TYPES, type ArrayType } from '../parameters';

// A model file, little-endian: MAGIC; the format version, the file's size and the header's size as
// u32; the SHA-256 of all that follows; the header, as JSON; then each array, aligned to 8 bytes.

export const FORMAT_VERSION = 3;
/** The line ends show whether the file has been handled as text. */
export const MAGIC = 'MARGINALIA\r\n\x1a\n\0\0';
export const VERSION_AT = 16;
export const FILE_SIZE_AT = 20;
export const HEADER_SIZE_AT = 24;
export const CHECKSUM_AT = 32;
export const HEADER_AT = 64;
export const MAX_MODEL_BYTES = 2 ** 30;

export const HeaderSchema = v.object({
  info: InfoSchema,
  kind: v.string(),
  settings: v.record(v.string(), v.unknown()),
  arrays: v.array(
    v.object({
      name: v.string(),
      type: v.picklist(Object.keys(ARRAY_TYPES) as ArrayType[]),
      length: v.pipe(v.number(), v.integer(), v.minValue(0)),
    }),
  ),
});

export function aligned(offset: number): number {
  return Math.ceil(offset / 8) * 8;
}

export type { Sha256 };

export function checksumOf(file: Uint8Array<ArrayBuffer>, sha256 = webSha256): Promise<Uint8Array> {
  return sha256(file.subarray(HEADER_AT));
}
