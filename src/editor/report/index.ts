import type * as vscode from 'vscode';
import type { Feature } from '../feature';
import type { Services } from '../services';

export function startReports(
  services: Services,
): Feature & { showModelFile(uri: vscode.Uri, panel: vscode.WebviewPanel): Promise<void> } {
  void services;
  return { commands: {}, showModelFile: () => Promise.resolve() };
}
