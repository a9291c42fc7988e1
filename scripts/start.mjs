// Opens a copy of the samples with tags showing: in desktop VS Code, else in code-server.
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startCodeServer } from './editor/code-server.mjs';
import { packageExtension } from './editor/vsix.mjs';
import { findProgram, isWindows, main, root, run, runNode, ScriptError } from './shell.mjs';

const home = join(root, '.cache/start');
const workspace = join(home, 'samples');
const sample = join(workspace, 'welcome.md');

/** Edits and models from an earlier run are kept. */
function copySamples() {
  cpSync(join(root, 'media/samples'), workspace, { recursive: true, force: false });
  const settings = join(workspace, '.vscode/settings.json');
  if (existsSync(settings)) return;
  mkdirSync(join(settings, '..'), { recursive: true });
  writeFileSync(settings, `${JSON.stringify({ 'marginalia.autoTag': ['markdown'] }, null, 2)}\n`);
}

async function serve() {
  const password = randomBytes(12).toString('base64url');
  const server = await startCodeServer({ home, vsix: packageExtension(), password });
  console.log(`\nAddress:  ${server.urlOf(workspace, { openFile: sample })}`);
  console.log(`Password: ${password}\n\nPress Ctrl+C to stop.`);
  await server.exited;
}

await main(async () => {
  copySamples();
  const code = findProgram('code');
  if (!code && isWindows) {
    throw new ScriptError('Install VS Code with "Add to PATH" ticked, and try in a new terminal.');
  }
  if (!code) return serve();
  runNode(['scripts/build.mjs', '--no-types']);
  run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, workspace, sample]);
});
