// The extension's page shows pictures from HTTPS addresses only, and cannot link into the package.
import { spawnSync } from 'node:child_process';

const GITHUB =
  /^(?:github:|(?:[\w+]+:\/\/)?(?:[^@/]+@)?github\.com[:/])?([\w-]+\/[\w.-]+?)(?:\.git)?\/?$/;
const RELATIVE = String.raw`\((?!\w+:|#)([^)#]+)[^)]*\)`;
const PICTURE = new RegExp(String.raw`!\[[^\]]*\]${RELATIVE}(?:\n\n)?`, 'g');
const LINK = new RegExp(String.raw`\[([^\][]*)\]${RELATIVE}`, 'g');

function originOf(cwd) {
  const { stdout } = spawnSync('git', ['remote', 'get-url', 'origin'], { cwd, encoding: 'utf8' });
  // A bare `owner/name` means GitHub to npm, but a folder to git.
  return stdout?.includes(':') ? stdout.trim() : undefined;
}

/** The project's address on GitHub, by the manifest, the workflow or the checkout in `folder`. */
export function findRepository({ repository }, env, folder) {
  const named = repository?.url ?? repository ?? (env.GITHUB_REPOSITORY || originOf(folder));
  const project = GITHUB.exec(named ?? '')?.[1];
  return project && `https://github.com/${project}`;
}

/** The page's text, and the flags with which vsce points its links at the repository. */
export function marketplacePage(readme, repository) {
  if (repository) {
    const content = ['--baseContentUrl', `${repository}/blob/HEAD`];
    return { text: readme, flags: [...content, '--baseImagesUrl', `${repository}/raw/HEAD`] };
  }
  const text = readme.replace(PICTURE, '').replace(LINK, '$1 (`$2`)');
  return { text: `${text}\nThe files named on this page come with the source code.\n`, flags: [] };
}
