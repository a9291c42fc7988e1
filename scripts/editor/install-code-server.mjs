// code-server is a real VS Code that comes from npm. One install per user serves every checkout.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { isWindows, run, ScriptError } from '../shell.mjs';
import { requireProgram } from './system.mjs';

export const cacheFolder = join(
  process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
  'marginalia',
);

/** The first is the oldest VS Code that the extension supports, and the default. */
const RELEASES = {
  '4.100.3': {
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

function unpack(spec, folder) {
  mkdirSync(folder, { recursive: true });
  const archive = run('npm', ['pack', spec, '--silent'], { cwd: folder, stdio: 'pipe' }).trim();
  run('tar', ['xzf', archive, '--strip-components=1'], { cwd: folder });
  rmSync(join(folder, archive));
}

const nodeOf = (release, folder) =>
  release.node ? join(folder, 'node/bin/node') : process.execPath;

function install(version, release, folder) {
  requireProgram('compiler');
  unpack(`code-server@${version}`, folder);
  if (release.node) {
    unpack(`node-${process.platform}-${process.arch}@${release.node}`, join(folder, 'node'));
  }
  const bin = dirname(nodeOf(release, folder));
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
  env.npm_config_build_from_source = 'true';
  // With the headers that came with Node, node-gyp downloads nothing.
  if (existsSync(join(bin, '../include/node/node.h'))) env.npm_config_nodedir = dirname(bin);
  const npm = (where, ...args) =>
    run('npm', args, { cwd: join(folder, where), env, stdio: 'pipe' });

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

/** Installs the release named by MARGINALIA_CODE_SERVER unless it is cached; says how to run it. */
export function installCodeServer() {
  const version = process.env.MARGINALIA_CODE_SERVER ?? Object.keys(RELEASES)[0];
  const release = RELEASES[version];
  if (!release) {
    throw new ScriptError(`Choose a code-server from: ${Object.keys(RELEASES).join(', ')}.`);
  }
  if (isWindows) throw new ScriptError('code-server does not run on Windows. Use WSL.');

  // Its add-ons are compiled for one major version of Node.
  const nodeMajor = parseInt(release.node ?? process.versions.node);
  const folder = join(cacheFolder, `code-server-${version}-node${nodeMajor}`);
  if (!existsSync(folder)) {
    console.log(`Installing code-server ${version} in ${folder}. This takes a minute, once.`);
    mkdirSync(cacheFolder, { recursive: true });
    // The rename publishes a whole install or none, whoever else is installing.
    const draft = mkdtempSync(`${folder}-`);
    try {
      install(version, release, draft);
      if (!existsSync(folder)) renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  const entry = join(folder, 'out/node/entry.js');
  return { node: nodeOf(release, folder), entry, testFlags: release.testFlags };
}
