import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import type { ModelFacts, ModelSubject } from '../../views/report/messages';
import type { Engine } from '../../workers/engine';
import { isBundled, modelNameOf } from '../layers/model-files';

/** Reads by the address, not the id, since an old version in a diff has the id of today's. */
export async function readFacts(
  subject: ModelSubject,
  engine: Engine,
): Promise<{ facts: ModelFacts; stamp: string }> {
  const { id } = subject;
  if (!isBundled(id) && !vscode.workspace.isTrusted)
    throw new InputError('Models other than the bundled ones need a trusted workspace.');
  const uri = vscode.Uri.parse(subject.uri);
  const { size, mtime } = await vscode.workspace.fs.stat(uri).then(undefined, (error: unknown) => {
    const isGone = error instanceof vscode.FileSystemError && error.code === 'FileNotFound';
    throw isGone ? new InputError(`${id}: there is no such model file.`) : error;
  });
  const [name, source] = [modelNameOf(id), { uri: subject.uri, file: id }];
  const found = await engine
    .ask('facts', [{ id, name, model: { source } }], undefined)
    .finally(() => engine.close(source));
  const facts = { ...found, name, bytes: size, isBundled: isBundled(id) };
  return { facts, stamp: `${mtime} ${size}` };
}
