// Each code-server runs on one major version of Node, so it gets its own, whatever the user has.
import { mkdirSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { run } from '../shell.mjs';

/** The user's npm, and the node-gyp in it, may be too new for the Node that they would run on. */
const NPM = 'npm@10.9.4';

/** Puts the files of a package from npm in a folder. */
export function unpack(spec, folder) {
  mkdirSync(folder, { recursive: true });
  const flags = ['--loglevel=error', '--json=false'];
  const archive = run('npm', ['pack', spec, ...flags], { cwd: folder, stdio: 'pipe' }).trim();
  run('tar', ['xzf', archive, '--strip-components=1'], { cwd: folder });
  rmSync(join(folder, archive));
}

/** The package in which npm's `node` keeps the binary of a platform. */
export function nodePackage({ platform, arch }) {
  const prefix = platform === 'darwin' && arch === 'arm64' ? 'node-bin' : 'node';
  return `${prefix}-${platform}-${arch}`;
}

export const nodeIn = (folder) => join(folder, 'node/bin/node');

/** Installs a Node in `folder`. Returns a function that runs npm on it, and compiles for it. */
export function installNode(version, folder) {
  const node = nodeIn(folder);
  unpack(`${nodePackage(process)}@${version}`, join(folder, 'node'));
  unpack(NPM, join(folder, 'npm'));
  const env = {
    ...process.env,
    PATH: dirname(node) + delimiter + process.env.PATH,
    npm_config_build_from_source: 'true',
    // With the headers that came with Node, node-gyp downloads nothing.
    npm_config_nodedir: join(folder, 'node'),
    npm_config_node_gyp: join(folder, 'npm/node_modules/node-gyp/bin/node-gyp.js'),
  };
  const npm = join(folder, 'npm/bin/npm-cli.js');
  return (cwd, args) => run(node, [npm, ...args], { cwd, env, stdio: 'pipe' });
}
