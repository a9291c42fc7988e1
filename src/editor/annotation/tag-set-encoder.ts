// The encoder that a tag set of the user's own learns with.
import * as vscode from 'vscode';
import { isTagSetId, modelNameOf } from '../layers/model-files';
import { askEncoder } from '../training/ask-encoder';
import { withoutIcons } from '../ui/plain-text';
import type { AnnotationServices } from './services';
import { Stores } from './stores';

const TITLE = 'Choose Encoder';
/** A store names a folder within the workspace from here, so that it works for the whole team. */
const WITHIN = './';

function asStored(encoder: string, root: vscode.Uri): string {
  const { path } = vscode.Uri.file(encoder);
  return path.startsWith(`${root.path}/`) ? WITHIN + path.slice(root.path.length + 1) : encoder;
}

export async function chooseEncoder(services: AnnotationServices, layerId?: string): Promise<void> {
  const { stores, jobs, learner, messages } = services;
  await stores.load();
  const items = stores.files
    .filter((file) => isTagSetId(file.layerId) && file.layerId === (layerId ?? file.layerId))
    .map((file) => ({ label: withoutIcons(modelNameOf(file.layerId)), file }));
  if (items.length === 0) {
    messages.inform('An encoder is chosen for a tag set of your own. Run New Tag Set first.');
    return;
  }
  const picked =
    items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { title: TITLE });
  const answer = picked && (await askEncoder(jobs, TITLE));
  if (!answer) return;
  const { file } = picked;
  const refusal = Stores.refusalOf(file);
  if (refusal) throw refusal;
  const encoder = answer.encoder && asStored(answer.encoder, file.root);
  if (file.store) void file.change({ ...file.store, encoder });
  // The same name may now be found, where a training has failed for want of it.
  await learner.relearn(file.layerId);
}
