import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, ScriptError } from '../shell.mjs';
import { installCodeServer } from './install-code-server.mjs';

/** No network, and nothing on screen but the editor. */
export const QUIET_SETTINGS = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'git.openRepositoryInParentFolders': 'never',
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'remote.autoForwardPorts': false,
  'remote.autoForwardPortsSource': 'output',
  'telemetry.telemetryLevel': 'off',
  'window.restoreWindows': 'preserve',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
};

export function writeSettings(userDataFolder, settings) {
  mkdirSync(join(userDataFolder, 'User'), { recursive: true });
  const text = JSON.stringify({ ...QUIET_SETTINGS, ...settings }, null, 2);
  writeFileSync(join(userDataFolder, 'User/settings.json'), text);
}

function addressOf(child) {
  return new Promise((resolve, reject) => {
    let output = '';
    const listen = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const address = /listening on (http:\/\/[\d.:]+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on('data', listen);
    child.stderr.on('data', listen);
    child.on('exit', () => reject(new ScriptError(`code-server stopped:\n${output}`)));
  });
}

/**
 * Starts code-server on a free loopback port, with all its state in the folder `home`.
 * Without a `password` any local user can reach it, which suits short tests only.
 */
export async function startCodeServer(options) {
  const { home, vsix, password, settings, askForTrust = false, runsTests = false } = options;
  const { node, entry, testFlags } = installCodeServer();
  const data = join(home, 'data');
  writeSettings(data, settings);
  const env = {
    PATH: process.env.PATH,
    LANG: process.env.LANG,
    HOME: home,
    EXTENSIONS_GALLERY: '{}',
    CS_TELEMETRY_URL: 'http://127.0.0.1/',
    PASSWORD: password,
  };
  const base = [entry, '--user-data-dir', data, '--extensions-dir', join(home, 'extensions')];
  base.push('--disable-telemetry', '--disable-update-check');
  if (vsix) run(node, [...base, '--install-extension', vsix, '--force'], { env, stdio: 'pipe' });

  const flags = ['--bind-addr', '127.0.0.1:0', '--disable-proxy'];
  flags.push(...(password ? ['--auth', 'password'] : ['--auth', 'none']));
  // These flags also hide notifications, so only the extension-host tests have them.
  if (runsTests) flags.push(...testFlags);
  if (!askForTrust) flags.push('--disable-workspace-trust');
  // In a process group of its own, so that its extension hosts end with it.
  const child = spawn(node, [...base, ...flags], { env, detached: true });
  const exited = once(child, 'exit');
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  const interrupt = () => process.exit(130);
  const hooks = Object.entries({ exit: kill, SIGINT: interrupt, SIGTERM: interrupt });
  for (const [event, hook] of hooks) process.on(event, hook);

  const address = await addressOf(child);
  const remote = (path) => `vscode-remote://${new URL(address).host}${encodeURI(path)}`;
  return {
    address,
    exited,
    /** The address that opens a folder, or none; `paths` are workbench options such as `openFile`. */
    urlOf(folder, paths = {}) {
      const payload = Object.entries(paths).map(([key, path]) => [key, remote(path)]);
      const place = folder ? { folder } : { ew: 'true' };
      return `${address}/?${new URLSearchParams({ ...place, payload: JSON.stringify(payload) })}`;
    },
    async stop() {
      kill();
      await exited;
      for (const [event, hook] of hooks) process.off(event, hook);
    },
  };
}
