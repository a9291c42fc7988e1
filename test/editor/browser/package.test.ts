// The packed tarball, outside the checkout: from both kinds of module, from a page, and as a command.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../../scripts/editor/chromium.mjs';
import { root, runNode } from '../../../scripts/shell.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'marginalia-package-'));
const installed = join(cwd, 'node_modules/marginalia');
const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' });
const write = (name, text) => (writeFileSync(join(cwd, name), text), name);
const WORK = `(await loadModel('en-entities')).entities('Mary lives in Paris.').map((each) => each.label).join()`;

beforeAll(() => {
  runNode(['scripts/build.mjs']);
  const packed = run('npm', 'pack', root, '--ignore-scripts', '--silent').trim().split('\n').at(-1);
  mkdirSync(installed, { recursive: true });
  run('tar', '-xzf', packed, '-C', installed, '--strip-components=1');
}, 180_000);
afterAll(() => rmSync(cwd, { recursive: true }));

test('an ES module and a CommonJS script tag, and train in a worker', () => {
  const trained = `(await train([{ tokens: [{ text: 'a', tag: 'X' }, { text: 'b', tag: 'Y' }] }], { algorithm: 'hmm' })).tags`;
  const body = `console.log(${WORK}, String(${trained}));`;
  const module = write('a.mjs', `import { loadModel, train } from 'marginalia'; ${body}`);
  const script = write(
    'b.cjs',
    `const { loadModel, train } = require('marginalia'); (async () => { ${body} })();`,
  );
  expect([module, script].map((file) => run(process.execPath, file))).toEqual([
    'PER,LOC X,Y\n',
    'PER,LOC X,Y\n',
  ]);
});

test('its types serve both', () => {
  const text = `import { type Entity, loadModel } from 'marginalia';
    export const find = async (): Promise<Entity[]> => (await loadModel()).entities('a', { minP: 0.5 });
    // @ts-expect-error: there is no such option
    export const wrong = async () => (await loadModel()).tag('a', { marginal: true });`;
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  expect(
    run(
      process.execPath,
      join(root, 'node_modules/typescript/bin/tsc'),
      ...flags,
      write('c.mts', text),
      write('d.cts', text),
    ),
  ).toBe('');
});

test('a bundled page tags in a browser', async () => {
  const entry = write(
    'page.js',
    `import { loadModel } from 'marginalia'; document.body.textContent = ${WORK};`,
  );
  const [bundle] = buildSync({
    absWorkingDir: cwd,
    entryPoints: [entry],
    bundle: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const server = createServer(({ url }, response) => {
    if (url.startsWith('/models/'))
      return response.end(readFileSync(join(installed, 'media', url)));
    response.setHeader('content-type', url === '/page.js' ? 'text/javascript' : 'text/html');
    response.end(
      url === '/page.js' ? bundle.text : '<body><script type="module" src="page.js"></script>',
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await expect.poll(() => page.innerText('body')).toBe('PER,LOC');
  } finally {
    await browser.close();
    server.close();
  }
});

test('the command answers before its input is closed', async () => {
  const child = spawn(process.execPath, [
    join(installed, 'dist/cli.js'),
    ...'tag -m en-ner --from spans --to spans'.split(' '),
  ]);
  child.stdin.write('{"text":"Mary lives here."}\n');
  const [answer] = await once(child.stdout, 'data');
  child.stdin.end();
  expect(JSON.parse(answer).spans).toMatchObject([{ start: 0, end: 4, label: 'PER' }]);
});

/** A comment line of an example is a line of its output. */
test.each(['README.md', 'docs/programs.md', 'docs/training.md', 'docs/learning.md'])(
  'each example of %s gives what it says',
  (page) => {
    const folder = mkdtempSync(join(cwd, 'page-'));
    const bin = mkdtempSync(join(cwd, 'bin-'));
    symlinkSync(join(installed, 'dist/cli.js'), join(bin, 'marginalia'));
    const programs = { sh: ['sh', '-e'], python: ['python3'], js: [process.execPath] };
    const examples = [
      ...readFileSync(join(root, page), 'utf8').matchAll(
        /^```(sh|python|js)\n(?!npm )([^]*?)^```/gm,
      ),
    ];
    expect(examples).not.toEqual([]);
    for (const [, language, code] of examples) {
      const [program, ...flags] = programs[language];
      const script = join(folder, `example.${language === 'js' ? 'mjs' : language}`);
      writeFileSync(script, code);
      const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
      const output = execFileSync(program, [...flags, script], {
        cwd: folder,
        env,
        encoding: 'utf8',
        stdio: 'pipe',
      });
      for (const [, line] of code.matchAll(/^(?:#|\/\/) (.*)/gm))
        expect(output.split('\n')).toContain(line);
    }
  },
  120_000,
);
