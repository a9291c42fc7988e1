// The entry for VS Code for the Web, whose extension host has no Node, and so no jobs.
import * as vscode from 'vscode';
import { recogniseCorpora } from './editor/corpus/recognise';
import { webThreads } from './editor/web-thread';
import type { JobRunner } from './jobs/protocol';
import { startShell } from './editor/shell';

export { deactivate } from './editor/shell';

const NOT_HERE =
  'does not work in VS Code for the Web. Use VS Code on a desktop or in a codespace.';

/** Commands that need Node, and say so before they ask any question. */
const NEED_JOBS = new Map([
  ['marginalia.trainModel', 'Train Model'],
  ['marginalia.evaluateModel', 'Evaluate Model'],
  ['marginalia.compareModels', 'Compare Models'],
  ['marginalia.tagFolder', 'Tag Folder'],
  ['marginalia.checkCorpus', 'Check Corpus'],
  ['marginalia.importAnnotations', 'Import Annotations'],
  ['marginalia.exportAnnotations', 'Export Annotations'],
  ['marginalia.compareAnnotations', 'Compare Annotations'],
]);

const noJobs: JobRunner = () =>
  Promise.resolve({
    type: 'failed',
    failure: { name: 'InputError', message: `Learning from your files ${NOT_HERE}` },
  });

export function activate(context: vscode.ExtensionContext): void {
  recogniseCorpora(context);
  startShell(context, async (shell) => {
    const { startFeatures } = await import('./editor/features');
    const script = vscode.Uri.joinPath(context.extensionUri, 'dist/web/engine.js');
    const features = startFeatures(shell, noJobs, webThreads(script));
    return {
      ...features,
      runCommand(id, args) {
        const title = NEED_JOBS.get(id);
        if (!title) return features.runCommand(id, args);
        // Without a button, VS Code would cut the message to one line.
        void vscode.window.showWarningMessage(`${title} ${NOT_HERE}`, 'OK');
        return Promise.resolve();
      },
    };
  });
}
