// A model's id is a bundled model's name, a path within the workspace, or an absolute path.
import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { BUNDLED_MODELS, MODEL_EXTENSION } from '../../models/bundled';
import type { Sha256 } from '../../models/file/layout';
import { readModel } from '../../models/file/read';
import { describeTagSet } from '../../views/tag-set';
import type { Layer } from '../../views/tagged-sentence';
import { findFiles } from '../ui/workspace-files';

export interface ModelHost {
  extensionUri: vscode.Uri;
  /** Where the host has a quicker one than the web's. */
  sha256?: Sha256;
}

export const isBundled = (id: string): boolean => BUNDLED_MODELS.some((name) => name === id);

export const isTagSetId = (id: string): boolean => id.endsWith('.conllu');

export const modelNameOf = (id: string): string =>
  id.replace(/^.*[\\/]/, '').replace(/\.(marginalia|hmm\.json|conllu)$/, '');

export const modelIdOf = (uri: vscode.Uri): string => vscode.workspace.asRelativePath(uri);

export function modelUriOf(id: string, extensionUri: vscode.Uri): vscode.Uri {
  if (isBundled(id)) {
    return vscode.Uri.joinPath(extensionUri, 'media/models', id + MODEL_EXTENSION);
  }
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (!folders[0] || /^([\\/]|[a-z]:)/i.test(id)) return vscode.Uri.file(id);
  const parts = id.split(/[\\/]/);
  // With several folders, a path begins with its folder's name.
  const named = folders.length > 1 && folders.find(({ name }) => name === parts[0]);
  return named
    ? vscode.Uri.joinPath(named.uri, ...parts.slice(1))
    : vscode.Uri.joinPath(folders[0].uri, ...parts);
}

export async function findWorkspaceModels(): Promise<string[]> {
  return (await findFiles('**/*.{marginalia,hmm.json}')).map(modelIdOf);
}

export async function readLayer(id: string, { extensionUri, sha256 }: ModelHost): Promise<Layer> {
  if (!isBundled(id) && !vscode.workspace.isTrusted) {
    throw new InputError(`${id}: models other than the bundled ones need a trusted workspace.`);
  }
  const uri = modelUriOf(id, extensionUri);
  const bytes = await vscode.workspace.fs.readFile(uri).then(undefined, (error: unknown) => {
    if (!(error instanceof vscode.FileSystemError)) throw error;
    const cause = error.code === 'FileNotFound' ? 'there is no such model file.' : error.message;
    throw new InputError(`${id}: ${cause}`);
  });
  const model = await readModel(bytes, uri.fsPath, sha256);
  return { id, name: modelNameOf(id), tagSet: describeTagSet(model.info), model };
}
