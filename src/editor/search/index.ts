import * as vscode from 'vscode';
import { STORE_FOLDER } from '../../annotation/store/names';
import { TEXT_EXTENSIONS } from '../../annotation/anchoring/project-text';
import { grouped } from '../../base/amount';
import { READY_PATTERNS } from '../../search/concordance';
import type { Feature } from '../feature';
import type { Services } from '../services';
import { withoutIcons } from '../ui/plain-text';
import { baseName } from '../ui/workspace-files';
import { ConcordancePanel, type Scope } from './concordance-panel';

const TITLE = 'Find by Tags';
const MOST_FILES = 2000;
const EXTENSIONS = [
  ...TEXT_EXTENSIONS.filter((each) => each !== 'ipynb'),
  'conllu',
  'conll',
  'tagged',
  'pos',
];

/** Asks for a pattern. What is typed comes first in the list, so that Enter takes it. */
function askPattern(): Promise<string | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { pattern: string }>();
  const ready = READY_PATTERNS.map(({ title, example, pattern }) => ({
    label: title,
    description: example,
    pattern,
  }));
  picker.title = TITLE;
  picker.placeholder = 'Choose a pattern, or type one such as [tag="ADJ"]+ [word="dogs?"]';
  picker.items = ready;
  picker.onDidChangeValue((pattern) => {
    const typed = { label: withoutIcons(pattern), pattern, alwaysShow: true };
    picker.items = /^\s*[[("']/.test(pattern) ? [typed] : ready;
  });
  return new Promise<string | undefined>((resolve) => {
    // A plain word that names no ready pattern is looked for as a word.
    const asWord = () => `[lc="${picker.value.trim().split(/\s+/).join('"] [lc="')}"]`;
    picker.onDidAccept(() =>
      resolve(
        /^\s*[[("']/.test(picker.value)
          ? picker.value
          : (picker.selectedItems[0]?.pattern ?? asWord()),
      ),
    );
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

const WORKSPACE: Scope = {
  name: 'the workspace',
  async files() {
    const passedOver = `**/{node_modules,${STORE_FOLDER},.*}/**`;
    const uris = await vscode.workspace.findFiles(
      `**/*.{${EXTENSIONS.join()}}`,
      passedOver,
      MOST_FILES,
    );
    const note =
      uris.length === MOST_FILES ? `Only ${grouped(MOST_FILES)} files are searched.` : undefined;
    return { uris: uris.sort((a, b) => a.path.localeCompare(b.path)), note };
  },
};

async function askScope(scopes: readonly Scope[]): Promise<Scope | undefined> {
  if (scopes.length === 1) return scopes[0];
  const items = scopes.map((scope) => ({ label: withoutIcons(`In ${scope.name}`), scope }));
  return (await vscode.window.showQuickPick(items, { title: TITLE, placeHolder: 'Where?' }))?.scope;
}

export function startSearch(services: Services): Feature {
  let panel: ConcordancePanel | undefined;
  services.context.subscriptions.push({ dispose: () => panel?.dispose() });

  async function findByTags(): Promise<void> {
    const { document } =
      vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0] ?? {};
    const scopes = vscode.workspace.workspaceFolders ? [WORKSPACE] : [];
    if (document && services.documents.get(document))
      scopes.unshift({
        name: baseName(document.uri),
        files: () => Promise.resolve({ uris: [document.uri] }),
      });
    if (scopes.length === 0)
      return services.messages.inform('Open a text or a folder to search it.');
    const pattern = await askPattern();
    const scope = pattern && (await askScope(scopes));
    if (!scope) return;
    if (!panel) {
      const opened = (panel = new ConcordancePanel(services));
      opened.onDidDispose(() => {
        panel = undefined;
        opened.dispose();
      });
    }
    await panel.search(pattern, scope);
  }

  return { commands: { 'marginalia.findByTags': findByTags } };
}
