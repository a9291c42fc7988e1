// How a store names files: from its workspace folder, with slashes, on any system.
import { weaklyMemoised } from '../base/memo';
import { entriesByDocument, type Entry } from './entry';

const partsOf = (path: string) =>
  path
    .normalize()
    .replace(/^\/?([a-z]):/i, (_, drive: string) => `${drive.toLowerCase()}:`)
    .split('/')
    .filter(Boolean);

/** Both are absolute, with slashes. Undefined for a file on another drive. */
export function pathFrom(root: string, file: string, isCaseBlind: boolean): string | undefined {
  const [from, to] = [partsOf(root), partsOf(file)];
  const fold = (part: string | undefined) => (isCaseBlind ? part?.toLowerCase() : part);
  let shared = 0;
  while (shared < from.length && fold(from[shared]) === fold(to[shared])) shared++;
  if (shared === 0 && [from[0], to[0]].some((first) => first?.endsWith(':'))) return undefined;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

const documentsByFolded = weaklyMemoised(
  (entries: readonly Entry[]) =>
    new Map([...entriesByDocument(entries).keys()].map((path) => [path.toLowerCase(), path])),
);

/** Where a file system takes any case for a name, the path as the entries spell it. */
export function knownSpellingOf(
  path: string,
  stores: readonly { entries: readonly Entry[] }[],
): string {
  if (stores.some(({ entries }) => entriesByDocument(entries).has(path))) return path;
  return (
    stores.map(({ entries }) => documentsByFolded(entries).get(path.toLowerCase())).find(Boolean) ??
    path
  );
}

/** Moves the entries of a document, or of all in a folder. Undefined if there are none. */
export function renamed(
  entries: readonly Entry[],
  from: string,
  to: string,
  isCaseBlind: boolean,
): Entry[] | undefined {
  const fold = (path: string) => (isCaseBlind ? path.toLowerCase() : path);
  const isMoved = ({ document }: Entry) => fold(`${document}/`).startsWith(fold(`${from}/`));
  if (!entries.some(isMoved)) return undefined;
  return entries.map((entry) =>
    isMoved(entry) ? { ...entry, document: to + entry.document.slice(from.length) } : entry,
  );
}
