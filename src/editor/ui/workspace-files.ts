import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { diskOf } from '../disk';

export const baseName = (uri: vscode.Uri): string => uri.path.slice(uri.path.lastIndexOf('/') + 1);

export const folderOf = (uri: vscode.Uri): vscode.Uri => vscode.Uri.joinPath(uri, '..');

export function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

export async function readIfThere(uri: vscode.Uri): Promise<Uint8Array | undefined> {
  try {
    return await vscode.workspace.fs.readFile(uri);
  } catch (error) {
    if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
    throw error;
  }
}

export async function findFiles(pattern: string): Promise<vscode.Uri[]> {
  const uris = await vscode.workspace.findFiles(pattern, '**/node_modules/**', 500);
  return uris.sort((a, b) => a.path.localeCompare(b.path));
}

/** A hidden name, for a file or folder that is to be renamed to `uri` once it is whole. */
export const draftBeside = (uri: vscode.Uri): vscode.Uri =>
  vscode.Uri.joinPath(folderOf(uri), `.marginalia-${crypto.randomUUID()}.tmp`);

/** A failed write leaves the old file whole. The editor's own rename would delete that first. */
export async function writeSafely(uri: vscode.Uri, bytes: Uint8Array): Promise<void> {
  const disk = diskOf(uri);
  if (disk) return disk.writeAtomically(uri.fsPath, bytes);
  try {
    // Virtual file systems take a file whole or not at all.
    await vscode.workspace.fs.writeFile(uri, bytes);
  } catch (error) {
    if (!(error instanceof vscode.FileSystemError)) throw error;
    throw new InputError(`${uri.fsPath}: cannot be written: ${error.message}`);
  }
}

/** Jobs read from disk, so edits to these files, or to files in these folders, are saved first. */
export async function saveEditsUnder(paths: readonly string[]): Promise<void> {
  const uris = paths.map((path) => vscode.Uri.file(path));
  for (const document of vscode.workspace.textDocuments) {
    const path = `${document.uri.path}/`;
    if (!document.isDirty || !uris.some((uri) => path.startsWith(`${uri.path}/`))) continue;
    if (!(await document.save())) {
      throw new InputError(`${document.uri.fsPath}: save this file, then try again.`);
    }
  }
}
