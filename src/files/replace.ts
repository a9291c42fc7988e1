// Two windows, or a window and the command line, may write one store at the same time.
import { mkdir, open, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { lock } from 'proper-lockfile';
import { STALE_LOCK_MS, writeAtomically } from './atomic';
import { errorCode, fileError } from './errors';

const RETRY_MS = 20;
const PIECE_BYTES = 1 << 20;

/** Whether the file has just these bytes, or without them is absent. A large one is never held whole. */
export async function fileHolds(path: string, expected: Uint8Array | undefined): Promise<boolean> {
  try {
    const handle = await open(path);
    try {
      if ((await handle.stat()).size !== expected?.length) return false;
      const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, expected.length));
      for (let at = 0; at < expected.length;) {
        const { bytesRead } = await handle.read(piece, 0, piece.length, at);
        if (
          bytesRead === 0 ||
          !piece.subarray(0, bytesRead).equals(expected.subarray(at, (at += bytesRead)))
        )
          return false;
      }
      return true;
    } finally {
      await handle.close();
    }
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return expected === undefined;
    throw fileError(error, path, 'read');
  }
}

async function acquire(path: string): Promise<() => Promise<void>> {
  await mkdir(dirname(path), { recursive: true });
  const lockfilePath = join(dirname(path), `.${basename(path)}.locked`);
  const options = {
    lockfilePath,
    realpath: false,
    stale: STALE_LOCK_MS,
    onCompromised: () => undefined,
  };
  for (;;) {
    try {
      return await lock(path, options);
    } catch (error) {
      // Any other failure, such as a read-only folder, would not pass.
      if (errorCode(error) !== 'ELOCKED') throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

/** Replaces a file in one step, or without `bytes` removes it, if it still holds `expected`, or still is absent. False otherwise. */
export async function replaceFile(
  path: string,
  expected: Uint8Array | undefined,
  bytes: Uint8Array | undefined,
): Promise<boolean> {
  const release = await acquire(path).catch((error: unknown) => {
    throw fileError(error, path, 'write');
  });
  try {
    if (!(await fileHolds(path, expected))) return false;
    await (bytes ? writeAtomically(path, bytes) : rm(path));
    return true;
  } finally {
    await release().catch(() => undefined);
  }
}
