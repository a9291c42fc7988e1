import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from '../shell.mjs';

const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const vsixPath = join(root, `${name}-${version}.vsix`);

/** Builds and packages the extension; returns the path of the .vsix. */
export function packageExtension() {
  runNode(['scripts/build.mjs', '--no-types']);
  // The manifest names no repository, so vsce has no address to put before the README's links.
  const flags = ['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'];
  runNode(['node_modules/@vscode/vsce/vsce', 'package', ...flags, '--out', vsixPath], {
    stdio: 'pipe',
  });
  return vsixPath;
}
