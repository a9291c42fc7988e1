// Part of the shell: it imports no engine code.
import * as vscode from 'vscode';
import { isStoreName, STORE_FOLDER } from '../../annotation/store/names';

/** The folders of the workspace that may hold annotations, and the files that may be them. */
export async function findStoreFolders(): Promise<{ root: vscode.Uri; names: string[] }[]> {
  const { isTrusted, workspaceFolders = [], fs } = vscode.workspace;
  const found = (isTrusted ? workspaceFolders : []).map(async ({ uri: root }) => {
    const folder = vscode.Uri.joinPath(root, STORE_FOLDER);
    // VS Code logs an error when a folder that it is to list is missing.
    const listing = fs.stat(folder).then(() => fs.readDirectory(folder));
    const listed = await listing.then(undefined, () => []);
    return {
      root,
      names: listed.map(([name]) => name).filter(isStoreName),
    };
  });
  return (await Promise.all(found)).filter(({ names }) => names.length > 0);
}
