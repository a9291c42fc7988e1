import { open } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { once } from '../base/memo';
import { InputError, UsageError } from '../base/problem';
import { BUNDLED_MODELS, MODEL_EXTENSION, TYPES_MODEL } from '../models/bundled';
import { HEADER_AT } from '../models/file/layout';
import { checkModelStart, readModel } from '../models/file/read';
import { writeModel } from '../models/file/write';
import { HMM_EXTENSION, writeHmm } from '../models/hmm/write';
import type { Model } from '../models/model';
import { openModel } from '../models/open';
import { openTypeModel } from '../models/type-model';
import type { NamedType } from '../models/zero-shot/types';
import { writeAtomically } from './atomic';
import { bundledPathOf } from './bundled';
import { findEncoder, referenceFrom, type FindOptions } from './encoders';
import { errorCode, fileError } from './errors';
import { sha256 } from './sha256';

/** The file of a bundled model, or else the path as given. */
export function modelPathOf(nameOrPath: string): string {
  if (!BUNDLED_MODELS.some((name) => name === nameOrPath)) return nameOrPath;
  return bundledPathOf(nameOrPath + MODEL_EXTENSION);
}

/** Downloads nothing, unless `options` both name an encoder on Hugging Face and allow it. */
export async function loadModelFile(
  nameOrPath: string,
  options: Omit<FindOptions, 'modelPath'> = {},
): Promise<Model> {
  const path = modelPathOf(nameOrPath);
  try {
    const handle = await open(path);
    try {
      const { buffer, bytesRead } = await handle.read(new Uint8Array(HEADER_AT), 0, HEADER_AT, 0);
      checkModelStart(buffer.subarray(0, bytesRead), (await handle.stat()).size, path);
      return await readModel(await handle.readFile(), path, sha256, (wanted) =>
        findEncoder(wanted, { ...options, modelPath: path }),
      );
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

/** Opens a model that has come from another thread. */
export const openModelData = async ({
  info,
  parameters,
}: Pick<Model, 'info' | 'parameters'>): Promise<Model> =>
  openModel(info, parameters, info.encoder && (await findEncoder(info.encoder)));

export const loadTypeSource = once(() =>
  loadModelFile(bundledPathOf(TYPES_MODEL + MODEL_EXTENSION)),
);

/** A model that finds the types from their names. */
export const loadTypeModel = async (types: readonly NamedType[]): Promise<Model> =>
  openTypeModel(await loadTypeSource(), types);

export const isHmmPath = (path: string): boolean => path.toLowerCase().endsWith(HMM_EXTENSION);

/** The file for a path, from which the model finds an encoder's folder that moves with it. */
export async function modelFileAt(
  path: string,
  { info, parameters }: Pick<Model, 'info' | 'parameters'>,
): Promise<Uint8Array> {
  if (isHmmPath(path)) {
    if (info.encoder) throw new UsageError(`Only an HMM can be saved as ${HMM_EXTENSION}.`);
    return new TextEncoder().encode(writeHmm(openModel(info, parameters)));
  }
  const encoder = info.encoder && referenceFrom(path, info.encoder);
  return writeModel({ info: { ...info, encoder }, parameters });
}

export async function saveModelFile(path: string, model: Model): Promise<void> {
  await writeAtomically(path, await modelFileAt(path, model));
}

/** Tells the files that a model names as its sources. They are named from its own folder. */
export function isSourceOf(info: Model['info'], modelPath: string): (file: string) => boolean {
  const learned = new Set(info.sources.map(({ name }) => resolve(dirname(modelPath), name)));
  return (file) => learned.has(resolve(file));
}
