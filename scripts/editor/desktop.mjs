// Desktop VS Code, for the tests in an extension host.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { fetchStableVersions } from '@vscode/test-electron/out/download.js';
import { quoteForCmd } from '../quoting.mjs';
import { failAfter, isWindows } from '../shell.mjs';
import { writeSettings } from './code-server.mjs';
import { cacheFolder } from './install-code-server.mjs';

/** The oldest that the extension supports. test-electron 2 cannot launch the newest on macOS. */
export const DESKTOP_VERSION = '1.100.3';
const PROBE_MS = 3000;
const cachePath = join(cacheFolder, 'vscode');

const isCached = () =>
  existsSync(cachePath) && readdirSync(cachePath).some((name) => name.endsWith(DESKTOP_VERSION));

/** The path of desktop VS Code. Throws with the reason when it cannot be had. */
export async function desktopVSCode() {
  if (process.env.MARGINALIA_CODE_SERVER) throw new Error('MARGINALIA_CODE_SERVER is set');
  if (process.platform === 'linux' && !process.env.DISPLAY) throw new Error('there is no display');
  // The download retries for long, so where code-server can stand in, ask once if it can start.
  if (!isWindows && !isCached()) {
    await Promise.race([
      fetchStableVersions(true, PROBE_MS),
      failAfter(PROBE_MS, 'its download server does not answer'),
    ]);
  }
  return downloadAndUnzipVSCode({ version: DESKTOP_VERSION, cachePath });
}

/** On Windows test-electron starts the editor through cmd.exe, and quotes no argument. */
export function launchOptions({ data, extensions, workspace, ...paths }, platform) {
  const quote = platform === 'win32' ? quoteForCmd : (path) => path;
  return {
    extensionDevelopmentPath: quote(paths.extensionDevelopmentPath),
    extensionTestsPath: quote(paths.extensionTestsPath),
    launchArgs: [
      quote(workspace),
      `--user-data-dir=${quote(data)}`,
      `--extensions-dir=${quote(extensions)}`,
    ],
  };
}

export function runOnDesktop(vscodeExecutablePath, home, workspace, paths) {
  const folders = { data: join(home, 'data'), extensions: join(home, 'x'), workspace };
  writeSettings(folders.data, {});
  const options = launchOptions({ ...folders, ...paths }, process.platform);
  return runTests({ ...options, vscodeExecutablePath });
}
