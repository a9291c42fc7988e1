import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('each link of %s leads somewhere', (page) => {
  const prose = readFileSync(page, 'utf8').replace(/`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https:)([^#)]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('each command that the manual names is in the palette', () => {
  const titles = JSON.parse(readFileSync('package.json', 'utf8')).contributes.commands.map(
    ({ title }) => title,
  );
  const named = PAGES.flatMap((page) => [
    ...readFileSync(page, 'utf8').matchAll(/\*\*Marginalia: (.*?)\*\*/g),
  ]);
  expect(titles).toEqual(expect.arrayContaining(named.map(([, title]) => title)));
});
