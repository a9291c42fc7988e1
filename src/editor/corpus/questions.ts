import * as vscode from 'vscode';
import { aboutFormat, OUTPUT_FORMATS, type OutputFormat } from '../../corpus/formats';
import type { HostLayer } from '../../open-text/host-layer';
import { withoutIcons } from '../ui/plain-text';

export async function askFormat(
  title: string,
  first: readonly OutputFormat[] = ['conllu', 'conll', 'slash'],
): Promise<OutputFormat | undefined> {
  const titleOf = (format: OutputFormat) => aboutFormat(format).title;
  const others = OUTPUT_FORMATS.toSorted((a, b) => titleOf(a).localeCompare(titleOf(b), 'en'));
  const items = [...new Set([...first, ...others])]
    .map((format) => ({ label: titleOf(format), description: aboutFormat(format).hint, format }))
    .filter(({ description }) => description);
  const options = { title, placeHolder: 'In which format?', matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.format;
}

export interface TagChoice extends vscode.QuickPickItem {
  /** The layers to export; empty for a corpus file's own tags. */
  layers: readonly HostLayer[];
}

export const choiceOf = (layer: HostLayer): TagChoice => ({
  label: layer.tagSet.title,
  description: withoutIcons(layer.name),
  layers: [layer],
});

/** Asks only where there is a choice. */
export async function askTags(title: string, choices: TagChoice[]): Promise<TagChoice | undefined> {
  if (choices.length <= 1) return choices[0];
  const options = { title, placeHolder: 'Which tags?', matchOnDescription: true };
  return vscode.window.showQuickPick(choices, options);
}
