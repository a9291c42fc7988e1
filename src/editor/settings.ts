import * as vscode from 'vscode';

interface Settings {
  models: string[];
  modelsByPath: Record<string, unknown>;
  fastModels: boolean;
  autoTag: string[];
  labels: boolean;
  labelMode: string;
  onlyTags: string[];
  doubtThreshold: number;
  adaptModels: boolean;
  reviewFiles: string[];
  textLayouts: Record<string, unknown>;
}

const configuration = (uri?: vscode.Uri) => vscode.workspace.getConfiguration('marginalia', uri);

/** VS Code passes on whatever was typed, so a value of the wrong type gives way to the default. */
export function setting<Key extends keyof Settings>(key: Key, uri?: vscode.Uri): Settings[Key] {
  const value = configuration(uri).get<unknown>(key);
  const fallback = configuration().inspect(key)?.defaultValue;
  if (Array.isArray(fallback)) {
    return [value].flat().filter((item) => typeof item === 'string') as Settings[Key];
  }
  return (typeof value === typeof fallback && value !== null ? value : fallback) as Settings[Key];
}

/** Writes where the setting is now defined, or else to the preferred place. */
export async function changeSetting<Key extends keyof Settings>(
  key: Key,
  value: Settings[Key],
  preferred: 'user' | 'workspace' = 'user',
): Promise<void> {
  const { isTrusted, workspaceFolders } = vscode.workspace;
  const inWorkspace =
    configuration().inspect(key)?.workspaceValue !== undefined ||
    (preferred === 'workspace' && isTrusted && !!workspaceFolders?.length);
  const { Workspace, Global } = vscode.ConfigurationTarget;
  await configuration().update(key, value, inWorkspace ? Workspace : Global);
}

/** Changes some entries of a setting in a workspace folder's own file, which the command line reads. */
export async function changeInFolder(
  key: 'textLayouts',
  { uri }: vscode.WorkspaceFolder,
  change: Record<string, unknown>,
): Promise<void> {
  const own = configuration(uri).inspect<object>(key)?.workspaceFolderValue;
  const entries = Object.entries({ ...own, ...change }).filter(([, value]) => value !== undefined);
  const value = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  await configuration(uri).update(key, value, vscode.ConfigurationTarget.WorkspaceFolder);
}

export function onSettingChange(keys: (keyof Settings)[], listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (keys.some((key) => event.affectsConfiguration(`marginalia.${key}`))) listener();
  });
}

export const wrapsLines = (document: vscode.TextDocument): boolean =>
  vscode.workspace.getConfiguration('editor', document).get('wordWrap') !== 'off';
