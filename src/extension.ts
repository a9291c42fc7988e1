import type { ExtensionContext } from 'vscode';
import { startShell } from './editor/shell';
import { threadRunner } from './editor/jobs/thread-runner';

export function activate(context: ExtensionContext): void {
  startShell(context, async (shell) => {
    const { startFeatures } = await import('./editor/features');
    return startFeatures(shell, threadRunner(context.asAbsolutePath('dist/worker.js')));
  });
}
