import { readFile } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { InputError } from '../base/problem';
import type { ProgressOptions } from '../base/progress';
import type { Encoder, EncoderName } from '../encoder/encoder';
import { readEncoder } from '../encoder/file';
import { BUNDLED_ENCODERS, ENCODER_EXTENSION } from '../models/bundled';
import { bundledPathOf } from './bundled';
import { COMMIT, downloadsFolderOf, downloadsOf } from './encoder-cache';
import { downloadEncoder } from './encoder-download';
import { expectChecksum, openEncoderFolder, type Place } from './encoder-folder';
import {
  hubNameOf,
  isBundled,
  isFolder,
  isHubName,
  placeOfFolder,
  refuseLikelyPath,
} from './encoder-names';
import { fileError } from './errors';
import { sha256 } from './sha256';

export interface OpenOptions extends ProgressOptions {
  /** Whether a model that is named on Hugging Face, and is not in the cache, is downloaded. */
  mayDownload?: boolean;
}

export interface FindOptions extends OpenOptions {
  /** The model's file, near which its encoder is looked for. */
  modelPath?: string;
  /** Where the user says that the encoder is, as for `openEncoder`. Only this is ever downloaded. */
  encoder?: string;
}

const opened = new Map<string, Promise<Encoder>>();

/** A bundled encoder. Each is opened once, so that the models that read it share its vectors. */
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

/** Opens a bundled encoder, a folder, or `owner/model` on Hugging Face: each once in a process. */
export function openEncoder(name: string, options: OpenOptions = {}): Promise<Encoder> {
  return openNamed(name, options);
}

/** The encoder of a saved model. Rejects with an InputError that says what is missing. */
export async function findEncoder(
  wanted: EncoderName,
  options: FindOptions = {},
): Promise<Encoder> {
  const { name, checksum, folder, revision } = wanted;
  const needs = `it needs the encoder "${name}" with checksum ${checksum.slice(0, 12)}`;
  if (options.encoder !== undefined) {
    return openNamed(options.encoder, options, wanted).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${needs}; ${error.message}`) : error;
    });
  }
  if (folder === undefined && revision === undefined) {
    if (isBundled(name)) return loadBundledEncoder(name);
    throw new InputError(
      `it needs the encoder "${name}", which this Marginalia does not have: update Marginalia`,
    );
  }
  const isFromHub = revision !== undefined && isHubName(name);
  const downloads = isFromHub ? await downloadsOf(name) : [];
  downloads.sort((a, b) => +(b.origin.revision === revision) - +(a.origin.revision === revision));
  const failures =
    isFromHub && downloads.length === 0 ? [`${downloadsFolderOf(name)}: not downloaded`] : [];
  for (const place of [...downloads, ...foldersFor(wanted, options.modelPath)]) {
    try {
      if (isFolder(place.path)) return await openEncoderFolder(place, options, checksum);
      failures.push(`${place.path}: no such folder`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error.message);
    }
  }
  const remedy = isFromHub
    ? `To download it, run "marginalia tag" or "eval" once with --encoder ${name}`
    : 'Put it in one of these places, or give its folder with --encoder';
  throw new InputError(`${needs}, which was not found (${failures.join('; ')}). ${remedy}`);
}

/** What a model file at this path stores, so that it and its encoder's folder can move together. */
export function referenceFrom(modelPath: string, reference: EncoderName): EncoderName {
  if (reference.folder === undefined) return reference;
  const way = relative(dirname(modelPath), reference.folder);
  // On Windows, there is no way to another drive.
  const relativeFolder = isAbsolute(way) ? undefined : way.replaceAll(sep, '/') || '.';
  return { ...reference, relativeFolder };
}

async function openNamed(given: string, options: OpenOptions, wanted?: EncoderName) {
  if (isBundled(given)) {
    const encoder = await loadBundledEncoder(given);
    expectChecksum(given, encoder.checksum, wanted?.checksum);
    return encoder;
  }
  const name = hubNameOf(given);
  if (!name) return openEncoderFolder(placeOfFolder(given), options, wanted?.checksum);

  // The hub's latest revision may no longer be the one that the model was trained with.
  const isSame = wanted?.name.toLowerCase() === name.toLowerCase();
  const revision = isSame ? wanted.revision?.match(COMMIT)?.[0] : undefined;
  const downloads = await downloadsOf(name);
  let place = downloads.find(({ origin }) => !revision || origin.revision === revision);
  if (!place) {
    if (!revision) refuseLikelyPath(given);
    if (!options.mayDownload)
      throw new InputError(
        `${given}: no such folder, and no model of this name has been downloaded from Hugging Face`,
      );
    place = await downloadEncoder(name, revision, options);
  }
  return openEncoderFolder(place, options, wanted?.checksum);
}

/** Where a model's encoder may lie, the likeliest first. */
function foldersFor({ name, folder, relativeFolder }: EncoderName, modelPath?: string): Place[] {
  const near = (way?: string) => modelPath && way && resolve(dirname(modelPath), way);
  const paths = [near(relativeFolder), folder, near(name.split('/').at(-1))];
  return [...new Set(paths)].flatMap((path) => (path ? [placeOfFolder(path)] : []));
}
