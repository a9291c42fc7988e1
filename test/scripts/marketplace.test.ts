import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { ReadmeProcessor } from '@vscode/vsce/out/package';
import { expect, test } from 'vitest';
import { findRepository, marketplacePage } from '../../scripts/editor/marketplace.mjs';
import { scratchFolder } from '../files/scratch';

const ADDRESS = 'https://github.com/owner/name';
const README = readFileSync('README.md', 'utf8');
const targetsOf = (text) => [...text.matchAll(/\]\(([^)]+)\)/g)].map(([, target]) => target);

function checkout(origin) {
  const cwd = scratchFolder({});
  execFileSync('git', ['init', '-q'], { cwd });
  if (origin) execFileSync('git', ['remote', 'add', 'origin', origin], { cwd });
  return cwd;
}

/** The README as vsce puts it in the package. It throws on a link that would be broken. */
async function packaged({ text, flags }) {
  const [, baseContentUrl, , baseImagesUrl] = flags;
  const processor = new ReadmeProcessor({}, { baseContentUrl, baseImagesUrl });
  return String((await processor.onFile({ path: 'extension/readme.md', contents: text })).contents);
}

test.each([
  'owner/name',
  'github:owner/name',
  { type: 'git', url: 'git+https://github.com/owner/name.git' },
])('the manifest names the repository as %j', (repository) => {
  expect(findRepository({ repository }, { GITHUB_REPOSITORY: 'a/fork' }, '.')).toBe(ADDRESS);
});

test('a workflow names the repository', () => {
  expect(findRepository({}, { GITHUB_REPOSITORY: 'owner/name' }, checkout())).toBe(ADDRESS);
});

test.each([
  ['git@github.com:owner/name.git', ADDRESS],
  ['ssh://git@github.com/owner/name', ADDRESS],
  ['https://user:password@github.com/owner/name.git', ADDRESS],
  ['https://example.org/owner/name.git', undefined],
  ['owner/name', undefined],
  [undefined, undefined],
])('a checkout of %s is at %s', (origin, address) => {
  expect(findRepository({}, {}, checkout(origin))).toBe(address);
});

test('with a repository, every picture and link leads to it', async () => {
  const page = await packaged(marketplacePage(README, ADDRESS));
  expect(page).toContain(`](${ADDRESS}/raw/HEAD/media/screenshots/tags-dark.png)`);
  expect(page).toContain(`](${ADDRESS}/blob/HEAD/docs/model-card.md#data)`);
  expect(targetsOf(page)).toHaveLength(targetsOf(README).length);
  expect(targetsOf(page).filter((target) => !target.startsWith('https://'))).toEqual([]);
});

test('without one, nothing on the page is broken', async () => {
  await expect(packaged({ text: README, flags: [] })).rejects.toThrow('will be broken');
  const page = await packaged(marketplacePage(README));
  expect(targetsOf(page).filter((target) => !/^(https:|#)/.test(target))).toEqual([]);
});

test('without one, a link names its file, and links that work are kept', () => {
  const kept = '[Top](#top) [site](https://example.org) ![logo](https://example.org/a.png)';
  const { text } = marketplacePage(`![A map](a.png)\n\nSee [the guide](docs/a.md#b). ${kept}\n`);
  expect(text.split('\n')[0]).toBe(`See the guide (\`docs/a.md\`). ${kept}`);
});
