import type { ExtensionContext } from 'vscode';
import { recogniseCorpora } from './editor/corpus/recognise';
import { startShell } from './editor/shell';
import { threadRunner } from './editor/jobs/thread-runner';

export function activate(context: ExtensionContext): void {
  recogniseCorpora(context);
  startShell(context, async (shell) => {
    const { startFeatures } = await import('./editor/features');
    return startFeatures(shell, threadRunner(context.asAbsolutePath('dist/worker.js')));
  });
}
