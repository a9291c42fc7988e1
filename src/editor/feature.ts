import type * as vscode from 'vscode';

/** A part of the editor, as features.ts wires it up. */
export interface Feature {
  /** By their ids in the manifest. */
  commands: Record<string, (...args: unknown[]) => unknown>;
  /** By view type: takes over a panel that was open before a reload. */
  panels?: Record<string, (panel: vscode.WebviewPanel) => void>;
}
