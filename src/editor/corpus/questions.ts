import * as vscode from 'vscode';
import { aboutFormat, type OutputFormat } from '../../corpus/write';
import type { HostLayer } from '../layers/host-layer';
import { withoutIcons } from '../ui/plain-text';

/** In the order of the picker. Plain text is left out, since it holds no tags. */
const EXAMPLES: Record<Exclude<OutputFormat, 'text'>, string> = {
  conllu: 'Universal Dependencies',
  conll: 'A word and its tag on each line',
  slash: 'The/DET dog/NOUN',
  underscore: 'The_DET dog_NOUN',
  csv: 'For spreadsheets',
  tsv: 'For spreadsheets, with tabs',
  html: 'For reading and sharing',
  brackets: '[LOC Wall Street]',
  json: 'With offsets and probabilities',
  spans: 'Prodigy',
  doccano: 'Text and spans',
  hf: 'Tokens and tags',
  brat: 'An .ann file and its text',
  lines: 'For models that tag lines',
};

export async function askFormat(
  title: string,
  first: readonly OutputFormat[] = [],
): Promise<OutputFormat | undefined> {
  const items = Object.entries(EXAMPLES).map(([name, description]) => {
    const format = name as OutputFormat;
    return { label: aboutFormat(format).title, description, format };
  });
  items.sort((a, b) => Number(first.includes(b.format)) - Number(first.includes(a.format)));
  const options = { title, placeHolder: 'In which format?', matchOnDescription: true };
  return (await vscode.window.showQuickPick(items, options))?.format;
}

export interface TagChoice extends vscode.QuickPickItem {
  /** None for a corpus file's own tags. */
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
