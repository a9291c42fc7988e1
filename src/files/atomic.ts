import { createHash } from 'node:crypto';
import { rmSync, statSync } from 'node:fs';
import {
  access,
  constants,
  mkdir,
  open,
  readdir,
  realpath,
  rename,
  rm,
  rmdir,
  stat,
} from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../base/problem';
import { errorCode, fileError } from './errors';

const PASSING_FAULTS = ['EPERM', 'EACCES', 'EBUSY'];
const RENAME_WAITS_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** A lock that has not been touched for this long was left by a process that crashed. */
export const STALE_LOCK_MS = 5000;
/** Whether another machine is still writing a draft cannot be asked, so it gets this long. */
const STALE_DRAFT_MS = 3_600_000;

const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 6);
/** The folders that this process has cleared. */
const cleared = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Removes the drafts and locks that a killed process has left in a folder. */
export async function removeLeftovers(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const [draft, machine, pid] = /^\.marginalia-(?:(\w{6})-(\d+)-)?[\w-]+\.tmp$/.exec(name) ?? [];
    if (!draft && !/^\..+\.locked$/.test(name)) continue;
    const path = join(folder, name);
    const age = await stat(path).then(
      ({ mtimeMs }) => Date.now() - mtimeMs,
      () => 0,
    );
    const isLeft =
      machine === MACHINE
        ? !isRunning(Number(pid))
        : age > (draft ? STALE_DRAFT_MS : STALE_LOCK_MS);
    if (isLeft) await (draft ? rm(path, { recursive: true }) : rmdir(path)).catch(() => undefined);
  }
}

/**
 * A file that is written beside its place and then renamed, so that a failure at any point leaves
 * the old file whole. Makes missing folders, writes through a link, and keeps the permissions.
 */
export class AtomicFile {
  private constructor(
    private readonly path: string,
    private readonly target: string,
    private readonly draft: string | undefined,
    private readonly handle: FileHandle,
  ) {}

  static open(path: string): Promise<AtomicFile> {
    return explained(path, async () => {
      const target = await realpath(path).catch(() => path);
      const old = await stat(target).catch(() => undefined);
      // Renaming would replace a device or a pipe, such as /dev/null, instead of writing to it.
      if (old && !old.isFile())
        return new AtomicFile(path, target, undefined, await open(path, 'w'));
      if (old) await access(target, constants.W_OK);
      await mkdir(dirname(target), { recursive: true });
      if (!cleared.has(dirname(target))) await removeLeftovers(dirname(target));
      cleared.add(dirname(target));
      const name = `.marginalia-${MACHINE}-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
      const draft = join(dirname(target), name);
      const handle = await open(draft, 'wx', old?.mode);
      // Some file systems have no permissions to set.
      if (old) await handle.chmod(old.mode).catch(() => undefined);
      return new AtomicFile(path, target, draft, handle);
    });
  }

  write(data: string | Uint8Array): Promise<void> {
    return explained(this.path, () => this.handle.writeFile(data));
  }

  commit(): Promise<void> {
    return explained(this.path, async () => {
      if (this.draft) await this.handle.sync();
      await this.handle.close();
      if (this.draft) await renamePatiently(this.draft, this.target);
    });
  }

  /** Does nothing after `commit`. Synchronous, so that it can run as the process exits. */
  discard(): void {
    this.handle.close().catch(() => undefined);
    try {
      if (this.draft) rmSync(this.draft, { force: true });
    } catch {
      // The error that led here matters more than a draft that stays behind.
    }
  }
}

/**
 * Renames with retries: on Windows, a virus scanner that has a file open makes renaming fail for a
 * moment.
 */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (const wait of RENAME_WAITS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!PASSING_FAULTS.includes(errorCode(error) ?? '')) throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
  await rename(from, to);
}

async function explained<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    throw fileError(error, path, 'write');
  }
}

export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const file = await AtomicFile.open(path);
  try {
    await file.write(data);
    await file.commit();
  } finally {
    file.discard();
  }
}

/** Call before the work begins. `remedy` says how to ask for the file to be replaced. */
export function refuseToOverwrite(path: string, remedy: string): void {
  let exists = false;
  try {
    exists = statSync(path).isFile();
  } catch {
    // Nothing is there; or writing will fail, and say why.
  }
  if (exists) throw new InputError(`${path}: the file exists; ${remedy}`);
}
