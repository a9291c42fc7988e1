import * as vscode from 'vscode';
import { BUNDLED_ENCODERS, MULTILINGUAL_ENCODER, NO_ENCODER } from '../../models/bundled';
import type { JobRunner } from '../../jobs/protocol';
import { runWithProgress } from '../ui/run-with-progress';
import { ask } from './questions';

async function askFolder(title: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title: `${title}: a folder with config.json and model.safetensors`,
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return chosen?.[0]?.fsPath;
}

async function askHubName(title: string): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title,
    prompt:
      'A BERT-family model to download from Hugging Face. This one knows 50 languages, and has 470 MB.',
    value: MULTILINGUAL_ENCODER,
    ignoreFocusOut: true,
    validateInput: (name) =>
      /^\s*[\w.-]+\/[\w.-]+\s*$/.test(name) ? undefined : 'Type it as owner/model.',
  });
  return typed?.trim();
}

/** Asks for an encoder, and makes sure that it opens. No `encoder` leaves the choice to training. */
export async function askEncoder(
  jobs: JobRunner,
  title: string,
): Promise<{ encoder?: string } | undefined> {
  const kind = await ask(
    'Which encoder should it learn with?',
    [
      ['usual', 'Automatic', 'The built-in English one, where it helps'],
      [BUNDLED_ENCODERS[0], 'English', 'The built-in one, always'],
      [NO_ENCODER, 'None', 'Spelling and neighbours alone: quickest, and needs the most examples'],
      'For another language or field',
      ['folder', 'From a Folder…', 'A BERT-family model on this computer'],
      ['hub', 'From Hugging Face…', 'Downloads it once'],
    ],
    title,
  );
  if (kind === 'usual') return {};
  if (kind !== 'folder' && kind !== 'hub')
    return kind === undefined ? undefined : { encoder: kind };
  const encoder = await (kind === 'folder' ? askFolder(title) : askHubName(title));
  const isOpen =
    encoder && (await runWithProgress(jobs, 'Opening the encoder', 'tryEncoder', encoder));
  return isOpen ? { encoder } : undefined;
}
