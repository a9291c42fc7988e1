// The `modelsByPath` setting: models for a folder, a file or a glob, in the place of `models`.
import * as vscode from 'vscode';
import { closestPattern } from '../../base/path-pattern';
import { changeSetting, setting } from '../settings';
import { modelsToShow } from './twins';

export interface PathRule {
  pattern: string;
  modelIds: string[];
}

export function pathRules(): PathRule[] {
  return Object.entries(setting('modelsByPath')).map(([pattern, listed]) => ({
    pattern,
    modelIds: modelsToShow(
      [listed].flat().filter((id) => typeof id === 'string'),
      setting('fastModels'),
    ),
  }));
}

/** With several folders in the workspace, a path begins with its folder's name. */
export const rulePathOf = (uri: vscode.Uri): string =>
  vscode.workspace.asRelativePath(uri.with({ fragment: '' })).replaceAll('\\', '/');

export function ruleFor(uri: vscode.Uri, rules: readonly PathRule[]): PathRule | undefined {
  if (rules.length === 0) return undefined;
  const patterns = rules.map(({ pattern }) => pattern);
  const closest = closestPattern(patterns, rulePathOf(uri));
  return rules.find(({ pattern }) => pattern === closest);
}

/** Without `modelIds`, the rule is removed. */
export function storeRule(pattern: string, modelIds: readonly string[] | undefined): Promise<void> {
  // The setting's value is merged from all levels, and the user's own must not be copied into the workspace.
  const levels = vscode.workspace.getConfiguration('marginalia').inspect<object>('modelsByPath');
  const own = vscode.workspace.workspaceFolders ? levels?.workspaceValue : levels?.globalValue;
  return changeSetting('modelsByPath', { ...own, [pattern]: modelIds }, 'workspace');
}
