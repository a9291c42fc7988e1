import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../base/problem';
import { BUNDLED_MODELS, MODEL_EXTENSION } from '../models/bundled';
import { HEADER_AT } from '../models/file/layout';
import { checkModelStart, readModel } from '../models/file/read';
import { writeModel } from '../models/file/write';
import type { Model } from '../models/model';
import { writeAtomically } from './atomic';
import { errorCode, fileError } from './errors';
import { sha256 } from './sha256';

/** The file of a bundled model, or else the path as given. */
export function modelPathOf(nameOrPath: string): string {
  if (!BUNDLED_MODELS.some((name) => name === nameOrPath)) return nameOrPath;
  // This code runs from dist/ when bundled, and from src/files/ when not.
  const root = existsSync(join(__dirname, '../media'))
    ? dirname(__dirname)
    : join(__dirname, '../..');
  return join(root, 'media/models', nameOrPath + MODEL_EXTENSION);
}

export async function loadModelFile(nameOrPath: string): Promise<Model> {
  const path = modelPathOf(nameOrPath);
  try {
    const handle = await open(path);
    try {
      const { buffer, bytesRead } = await handle.read(new Uint8Array(HEADER_AT), 0, HEADER_AT, 0);
      checkModelStart(buffer.subarray(0, bytesRead), (await handle.stat()).size, path);
      return await readModel(await handle.readFile(), path, sha256);
    } finally {
      await handle.close();
    }
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw fileError(error, path, 'read');
    throw new InputError(
      `${nameOrPath}: no such model file; the bundled models are ${BUNDLED_MODELS.join(', ')}`,
    );
  }
}

export async function saveModelFile(path: string, model: Model): Promise<void> {
  await writeAtomically(path, await writeModel(model));
}
