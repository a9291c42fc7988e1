import * as vscode from 'vscode';
import { InputError } from '../../base/problem';
import { isProse } from '../../corpus/options';
import { formatOfText, SAMPLE_LENGTH } from '../../corpus/read';
import { textOf } from '../documents/document-text';
import { withoutIcons } from '../ui/plain-text';
import { baseName, findFiles } from '../ui/workspace-files';

const LIKELY_CORPORA =
  '**/*.{train.json,conllu,conll,iob,iob2,bio,pos,tagged,vrt,vert,mrg,gold_conll}';

interface Choice extends vscode.QuickPickItem {
  uris: () => Thenable<vscode.Uri[] | undefined>;
}

const fileChoice = (uri: vscode.Uri, description: string): Choice => ({
  label: withoutIcons(baseName(uri)),
  description: withoutIcons(description),
  iconPath: vscode.ThemeIcon.File,
  uris: () => Promise.resolve([uri]),
});

async function choicesOf(
  title: string,
  extensionUri: vscode.Uri,
  withPlans: boolean,
  pattern: string,
): Promise<Choice[]> {
  const found = (await findFiles(pattern)).filter(
    ({ path }) => withPlans || !path.endsWith('.json'),
  );
  const active = vscode.window.activeTextEditor?.document;
  const isActive = (uri: vscode.Uri) => uri.toString() === active?.uri.toString();
  const start = active && textOf(active).slice(0, SAMPLE_LENGTH + 1);
  const isCorpus = !!start && !isProse(formatOfText(start, { file: active.uri.path }));
  const others = found.filter((uri) => !isActive(uri));
  const open = active && (isCorpus || found.some(isActive)) ? [active.uri] : [];
  // Some learners need no tags.
  const plain =
    active && open.length === 0 && /\.(txt|[ct]sv|jsonl)$/i.test(active.uri.path)
      ? [active.uri]
      : [];
  const listed = [...open, ...others, ...plain];
  const sample = vscode.Uri.joinPath(extensionUri, 'media/samples/recipes.tagged');
  const browse = (label: string, canSelectFolders: boolean): Choice => ({
    label,
    iconPath: new vscode.ThemeIcon('folder-opened'),
    alwaysShow: true,
    uris: () =>
      vscode.window.showOpenDialog({
        title,
        canSelectMany: true,
        canSelectFiles: !canSelectFolders,
        canSelectFolders,
      }),
  });
  return [
    ...listed.map((uri) => fileChoice(uri, vscode.workspace.asRelativePath(uri))),
    ...(found.length + open.length === 0
      ? [fileChoice(sample, 'Sample: foods, tools, amounts and times')]
      : []),
    browse('Choose Files…', false),
    browse('Choose a Folder…', true),
  ];
}

/** The files and folders that an Explorer command was given, or else those that the user picks. */
export async function pickCorpus(
  title: string,
  extensionUri: vscode.Uri,
  [clicked, selected]: unknown[],
  { placeHolder = 'Which tagged text?', withPlans = true, pattern = LIKELY_CORPORA } = {},
): Promise<vscode.Uri[] | undefined> {
  const given = (Array.isArray(selected) && selected.length > 0 ? selected : [clicked]).filter(
    (item) => item instanceof vscode.Uri,
  );
  if (given.length > 0) return given;
  const choice = await vscode.window.showQuickPick(
    choicesOf(title, extensionUri, withPlans, pattern),
    {
      title,
      placeHolder,
      matchOnDescription: true,
      ignoreFocusOut: true,
    },
  );
  return choice?.uris();
}

/** Jobs read from disk. `what` names the work that needs the files. */
export function pathsOf(uris: readonly vscode.Uri[], what: string): string[] {
  if (uris.every(({ scheme }) => scheme === 'file')) return uris.map(({ fsPath }) => fsPath);
  throw new InputError(`${what} needs files on disk. Save the corpus there first.`);
}
