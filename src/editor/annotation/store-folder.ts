// Part of the shell: it imports no engine code.
import * as vscode from 'vscode';
import { STORE_EXTENSION, STORE_FOLDER } from '../../annotation/store-names';

/** The first folder of the workspace that may hold annotations, and the files that may be them. */
export async function findStoreFolder(): Promise<
  { root: vscode.Uri; names: string[] } | undefined
> {
  const { isTrusted, workspaceFolders = [], fs } = vscode.workspace;
  for (const { uri: root } of isTrusted ? workspaceFolders : []) {
    const folder = vscode.Uri.joinPath(root, STORE_FOLDER);
    // VS Code logs an error when a folder that it is to list is missing.
    const listing = fs.stat(folder).then(() => fs.readDirectory(folder));
    const listed = await listing.then(undefined, () => []);
    const names = listed.map(([name]) => name).filter((name) => name.endsWith(STORE_EXTENSION));
    if (names.length > 0) return { root, names };
  }
  return undefined;
}

export const isWithin = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(`${folder}/`);

/** A path with slashes, from `root`; undefined on another drive or machine. */
export function pathFrom(root: vscode.Uri, uri: vscode.Uri): string | undefined {
  if (root.scheme !== uri.scheme || root.authority !== uri.authority) return undefined;
  const partsOf = ({ path }: vscode.Uri) =>
    path
      .replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase())
      .normalize()
      .split('/')
      .filter(Boolean);
  const [from, to] = [partsOf(root), partsOf(uri)];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  if (shared === 0 && from[0]?.endsWith(':')) return undefined;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}
