import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runNode } from '../shell.mjs';
import { findRepository, marketplacePage } from './marketplace.mjs';

const read = (file) => readFileSync(join(root, file), 'utf8');
const manifest = JSON.parse(read('package.json'));
const PAGE = 'dist/marketplace.md';

export const vsixPath = join(root, `${manifest.name}-${manifest.version}.vsix`);

/** The address that the packaged README's pictures and links lead to, if one is known. */
export const repository = () => findRepository(manifest, process.env, root);

/** Builds and packages the extension; returns the path of the .vsix. */
export function packageExtension() {
  runNode(['scripts/build.mjs', '--no-types']);
  const page = marketplacePage(read('README.md'), repository());
  writeFileSync(join(root, PAGE), page.text);
  const flags = ['--no-dependencies', '--allow-missing-repository', '--readme-path', PAGE];
  runNode(
    ['node_modules/@vscode/vsce/vsce', 'package', ...flags, ...page.flags, '--out', vsixPath],
    {
      stdio: 'pipe',
    },
  );
  return vsixPath;
}
