import * as v from 'valibot';
import { InputError, UsageError } from '../../base/problem';
import { Slices } from '../../base/slices';
import type { FindEncoder } from '../../encoder/encoder';
import { readWrittenHmm } from '../hmm/written';
import type { Model } from '../model';
import { openModel } from '../open';
import { ARRAY_TYPES, expectIntact, type NumberArray } from '../parameters';
import {
  aligned,
  CHECKSUM_AT,
  checksumOf,
  FILE_SIZE_AT,
  FORMAT_VERSION,
  HEADER_AT,
  HEADER_SIZE_AT,
  HeaderSchema,
  MAGIC,
  MAX_MODEL_BYTES,
  type Sha256,
  VERSION_AT,
} from './layout';
import { fromPlanes } from './planes';

const MAX_WRITTEN_BYTES = 32 * 2 ** 20;

/** Opens a model file or a hand-written HMM. Throws an InputError that names the file and cause. */
export async function readModel(
  bytes: Uint8Array,
  file: string,
  sha256?: Sha256,
  findEncoder?: FindEncoder,
): Promise<Model> {
  checkModelStart(bytes, bytes.length, file);
  if (isWrittenHmm(bytes, file)) return readWrittenHmm(decodeJson(bytes), file);
  // The arrays are views of the file, which therefore has to start on a boundary.
  const isUsable = bytes.buffer instanceof ArrayBuffer && bytes.byteOffset % 8 === 0;
  const usable = isUsable ? (bytes as Uint8Array<ArrayBuffer>) : new Uint8Array(bytes);
  return openFile(usable, sha256, findEncoder).catch((error: unknown) => blame(file, error));
}

/** Judges a file by its first 64 bytes and its size, so that no more of a bad one need be read. */
export function checkModelStart(start: Uint8Array, fileSize: number, file: string): void {
  const isWritten = isWrittenHmm(start, file);
  const limit = isWritten ? MAX_WRITTEN_BYTES : MAX_MODEL_BYTES;
  try {
    if (!isWritten) checkPreamble(start, fileSize);
    if (fileSize > limit)
      throw new InputError(`the file is too large for a model: the limit is ${limit / 2 ** 20} MB`);
  } catch (error) {
    blame(file, error);
  }
}

function blame(file: string, error: unknown): never {
  if (error instanceof InputError || error instanceof UsageError)
    throw new InputError(`${file}: ${error.message}`);
  throw error;
}

function isWrittenHmm(start: Uint8Array, file: string): boolean {
  const text = decodeJson(start.subarray(0, HEADER_AT));
  return !text.startsWith(MAGIC.slice(0, 10)) && (/\.jsonc?$/i.test(file) || /^\s*\{/.test(text));
}

function checkPreamble(start: Uint8Array, fileSize: number): void {
  const text = String.fromCharCode(...start.subarray(0, HEADER_AT));
  if (fileSize === 0) throw new InputError('the model file is empty');
  if (text.startsWith('version https://git-lfs'))
    throw new InputError('this is a Git LFS pointer, not the model: run "git lfs pull"');
  if (!MAGIC.startsWith(text.slice(0, 10))) throw new InputError('this is not a Marginalia model');
  if (fileSize < HEADER_AT)
    throw new InputError(`the model is truncated: it has only ${fileSize} bytes`);
  if (!text.startsWith(MAGIC))
    throw new InputError(
      'the model was altered by being handled as text: mark *.marginalia as binary in .gitattributes',
    );
  const view = new DataView(start.buffer, start.byteOffset);
  const version = view.getUint32(VERSION_AT, true);
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `the model has format version ${version}, and this Marginalia reads up to ${FORMAT_VERSION}: update Marginalia`,
    );
  }
  expectIntact(version > 0 && view.getUint32(CHECKSUM_AT - 4) === 0, 'preamble');
  const expected = view.getUint32(FILE_SIZE_AT, true);
  if (fileSize < expected)
    throw new InputError(`the model is truncated: it has ${fileSize} of ${expected} bytes`);
  if (fileSize > expected)
    throw new InputError(`the model was altered: it has ${fileSize} bytes instead of ${expected}`);
}

/** Works in slices, since the editor opens models on the thread that also serves typing. */
async function openFile(
  bytes: Uint8Array<ArrayBuffer>,
  sha256?: Sha256,
  findEncoder?: FindEncoder,
): Promise<Model> {
  if (
    (await checksumOf(bytes, sha256)).some((byte, index) => byte !== bytes[CHECKSUM_AT + index])
  ) {
    throw new InputError('the model was altered or damaged: its checksum does not match');
  }
  const slices = new Slices();
  let end =
    HEADER_AT + new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_SIZE_AT, true);
  const header = v.safeParse(
    v.pipe(v.string(), v.parseJson(), HeaderSchema),
    new TextDecoder().decode(bytes.subarray(HEADER_AT, end)),
  );
  expectIntact(header.success, 'header');
  const { info, kind, settings } = header.output;
  const arrays: [string, NumberArray][] = [];
  for (const { name, type, length } of header.output.arrays) {
    await slices.breathe();
    const start = aligned(end);
    end = start + length * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    expectIntact(end <= bytes.length, name);
    const array =
      type === 'i32'
        ? fromPlanes(bytes.subarray(start, end))
        : new ARRAY_TYPES[type](bytes.buffer, bytes.byteOffset + start, length);
    arrays.push([name, array]);
  }
  await slices.breathe();
  const encoder = info.encoder && (await findEncoder?.(info.encoder));
  // The encoder may have moved, and whoever is handed `info` has to find it too.
  if (encoder && encoder.checksum === info.encoder?.checksum) info.encoder = encoder.reference;
  const model = openModel(info, { kind, settings, arrays: Object.fromEntries(arrays) }, encoder);
  do await slices.breathe();
  while (model.prepare?.() === false);
  return model;
}

function decodeJson(bytes: Uint8Array): string {
  return new TextDecoder(
    bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8',
  ).decode(bytes);
}
