import * as vscode from 'vscode';
import { filterInEffect, passesFilter } from '../../views/marks';
import type { Services } from '../services';
import { changeSetting, setting } from '../settings';
import { withoutIcons } from '../ui/plain-text';

export async function filterTags({ layers }: Services): Promise<void> {
  await layers.load();
  const only = filterInEffect(setting('onlyTags'), layers.layers);
  const items = layers.layers.flatMap(({ tagSet }) => [
    { label: tagSet.title, kind: vscode.QuickPickItemKind.Separator, tag: '' },
    ...tagSet.labels.toSorted().map((tag) => ({
      label: withoutIcons(tag),
      description: tagSet.nameOf(tag),
      picked: passesFilter(tag, tagSet, only),
      tag,
    })),
  ]);
  const picked = await vscode.window.showQuickPick(items, {
    title: 'Filter Tags',
    placeHolder: 'Tick the tags to show, or none to show all',
    canPickMany: true,
    matchOnDescription: true,
  });
  if (picked) await changeSetting('onlyTags', [...new Set(picked.map(({ tag }) => tag))]);
}
