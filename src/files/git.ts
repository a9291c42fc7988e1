import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../base/problem';
import { errorCode } from './errors';

const LARGEST_OUTPUT = 256 * 2 ** 20;

async function git(folder: string, ...args: string[]): Promise<Buffer> {
  const options = { cwd: folder, encoding: 'buffer', maxBuffer: LARGEST_OUTPUT } as const;
  return (await promisify(execFile)('git', args, options)).stdout;
}

/** Branches first, the latest on top, and then the commits that changed the file. None without git. */
export async function revisionsOf({ folder, path }: { folder: string; path: string }) {
  const lists = await Promise.all([
    git(
      folder,
      'for-each-ref',
      '--sort=-committerdate',
      '--count=50',
      '--format=%(refname:short)%09%(authorname), %(committerdate:relative)',
      'refs/heads',
      'refs/remotes',
    ),
    git(folder, 'log', '-n', '20', '--format=%h%x09%s (%an, %cr)', '--', path),
  ]).catch(() => []);
  return lists
    .flatMap((list) => String(list).split('\n').filter(Boolean))
    .map((line) => ({ revision: line.split('\t')[0]!, about: line.split('\t')[1] ?? '' }));
}

/** `REVISION:PATH`. The path is from `folder`, or else as git takes it, from the repository's root. */
export async function readRevision(name: string, folder: string): Promise<Buffer> {
  const [, revision, path] = /^([^-:][^:]*):(.+)$/s.exec(name) ?? [];
  if (!revision || !path)
    throw new InputError(`${name}: there is no such file. For one in git, write REVISION:PATH.`);
  const read = (from: string) =>
    git(folder, 'cat-file', 'blob', `${revision}:${from}${path.replaceAll('\\', '/')}`);
  try {
    return await read('./').catch(() => read(''));
  } catch (error) {
    const said = String((error as { stderr?: Buffer }).stderr ?? '')
      .replace(/^fatal: /, '')
      .trim();
    throw new InputError(
      `${name}: it is no file, and git ${errorCode(error) === 'ENOENT' ? 'is not installed' : `says: ${said}`}`,
    );
  }
}

/** The name that git would put on a commit there. Undefined without git, or without one. */
export async function authorIn(folder: string): Promise<string | undefined> {
  const name =
    process.env.GIT_AUTHOR_NAME ?? (await git(folder, 'config', 'user.name').catch(() => ''));
  return String(name).trim() || undefined;
}
