import type * as vscode from 'vscode';

/** A part of the editor, as features.ts wires it up. */
export interface Feature {
  /** The feature's commands, by their ids in the manifest. */
  commands: Record<string, (...args: unknown[]) => unknown>;
  /** For each view type, a function that takes over a panel which was open before a reload. */
  panels?: Record<string, (panel: vscode.WebviewPanel) => void>;
}
