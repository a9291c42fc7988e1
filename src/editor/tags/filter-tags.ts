import * as vscode from 'vscode';
import { filterInEffect, passesFilter } from '../../views/marks';
import type { TagSet } from '../../views/tag-set';
import type { Services } from '../services';
import { changeSetting, setting } from '../settings';
import { withoutIcons } from '../ui/plain-text';

/** What a filter can tick: a tag set's labels, or for morphology its single features. */
const choicesOf = ({ isFeatures, labels }: TagSet): readonly string[] =>
  isFeatures ? [...new Set(labels.flatMap((label) => label.split('|')))] : labels;

export async function filterTags({ layers }: Services): Promise<void> {
  await layers.load();
  const document = vscode.window.activeTextEditor?.document;
  const shown = document ? layers.of(document) : layers.layers;
  const only = filterInEffect(setting('onlyTags'), shown);
  const items = shown.flatMap(({ tagSet }) => [
    { label: tagSet.title, kind: vscode.QuickPickItemKind.Separator, tag: '' },
    ...choicesOf(tagSet)
      .toSorted()
      .map((tag) => ({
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
