// The editor's own rename deletes the old file first, so a crash could leave no store at all.
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeAtomically } from './atomic';
import { fileError } from './errors';

/** A lock this old was left by a window that crashed. */
const STALE_MS = 5000;
const RETRY_MS = 20;

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

async function acquire(lock: string): Promise<void> {
  await mkdir(dirname(lock), { recursive: true });
  for (;;) {
    try {
      return await writeFile(lock, '', { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
    const held = await stat(lock).catch(() => undefined);
    if (held && Math.abs(Date.now() - held.mtimeMs) > STALE_MS) await rm(lock, { force: true });
    else await sleep(RETRY_MS);
  }
}

/** Replaces a file in one step if it still holds `expected`, or still is absent. False otherwise. */
export async function replaceFile(input: {
  path: string;
  expected: Uint8Array | undefined;
  bytes: Uint8Array;
}): Promise<boolean> {
  const { path, expected, bytes } = input;
  const lock = join(dirname(path), `.${basename(path)}.lock`);
  await acquire(lock).catch((error: unknown) => {
    throw fileError(error, path, 'write');
  });
  try {
    const present = await readFile(path).catch((error: unknown) => {
      if (codeOf(error) !== 'ENOENT') throw fileError(error, path, 'read');
      return undefined;
    });
    if (present && expected ? !present.equals(expected) : present !== expected) return false;
    await writeAtomically(path, bytes);
    return true;
  } finally {
    await rm(lock, { force: true });
  }
}
