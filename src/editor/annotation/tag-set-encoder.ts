// The encoder that a tag set of the user's own learns with.
import * as vscode from 'vscode';
import { setting } from '../../annotation/editing/relabel';
import { askEncoder } from '../training/ask-encoder';
import type { Corrector } from './corrector';
import { pickTagSet } from './pick-tag-set';

const TITLE = 'Choose Encoder';
/** A store names a folder within the workspace from here, so that it works for the whole team. */
const WITHIN = './';

function asStored(encoder: string, root: vscode.Uri): string {
  const [{ path }, folder] = [vscode.Uri.file(encoder), root.path.replace(/\/?$/, '/')];
  return path.startsWith(folder) ? WITHIN + path.slice(folder.length) : encoder;
}

export async function chooseEncoder(corrector: Corrector, layerId?: string): Promise<void> {
  const { workspace, project, jobs, learned } = corrector.services;
  const tagSet = await pickTagSet(corrector, TITLE, { layerId, isOwn: true });
  const answer = tagSet && (await askEncoder(jobs, TITLE));
  if (!answer) return;
  const encoder = answer.encoder && asStored(answer.encoder, workspace.uriOf(tagSet.folder.prefix));
  project.apply([{ tagSet, draft: setting('encoder', encoder) }], {
    title: 'choosing the encoder',
  });
  // The same name may now be found, where a training has failed for want of it.
  await learned.learner.relearn(tagSet.id);
}
