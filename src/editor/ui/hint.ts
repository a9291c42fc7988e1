import * as vscode from 'vscode';
import { withoutIcons } from './plain-text';

const HINT_MS = 5000;

/** Says something in passing, in the status bar. */
export function hint(text: string): void {
  vscode.window.setStatusBarMessage(withoutIcons(text), HINT_MS);
}

/** A hover that stays open would go on showing the old probabilities. */
export function closeHover(): void {
  vscode.commands.executeCommand('editor.action.hideHover').then(undefined, () => undefined);
}
