import * as vscode from 'vscode';
import { MODEL_EXTENSION } from '../../models/bundled';
import type { Algorithm } from '../../models/model';
import { exists } from '../ui/workspace-files';

export const TITLE = 'Train Model';

async function ask<Value>(
  placeHolder: string,
  choices: [value: Value, label: string, description: string][],
): Promise<Value | undefined> {
  const items = choices.map(([value, label, description]) => ({ value, label, description }));
  const options = { title: TITLE, placeHolder, ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(items, options))?.value;
}

export const askLayer = (): Promise<'upos' | 'xpos' | undefined> =>
  ask('Which tags should it learn?', [
    ['upos', 'UPOS', 'Universal parts of speech'],
    ['xpos', 'XPOS', 'The treebank’s own tags'],
  ]);

export const askAlgorithm = (): Promise<Algorithm | undefined> =>
  ask<Algorithm>('Which kind of model?', [
    ['crf', 'CRF', 'Recommended: accurate, with probabilities to trust'],
    ['hmm', 'HMM', 'Trains at once, by counting'],
    ['memm', 'MEMM', 'A classifier for each tag, given the tags before it'],
    ['perceptron', 'Perceptron', 'Learns from its mistakes'],
  ]);

/** The first of NAME, NAME-2, NAME-3… that would replace no file. */
async function freeName(folder: vscode.Uri, stem: string): Promise<string> {
  for (let count = 1; ; count++) {
    const name = `${stem}${count > 1 ? `-${count}` : ''}${MODEL_EXTENSION}`;
    if (!(await exists(vscode.Uri.joinPath(folder, name)))) return name;
  }
}

export async function confirmReplace(uri: vscode.Uri): Promise<boolean> {
  if (!(await exists(uri))) return true;
  const answer = await ask(`${vscode.workspace.asRelativePath(uri)} exists. Replace it?`, [
    [true, 'Replace', 'The old model stays until the new one is ready'],
    [false, 'Cancel', ''],
  ]);
  return answer === true;
}

export async function askModelFile(
  folder: vscode.Uri,
  stem: string,
): Promise<vscode.Uri | undefined> {
  const value = await freeName(folder, stem);
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'Save the model as',
    value,
    valueSelection: [0, value.length - MODEL_EXTENSION.length],
    ignoreFocusOut: true,
    validateInput: (name) =>
      /^\s*(\.marginalia)?\s*$|^\s*[\\/]|[\\/]\s*$|[<>:"|?*]/.test(name)
        ? 'Type a file name, such as tagger or models/tagger.'
        : undefined,
  });
  const name = typed?.trim();
  if (!name) return undefined;
  const uri = vscode.Uri.joinPath(
    folder,
    name.endsWith(MODEL_EXTENSION) ? name : name + MODEL_EXTENSION,
  );
  return (await confirmReplace(uri)) ? uri : undefined;
}
