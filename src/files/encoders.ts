import { readFile } from 'node:fs/promises';
import { InputError } from '../base/problem';
import type { Encoder, FindEncoder } from '../encoder/encoder';
import { readEncoder } from '../encoder/file';
import { BUNDLED_ENCODERS, ENCODER_EXTENSION } from '../models/bundled';
import { bundledPathOf } from './bundled';
import { fileError } from './errors';
import { sha256 } from './sha256';

const opened = new Map<string, Promise<Encoder>>();

/** Each is opened once, so that the models that read it share its vectors. */
export function loadBundledEncoder(name: string = BUNDLED_ENCODERS[0]): Promise<Encoder> {
  let encoder = opened.get(name);
  if (encoder) return encoder;
  const path = bundledPathOf(name + ENCODER_EXTENSION);
  encoder = readFile(path)
    .then((bytes) => readEncoder(bytes, path, sha256))
    .catch((error: unknown) => {
      opened.delete(name);
      throw fileError(error, path, 'read');
    });
  opened.set(name, encoder);
  return encoder;
}

export const findEncoder: FindEncoder = async ({ name }) => {
  if (BUNDLED_ENCODERS.some((each) => each === name)) return loadBundledEncoder(name);
  throw new InputError(`it needs the encoder "${name}", which this Marginalia does not have`);
};
