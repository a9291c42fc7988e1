import { createHash } from 'node:crypto';
import { open, readdir, readFile, realpath, stat, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { fileSize } from '../base/amount';
import { InputError } from '../base/problem';
import type { ProgressOptions } from '../base/progress';
import type { Encoder, EncoderName } from '../encoder/encoder';
import { filesToRead, MAX_TEXT_BYTES, MAX_WEIGHTS_BYTES } from '../encoder/pretrained/folder';
import { WEIGHTS, type Folder } from '../encoder/pretrained/folder';
import type { LargeFile } from '../encoder/pretrained/tensor-reader';
import { fileError } from './errors';
import { sha256 } from './sha256';

/** A folder with an encoder, and what a model is to remember of it. */
export interface Place {
  path: string;
  origin: Omit<EncoderName, 'checksum'>;
}

const BLOCK_BYTES = 2 ** 20;

/** The open encoders, by real path. The stamp tells whether the files have changed since. */
const opened = new Map<string, { stamp: string; encoder: Promise<Encoder> }>();

/**
 * Opens an encoder's folder. With `checksum`, it refuses any other encoder before loading its
 * weights.
 */
export async function openEncoderFolder(
  place: Place,
  watching: ProgressOptions,
  checksum?: string,
): Promise<Encoder> {
  const { path } = place;
  watching.signal?.throwIfAborted();
  const folder = folderAt(path, await reading(path, readdir(path)));
  const [key, stamp] = [await reading(path, realpath(path)), await stampOf(folder)];
  for (let known = opened.get(key); known?.stamp === stamp; known = opened.get(key)) {
    // Another caller's failure, such as being cancelled, need not be ours.
    const encoder = await known.encoder.catch(() => undefined);
    if (encoder) {
      expectChecksum(path, encoder.checksum, checksum);
      return encoder;
    }
    if (opened.get(key) === known) opened.delete(key);
  }
  const encoder = read(folder, place, watching, checksum);
  opened.set(key, { stamp, encoder });
  return encoder;
}

function folderAt(path: string, names: readonly string[]): Folder {
  return { path, names, read: (name) => reading(join(path, name), readFile(join(path, name))) };
}

export function checkSize(folder: string, name: string, size: number): void {
  const limit = name === WEIGHTS ? MAX_WEIGHTS_BYTES : MAX_TEXT_BYTES;
  if (size > limit)
    throw new InputError(
      `${folder}/${name}: the file is too large: it has ${fileSize(size)}, and the limit is ${fileSize(limit)}`,
    );
}

export function expectChecksum(path: string, found: string, wanted: string | undefined): void {
  if (wanted !== undefined && found !== wanted)
    throw new InputError(`${path}: this is another encoder, with checksum ${found.slice(0, 12)}`);
}

async function stampOf(folder: Folder): Promise<string> {
  let stamp = '';
  for (const name of filesToRead(folder)) {
    const path = join(folder.path, name);
    const stats = await reading(path, stat(path));
    if (!stats.isFile()) throw new InputError(`${path}: this is not a file`);
    checkSize(folder.path, name, stats.size);
    stamp += `${name} ${stats.ino} ${stats.size} ${stats.ctimeMs}\n`;
  }
  return stamp;
}

async function read(folder: Folder, { origin }: Place, watching: ProgressOptions, wanted?: string) {
  const report = (fraction: number) => watching.onProgress?.(fraction, `Opening ${origin.name}`);
  report(0);
  // Loaded late, since most runs need no tokenizers library.
  const { inspectPretrained } = await import('../encoder/pretrained/read');
  const path = join(folder.path, WEIGHTS);
  const handle = await reading(path, open(path));
  try {
    const { size } = await handle.stat();
    let [bytesRead, percent] = [0, 0];
    const weights: LargeFile = {
      path,
      size,
      async read(target, position) {
        watching.signal?.throwIfAborted();
        await fill(target, handle, position, path);
        // The file is read twice: for its checksum, and for its weights.
        const reached = Math.min(99, Math.floor((50 * (bytesRead += target.length)) / size));
        if (reached > percent) report((percent = reached) / 100);
      },
    };
    const model = await inspectPretrained(folder, weights, sha256);
    const checksum = await model.checksumWith(await checksumOf(weights));
    expectChecksum(folder.path, checksum, wanted);
    const { name, ...where } = origin;
    const encoder = await model.open({ name, checksum, ...where });
    report(1);
    return encoder;
  } finally {
    await handle.close();
  }
}

async function fill(target: Uint8Array, handle: FileHandle, position: number, path: string) {
  for (let at = 0; at < target.length;) {
    const rest = target.length - at;
    const { bytesRead } = await reading(path, handle.read(target, at, rest, position + at));
    if (bytesRead === 0) throw new InputError(`${path}: the file is truncated`);
    at += bytesRead;
  }
}

async function checksumOf(file: LargeFile): Promise<string> {
  const [hash, room] = [createHash('sha256'), new Uint8Array(BLOCK_BYTES)];
  for (let at = 0; at < file.size; at += BLOCK_BYTES) {
    const block = room.subarray(0, Math.min(BLOCK_BYTES, file.size - at));
    await file.read(block, at);
    hash.update(block);
  }
  return hash.digest('hex');
}

function reading<Result>(path: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    throw fileError(error, path, 'read');
  });
}
