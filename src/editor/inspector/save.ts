import * as vscode from 'vscode';
import type { Engine } from '../../workers/engine';
import type { SentSentence } from '../../workers/sent';
import type { HostLayer } from '../../open-text/host-layer';
import { ask } from '../training/questions';
import type { Messages } from '../ui/messages';
import { baseName, folderOf, writeSafely } from '../ui/workspace-files';

export interface Saveable {
  document: vscode.TextDocument;
  sent: SentSentence;
  layer: HostLayer;
}

/** Asks where to save, and what if there is a sentence with marginals. `picture` names the view that `svg` shows. */
export async function save(
  document: vscode.TextDocument,
  sentence: Saveable | undefined,
  { picture, svg }: { picture: string; svg: string },
  { engine, messages }: { engine: Engine; messages: Messages },
): Promise<void> {
  const format = !sentence
    ? 'svg'
    : await ask<'svg' | 'csv' | 'json' | 'tables'>(
        'What should be saved?',
        [
          ['svg', 'Picture as SVG', 'In the colours of this theme'],
          ['csv', 'Marginals as CSV', 'A row for each token, and a column for each tag'],
          ['json', 'Marginals as JSON', 'As the command line prints them'],
          [
            'tables',
            'All Tables as CSV',
            'Viterbi, forward, backward and marginals, with the best path',
          ],
        ],
        'Save',
      );
  if (!format) return;
  const folder = document.isUntitled
    ? vscode.workspace.workspaceFolders?.[0]?.uri
    : folderOf(document.uri);
  const stem = baseName(document.uri).replace(/(?<=.)\.[^.]*$/, '');
  const [content, extension] =
    format === 'tables' ? [format, 'csv'] : [format === 'svg' ? picture : 'marginals', format];
  const name = `${stem}-${content}.${extension}`;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters: { [extension.toUpperCase()]: [extension] },
  });
  if (!target) return;
  const text =
    format === 'svg'
      ? svg
      : await engine.ask('marginalsFile', [sentence!.layer], { ...sentence!.sent, format });
  await writeSafely(target, new TextEncoder().encode(text));
  messages.inform(`${baseName(target)} is saved.`, {
    Open: () => vscode.commands.executeCommand('vscode.open', target),
  });
}
