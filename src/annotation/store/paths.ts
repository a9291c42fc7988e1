// How a store names files: from its workspace folder, with slashes, on any system.
import { weaklyMemoised } from '../../base/memo';
import type { Draft } from './draft';
import type { Store } from './store';

const partsOf = (path: string) =>
  path
    .normalize()
    .replace(/^\/?([a-z]):/i, (_, drive: string) => `${drive.toLowerCase()}:`)
    .split('/')
    .filter(Boolean);

/**
 * The path from `root` to `file`, which are absolute and have slashes. Undefined for a file on
 * another drive.
 */
export function pathFrom(root: string, file: string, isCaseBlind: boolean): string | undefined {
  const [from, to] = [partsOf(root), partsOf(file)];
  const fold = (part: string | undefined) => (isCaseBlind ? part?.toLowerCase() : part);
  let shared = 0;
  while (shared < from.length && fold(from[shared]) === fold(to[shared])) shared++;
  if (shared === 0 && [from[0], to[0]].some((first) => first?.endsWith(':'))) return undefined;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

const byFolded = weaklyMemoised(
  (documents: Store['documents']) =>
    new Map([...documents.keys()].map((path) => [path.toLowerCase(), path])),
);

/** Where a file system takes any case for a name, the path as the stores spell it. */
export function knownSpellingOf(path: string, stores: readonly Store[]): string {
  if (stores.some(({ documents }) => documents.has(path))) return path;
  const spellings = stores.map(({ documents }) => byFolded(documents).get(path.toLowerCase()));
  return spellings.find(Boolean) ?? path;
}

/** Moves the annotations of a document, or of all in a folder. */
export function renaming(store: Store, from: string, to: string, isCaseBlind: boolean): Draft {
  const fold = (path: string) => (isCaseBlind ? path.toLowerCase() : path);
  const put = store.rowsOf('file').flatMap((row) => {
    const path = store.pathOf(row.id);
    if (!fold(`${path}/`).startsWith(fold(`${from}/`))) return [];
    return { ...row, by: undefined, label: store.paths.toStore(to + path.slice(from.length)) };
  });
  return { put };
}
