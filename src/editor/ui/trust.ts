import * as vscode from 'vscode';
import type { Messages } from './messages';

/** Whether the workspace is trusted; if not, says that `what` needs it. */
export function requireTrust(what: string, messages: Messages): boolean {
  if (vscode.workspace.isTrusted) return true;
  messages.warn(`${what} needs a trusted workspace.`, {
    'Manage Workspace Trust': () => vscode.commands.executeCommand('workbench.trust.manage'),
  });
  return false;
}
