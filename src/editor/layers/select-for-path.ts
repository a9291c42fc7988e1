import * as vscode from 'vscode';
import type { Services } from '../services';
import { folderOf } from '../ui/workspace-files';
import { requireTrust } from '../ui/trust';
import { ruleFor, pathRules, rulePathOf, storeRule } from './path-rules';
import { listModels } from './select-model';

const TITLE = 'Choose Models for Folder or Pattern';

/** The rule that the active document has, or else its folder; in the root, the file. */
function usualPattern(): string {
  const uri = vscode.window.activeTextEditor?.document.uri;
  const root = uri && vscode.workspace.getWorkspaceFolder(uri)?.uri;
  if (!uri || !root) return '';
  const place = folderOf(uri).path === root.path ? uri : folderOf(uri);
  return ruleFor(uri, pathRules())?.pattern ?? rulePathOf(place);
}

async function askPattern(): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'A folder, a file or a pattern such as *.he.txt, from the workspace’s root',
    value: usualPattern(),
    validateInput: (text) => (text.trim() ? undefined : 'Type a path or a pattern.'),
  });
  return typed?.trim();
}

/** The Explorer passes a folder's `uri`. */
export async function selectModelsForPath(services: Services, uri?: unknown): Promise<void> {
  const { models, messages } = services;
  if (!requireTrust('Choosing models by path', messages)) return;
  const isRoot = (folder: vscode.Uri) =>
    vscode.workspace.getWorkspaceFolder(folder)?.uri.path === folder.path;
  const pattern = uri instanceof vscode.Uri && !isRoot(uri) ? rulePathOf(uri) : await askPattern();
  if (!pattern) return;
  const listed = pathRules().find((rule) => rule.pattern === pattern)?.modelIds ?? [];
  const items = (await listModels(services)).map((item) => ({
    ...item,
    picked: listed.includes(item.modelId ?? ''),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    title: `Models for ${pattern}`,
    placeHolder: 'Tick the models to show there, or none for the usual ones',
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!picked) return;
  const ids = picked.flatMap(({ modelId }) => modelId ?? []);
  // A model that cannot be read changes nothing.
  await Promise.all(ids.map((id) => models.read(id)));
  await storeRule(pattern, ids.length > 0 ? ids : undefined);
}
