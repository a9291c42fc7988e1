// A model's id is a bundled model's name, a path within the workspace, or an absolute path.
import { isStoreName, STORE_EXTENSION, withoutStoreEnding } from '../../annotation/store/names';
import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import {
  BUNDLED_ENCODERS,
  BUNDLED_MODELS,
  ENCODER_EXTENSION,
  MODEL_EXTENSION,
  TYPES_MODEL,
} from '../../models/bundled';
import { describeTagSet } from '../../views/tag-set';
import type { Engine } from '../../workers/engine';
import type { ModelFile, WantedFile } from '../../workers/protocol';
import { findFiles } from '../ui/workspace-files';
import type { HostLayer } from '../../open-text/host-layer';
import { layerIdOf } from '../../models/fast-models';

const BUNDLED_FOLDER = 'media/models';

export interface ModelHost {
  extensionUri: vscode.Uri;
  engine: Engine;
}

export const isBundled = (id: string): boolean => BUNDLED_MODELS.some((name) => name === id);

export const isTagSetId = isStoreName;

/** The id of a tag set's layer, from the path of its file in either format. */
export const tagSetIdOf = (path: string): string => withoutStoreEnding(path) + STORE_EXTENSION;

export const modelNameOf = (id: string): string =>
  id.replace(/^.*[\\/]/, '').replace(/\.(marginalia|hmm\.json|jsonl|conllu)$/, '');

export const modelIdOf = (uri: vscode.Uri): string => vscode.workspace.asRelativePath(uri);

export function modelUriOf(id: string, extensionUri: vscode.Uri): vscode.Uri {
  if (isBundled(id)) {
    return vscode.Uri.joinPath(extensionUri, BUNDLED_FOLDER, id + MODEL_EXTENSION);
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

export const typesModelIn = (extensionUri: vscode.Uri): ModelFile => ({
  uri: vscode.Uri.joinPath(extensionUri, BUNDLED_FOLDER, TYPES_MODEL + MODEL_EXTENSION).toString(),
  file: TYPES_MODEL,
});

export async function findWorkspaceModels(): Promise<string[]> {
  return (await findFiles('**/*.{marginalia,hmm.json}')).map(modelIdOf);
}

export async function readLayer(modelId: string, host: ModelHost): Promise<HostLayer> {
  if (!isBundled(modelId) && !vscode.workspace.isTrusted) {
    throw new InputError(
      `${modelId}: models other than the bundled ones need a trusted workspace.`,
    );
  }
  const uri = modelUriOf(modelId, host.extensionUri);
  const model = await host.engine.open({ uri: uri.toString(), file: uri.fsPath });
  const tagSet = describeTagSet(model.info);
  return { id: layerIdOf(modelId), modelId, name: modelNameOf(modelId), tagSet, model };
}

/** Reads a file for an engine worker. Only the web's asks for an encoder, and gets a bundled one. */
export async function readWanted(wanted: WantedFile, extensionUri: vscode.Uri) {
  const read = (uri: vscode.Uri, name: string, ifMissing: string) =>
    vscode.workspace.fs.readFile(uri).then(undefined, (error: unknown) => {
      if (!(error instanceof vscode.FileSystemError)) throw error;
      throw new InputError(error.code === 'FileNotFound' ? ifMissing : `${name}: ${error.message}`);
    });
  if ('uri' in wanted) {
    const { uri, file } = wanted;
    return read(vscode.Uri.parse(uri), file, `${file}: there is no such model file.`);
  }
  const { name } = wanted.encoder;
  const missing = `it needs the encoder “${name}”, and on the web there is only the bundled one`;
  if (!BUNDLED_ENCODERS.some((each) => each === name)) throw new InputError(missing);
  return read(
    vscode.Uri.joinPath(extensionUri, BUNDLED_FOLDER, name + ENCODER_EXTENSION),
    name,
    missing,
  );
}
