import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { root, run, runNode } from '../../../scripts/shell.mjs';

const project = mkdtempSync(join(tmpdir(), 'marginalia-install-'));
const inProject = { cwd: project, stdio: 'pipe' };

beforeAll(() => {
  // `npm test` has just built dist/, and other tests are reading it.
  run('npm', ['pack', '--ignore-scripts', '--pack-destination', project], { stdio: 'pipe' });
  const [archive] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  run('npm', ['install', '--offline', '--no-audit', '--no-fund', `./${archive}`], inProject);
}, 180_000);
afterAll(() => rmSync(project, { recursive: true, force: true }));

test('the packed bin tags a file outside the checkout', () => {
  writeFileSync(join(project, 'note.txt'), 'The dog arrived.');
  const bin = join(project, 'node_modules/.bin/marginalia');
  const output = run(bin, ['tag', 'note.txt', '--to', 'slash'], inProject);
  expect(output.trim()).toBe('The/DET dog/NOUN arrived/VERB ./PUNCT');
});

test('the packed library loads a bundled model', () => {
  const script = `require('marginalia').loadModel('en-upos').then((model) =>
    console.log(model.tag('The dog arrived.')[0].tokens[1].tag))`;
  expect(runNode(['-e', script], inProject).trim()).toBe('NOUN');
});

test('the licences of bundled packages are shipped', () => {
  const notices = join(project, 'node_modules/marginalia/dist/THIRD-PARTY-NOTICES.txt');
  const text = readFileSync(notices, 'utf8');
  expect(text).toMatch(/^commander [\d.]+ \(MIT\)$/m);
  expect(text).toMatch(/^assemblyscript [\d.]+ \(Apache-2.0\)$[^]*musl libc/m);
  expect(text).toMatch(/^re2js [^]*The Go Authors/m);
});

test('activation loads no engine code', () => {
  const sources = readFileSync(join(root, 'dist/extension.js'), 'utf8').match(
    /^\/\/ \S+\.[jt]s$/gm,
  );
  expect(sources).toContain('// src/editor/shell.ts');
  expect(
    sources.filter(
      (line) =>
        !/ src\/(editor\/|extension|annotation\/store\/names|base\/|models\/(bundled|fast-models))/.test(
          line,
        ),
    ),
  ).toEqual([]);
});
