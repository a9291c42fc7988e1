// The programs that the editor needs from the operating system.
import { existsSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { findProgram, run, ScriptError } from '../shell.mjs';

const MAC_BROWSERS = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

const PROGRAMS = {
  chromium: {
    find: () =>
      process.env.MARGINALIA_CHROMIUM ??
      findProgram('chromium', 'google-chrome', 'chromium-browser') ??
      MAC_BROWSERS.find((path) => existsSync(path)),
    apt: ['chromium', 'fonts-dejavu-core'],
    mac: 'brew install --cask google-chrome',
  },
  ripgrep: { find: () => findProgram('rg'), apt: ['ripgrep'], mac: 'brew install ripgrep' },
  compiler: {
    find: () => findProgram('make') && findProgram('python3') && findProgram('g++', 'c++'),
    apt: ['g++', 'make', 'python3'],
    mac: 'xcode-select --install',
  },
};

/** The words that run a command as root without a question, if there are any. */
function asRoot() {
  if (process.getuid?.() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : undefined;
}

/** The path of a program, after installing it where that needs no password. */
export function requireProgram(name) {
  const { find, apt, mac } = PROGRAMS[name];
  const install = ['apt-get', 'install', '-y', '--no-install-recommends', ...apt];
  const prefix = !find() && findProgram('apt-get') && asRoot();
  if (prefix) {
    for (const step of [['apt-get', 'update'], install]) {
      const [command, ...args] = [...prefix, ...step];
      run(command, args, { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
    }
  }
  const path = find();
  if (path) return path;
  const command = process.platform === 'darwin' ? mac : `sudo ${install.join(' ')}`;
  throw new ScriptError(`Missing: ${name}. Install it and try again:\n\n    ${command}\n`);
}
