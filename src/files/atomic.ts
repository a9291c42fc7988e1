import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../base/problem';
import { fileError } from './errors';

type Data = string | Uint8Array | AsyncIterable<string>;

/**
 * Writes beside the file and renames, so that a failure at any point leaves the old file whole.
 * Makes missing folders, writes through a link, and keeps the file's permissions.
 */
export async function writeAtomically(path: string, data: Data): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.marginalia-${randomUUID()}.tmp`);
  try {
    const old = await stat(target).catch(() => undefined);
    // Renaming would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (old && !old.isFile()) return await writeFile(target, data);
    await mkdir(dirname(target), { recursive: true });
    const handle = await open(draft, 'wx', old?.mode);
    try {
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      await writeFile(handle, data);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw fileError(error, path, 'write');
  }
}

/** Call before the work begins. `remedy` says how to ask for the file to be replaced. */
export function refuseToOverwrite(path: string, remedy: string): void {
  if (existsSync(path)) throw new InputError(`${path}: the file exists; ${remedy}`);
}
