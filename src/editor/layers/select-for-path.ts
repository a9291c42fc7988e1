import * as vscode from 'vscode';
import type { Services } from '../services';
import { folderOf } from '../ui/workspace-files';
import { requireTrust } from '../ui/trust';
import { type PathRule, ruleFor, type Scope, scopeOf } from './path-rules';
import { listModels } from './select-model';

const TITLE = 'Choose Models for Folder or Pattern';

/** The rule that the active document has, or else its folder; in the root, the file. */
function usualScope(rules: readonly PathRule[]): Scope | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled) return undefined;
  const folder = scopeOf(folderOf(document.uri));
  return ruleFor(document.uri, rules) ?? (folder.pattern ? folder : scopeOf(document.uri));
}

async function askScope(rules: readonly PathRule[]): Promise<Scope | undefined> {
  const usual = usualScope(rules);
  const typed = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'A folder, a file or a pattern such as *.he.txt, from the workspace’s root',
    value: usual?.pattern,
    validateInput: (text) => (text.trim() ? undefined : 'Type a path or a pattern.'),
  });
  const pattern = typed?.trim();
  if (!pattern) return undefined;
  return { pattern, isOutside: !!usual?.isOutside && /^(?:\/|[a-z]:)/i.test(pattern) };
}

/** The Explorer passes a folder's `uri`. */
export async function selectModelsForPath(services: Services, uri?: unknown): Promise<void> {
  const { models, modelSettings, messages } = services;
  if (!requireTrust('Choosing models by path', messages)) return;
  const { rules } = modelSettings;
  const given = uri instanceof vscode.Uri ? scopeOf(uri) : undefined;
  const scope = given?.pattern ? given : await askScope(rules);
  if (!scope) return;
  const { pattern } = scope;
  const listed = rules.find((rule) => rule.pattern === pattern)?.modelIds ?? [];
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
  await modelSettings.storeRule(scope, ids.length > 0 ? ids : undefined);
}
