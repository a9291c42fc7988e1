import * as vscode from 'vscode';
import { isTagSetId } from '../layers/model-files';
import { withoutIcons } from '../ui/plain-text';
import type { Corrector } from './corrector';
import type { TagSet } from '../../project/tag-set';

/** Asks only where there is a choice. With `isOwn`, corrections of a model do not count. */
export async function pickTagSet(
  {
    services: { workspace, project, messages },
    layerId: worked,
  }: Pick<Corrector, 'services' | 'layerId'>,
  title: string,
  { layerId, isOwn }: { layerId?: string; isOwn?: boolean },
): Promise<TagSet | undefined> {
  await workspace.load();
  const items = project.tagSets
    .filter(
      (file) => file.store && file.id === (layerId ?? file.id) && (!isOwn || isTagSetId(file.id)),
    )
    .sort((a, b) => Number(b.id === worked) - Number(a.id === worked))
    .map((file) => ({ label: withoutIcons(file.name), file }));
  if (items.length > 1)
    return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Which tag set?' }))
      ?.file;
  if (items.length === 0) {
    messages.inform(
      `${title} needs a tag set${isOwn ? ' of your own' : ''}, and there is none yet.`,
      {
        'New Tag Set': () => vscode.commands.executeCommand('marginalia.newTagSet'),
        'Import Annotations': () => vscode.commands.executeCommand('marginalia.importAnnotations'),
      },
    );
  }
  return items[0]?.file;
}
