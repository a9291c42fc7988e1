import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { readModel } from '../../models/file/read';
import { plainFeatures } from '../../views/feature-names';
import type { ModelFacts, ModelSubject } from '../../views/report/messages';
import { transitionsOf } from '../../views/report/transitions';
import { describeTagSet } from '../../views/tag-set';
import { isBundled, modelNameOf } from '../layers/model-files';

/** Reads by the address, not the id, since an old version in a diff has the id of today's. */
export async function readFacts(
  subject: ModelSubject,
): Promise<{ facts: ModelFacts; stamp: string }> {
  const { id } = subject;
  if (!isBundled(id) && !vscode.workspace.isTrusted)
    throw new InputError('Models other than the bundled ones need a trusted workspace.');
  const uri = vscode.Uri.parse(subject.uri);
  const { fs } = vscode.workspace;
  const [bytes, { mtime }] = await Promise.all([fs.readFile(uri), fs.stat(uri)]).catch(
    (error: unknown) => {
      const isGone = error instanceof vscode.FileSystemError && error.code === 'FileNotFound';
      throw isGone ? new InputError(`${id}: there is no such model file.`) : error;
    },
  );
  const model = await readModel(bytes, id);
  const { info } = model;
  const tagSet = describeTagSet(info);
  const plain = plainFeatures(model);
  const facts = {
    name: modelNameOf(id),
    info,
    bytes: bytes.length,
    transitions: transitionsOf(model),
    tagNames: info.tags.map((tag) => tagSet.nameOf(tag) ?? ''),
    featureNames: info.report.topFeatures.map(({ feature }) => plain(feature)),
    isBundled: isBundled(id),
  };
  return { facts, stamp: `${mtime} ${bytes.length}` };
}
