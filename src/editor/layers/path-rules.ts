// Models for a folder, a file or a glob, in the place of the `models` setting.
import * as vscode from 'vscode';
import { closestPattern } from '../../base/path-pattern';

/** The files that a rule is for. */
export interface Scope {
  pattern: string;
  /** The pattern is for absolute paths, which no workspace's settings should hold. */
  isOutside: boolean;
}

export interface PathRule extends Scope {
  /** The rule's models as they were chosen, before fast models stand in. */
  listed: string[];
  modelIds: string[];
}

const absolutePathOf = (uri: vscode.Uri) => uri.fsPath.replaceAll('\\', '/');

/**
 * A file or folder as a rule names it. With several folders in the workspace, a path begins with
 * its folder's name; with one, the root's path is empty.
 */
export function scopeOf(uri: vscode.Uri): Scope {
  const { workspace } = vscode;
  // A notebook's cell has the path of its file, under another scheme.
  const [first] = workspace.workspaceFolders ?? [];
  const isCell = first && uri.scheme === 'vscode-notebook-cell';
  const folder = workspace.getWorkspaceFolder(isCell ? first.uri.with({ path: uri.path }) : uri);
  if (!folder) return { pattern: absolutePathOf(uri), isOutside: true };
  const names = uri.path.slice(folder.uri.path.length).split('/');
  if (workspace.workspaceFolders!.length > 1) names.unshift(folder.name);
  return { pattern: names.filter(Boolean).join('/'), isOutside: false };
}

export function ruleFor(uri: vscode.Uri, rules: readonly PathRule[]): PathRule | undefined {
  if (rules.length === 0) return undefined;
  const closest = (isOutside: boolean, path: string) => {
    const own = rules.filter((rule) => rule.isOutside === isOutside);
    const patterns = own.map(({ pattern }) => pattern);
    const found = closestPattern(patterns, path);
    return own.find(({ pattern }) => pattern === found);
  };
  return (
    closest(true, absolutePathOf(uri).replace(/^\//, '')) ?? closest(false, scopeOf(uri).pattern)
  );
}

/** The rule of the active document. */
export function activeRule(rules: readonly PathRule[]): PathRule | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && ruleFor(document.uri, rules);
}

/** A short name for a rule's files, since an absolute path would be too long for a message. */
export const nameOfScope = ({ pattern, isOutside }: Scope): string =>
  isOutside ? pattern.replace(/^.*\/(?=.)/, '') : pattern;
