import * as vscode from 'vscode';
import { amount } from '../../base/amount';
import { InputError } from '../../base/problem';
import { runWithProgress } from '../ui/run-with-progress';
import type { Services } from '../services';
import { baseName, draftBeside, exists, folderOf, saveEditsUnder } from '../ui/workspace-files';
import { askFormat, askTags, choiceOf } from './questions';

const TITLE = 'Tag Folder';

async function askFolder(): Promise<vscode.Uri | undefined> {
  const options = { title: TITLE, canSelectFiles: false, canSelectFolders: true };
  const defaultUri = vscode.workspace.workspaceFolders?.[0]?.uri;
  return (await vscode.window.showOpenDialog({ ...options, defaultUri }))?.[0];
}

/** A folder that does not exist yet, so that nothing is ever overwritten. */
async function askTarget(folder: vscode.Uri): Promise<vscode.Uri | undefined> {
  const isRoot = vscode.workspace.workspaceFolders?.some(({ uri }) => uri.path === folder.path);
  const named = (name: string) => vscode.Uri.joinPath(isRoot ? folder : folderOf(folder), name);
  const stem = isRoot ? 'tagged' : `${baseName(folder)}-tagged`;
  let value = stem;
  for (let n = 2; await exists(named(value)); n++) value = `${stem}-${n}`;
  const name = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'A name for the new folder of tagged files',
    value,
    async validateInput(typed) {
      if (!/^[^\\/:*?"<>|]*[^\\/:*?"<>|. ]$/.test(typed.trim())) return 'Type a folder’s name.';
      return (await exists(named(typed.trim()))) ? 'This exists. Choose a new name.' : undefined;
    },
  });
  return name === undefined ? name : named(name.trim());
}

/** Tags each document and corpus of a folder into a new folder, which appears once all is done. */
export async function tagFolder(services: Services, uri: unknown): Promise<void> {
  const { layers, engine, jobs, messages } = services;
  const folder = uri instanceof vscode.Uri ? uri : await askFolder();
  if (!folder) return;
  if (folder.scheme !== 'file') throw new InputError(`${TITLE} needs files on disk.`);
  await layers.load();
  const choices = [...new Set([...layers.chosenFor(folder), ...layers.layers])]
    .filter(({ model }) => model)
    .map(choiceOf);
  if (choices.length === 0) throw new InputError('No model is in use. Run “Select Model” first.');
  const format = await askFormat(TITLE);
  const layer = format && (await askTags(TITLE, choices))?.layers[0];
  const target = layer && (await askTarget(folder));
  if (!format || !layer || !target) return;

  await saveEditsUnder([folder.fsPath]);
  const { fs } = vscode.workspace;
  const draft = draftBeside(target);
  try {
    const output = await runWithProgress(jobs, `Tagging ${baseName(folder)}`, 'tagFolder', {
      folder: folder.fsPath,
      draft: draft.fsPath,
      model: await engine.ask('data', [layer], undefined),
      format,
    });
    if (!output) return;
    const { written, failed, skipped, lost, notes } = output;
    for (const note of notes) messages.log.info(note);
    if (written === 0) throw new InputError(`${baseName(folder)} has no text that can be tagged.`);
    await fs.rename(draft, target, { overwrite: false });
    const summary = [
      `Tagged ${amount(written, 'file')} into ${baseName(target)}.`,
      failed > 0 ? `${amount(failed, 'file')} could not be read.` : '',
      skipped > 0 ? `Left out: ${amount(skipped, 'sentence')} with problems.` : '',
      ...lost,
    ];
    messages[failed + skipped + lost.length > 0 ? 'warn' : 'inform'](
      summary.filter(Boolean).join(' '),
      {
        Reveal: () => vscode.commands.executeCommand('revealInExplorer', target),
        ...messages.showLog,
      },
    );
  } finally {
    if (await exists(draft)) await fs.delete(draft, { recursive: true });
  }
}
