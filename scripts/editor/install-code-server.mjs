// code-server is a real VS Code that comes from npm. One install per user serves every checkout.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isWindows, ScriptError } from '../shell.mjs';
import { installNode, nodeIn, unpack } from './own-node.mjs';
import { requireProgram } from './system.mjs';

export const cacheFolder = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  'marginalia',
);

/** The first is the oldest VS Code that the extension supports, and the default. */
const RELEASES = {
  '4.100.3': {
    node: '20.20.2',
    addons: { '.': ['argon2'], 'lib/vscode': ['@vscode/spdlog', 'native-watchdog'] },
    needsRipgrep: true,
    testFlags: [],
  },
  '4.139.1': {
    node: '24.23.0',
    addons: { 'lib/vscode': ['@vscode/spdlog', '@vscode/native-watchdog'] },
    testFlags: ['--vscode-option', 'enable-smoke-test-driver'],
  },
};

function install(version, release, folder) {
  requireProgram('compiler');
  unpack(`code-server@${version}`, folder);
  const npmIn = installNode(release.node, folder);
  const npm = (where, ...args) => npmIn(join(folder, where), args);

  for (const where of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    npm(where, 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
  }
  const vscode = join(folder, 'lib/vscode');
  rmSync(join(vscode, 'node_modules.asar'), { force: true });
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  for (const [where, addons] of Object.entries(release.addons)) npm(where, 'rebuild', ...addons);
  rmSync(join(vscode, 'extensions/copilot'), { recursive: true, force: true });
  if (release.needsRipgrep) {
    const ripgrep = join(vscode, 'node_modules/@vscode/ripgrep/bin');
    mkdirSync(ripgrep, { recursive: true });
    symlinkSync(requireProgram('ripgrep'), join(ripgrep, 'rg'));
  }
}

/** node-gyp cannot compile in a path with a space, so such a folder is filled from another. */
function fill(folder, write) {
  if (!/\s/.test(folder)) return write(folder);
  const plain = mkdtempSync(join(/\s/.test(tmpdir()) ? '/tmp' : tmpdir(), 'marginalia-'));
  try {
    write(plain);
    cpSync(plain, folder, { recursive: true, verbatimSymlinks: true });
  } finally {
    rmSync(plain, { recursive: true, force: true });
  }
}

/** Installs the release named by MARGINALIA_CODE_SERVER unless it is cached; says how to run it. */
export function installCodeServer() {
  const version = process.env.MARGINALIA_CODE_SERVER ?? Object.keys(RELEASES)[0];
  const release = RELEASES[version];
  if (!release) {
    throw new ScriptError(`Choose a code-server from: ${Object.keys(RELEASES).join(', ')}.`);
  }
  if (isWindows) throw new ScriptError('code-server does not run on Windows. Use WSL.');

  const folder = join(cacheFolder, `code-server-${version}-node${release.node}`);
  if (!existsSync(folder)) {
    console.log(`Installing code-server ${version} in ${folder}. This takes a minute, once.`);
    mkdirSync(cacheFolder, { recursive: true });
    // The rename publishes a whole install or none, whoever else is installing.
    const draft = mkdtempSync(`${folder}-`);
    try {
      fill(draft, (place) => install(version, release, place));
      if (!existsSync(folder)) renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  const entry = join(folder, 'out/node/entry.js');
  return { node: nodeIn(folder), entry, testFlags: release.testFlags };
}
