// What every script needs before any package is installed.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { invocationOf } from './quoting.mjs';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
export const isWindows = process.platform === 'win32';

/** A failure whose message says all that the reader needs. */
export class ScriptError extends Error {}

/** A deadline to race against. It does not keep the process alive. */
export async function failAfter(ms, message) {
  await sleep(ms, undefined, { ref: false });
  throw new ScriptError(message);
}

/** Runs a script's body and reports a ScriptError without a stack. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof ScriptError ? `\n${error.message}` : error);
    process.exit(1);
  }
}

/** Runs a command to its end. Returns its output when `stdio` pipes it. */
export function run(command, args, options = {}) {
  const { file, words, shell } = invocationOf(command, args);
  const result = spawnSync(file, words, {
    cwd: root,
    stdio: 'inherit',
    encoding: 'utf8',
    shell,
    ...options,
  });
  if (result.status !== 0) {
    const detail = result.error?.message ?? result.stderr ?? '';
    throw new ScriptError(`Failed: ${command} ${args.join(' ')}\n${detail}`.trim());
  }
  return result.stdout;
}

export const runNode = (args, options) => run(process.execPath, args, options);

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = isWindows ? ['.cmd', '.exe'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((end) => join(folder, name + end))))
    .find((path) => existsSync(path));
}

export function installDependencies() {
  if (existsSync(join(root, 'node_modules/esbuild'))) return;
  // Without scripts, because `prepare` would start the build that the caller is about to run.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
