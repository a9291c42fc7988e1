import { readFile } from 'node:fs/promises';
import { setTimeout as pause } from 'node:timers/promises';
import { compileFunction } from 'node:vm';
import type { ExtensionContext } from 'vscode';
import { recogniseCorpora } from './editor/corpus/recognise';
import type * as Features from './editor/node-features';
import { startShell } from './editor/shell';

export { deactivate } from './editor/shell';

/**
 * Loads the bundle as `require` does, but lets other work run between reading, compiling and
 * running it.
 */
async function loadFeatures(filename: string): Promise<typeof Features> {
  const code = await readFile(filename, 'utf8');
  const run = compileFunction(code, ['module', 'require'], { filename });
  await pause();
  const bundle = { exports: {} };
  run.call(undefined, bundle, require);
  await pause();
  return bundle.exports as typeof Features;
}

export function activate(context: ExtensionContext): void {
  recogniseCorpora(context);
  startShell(context, async (shell) => {
    const { start } = await loadFeatures(context.asAbsolutePath('dist/features.js'));
    return start(shell);
  });
}
