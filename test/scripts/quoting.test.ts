import { writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { invocationOf, quoteForCmd } from '../../scripts/quoting.mjs';
import { isWindows, root, run } from '../../scripts/shell.mjs';
import { scratchFolder } from '../files/scratch';

const QUOTED = [
  ['--new-window', '--new-window'],
  ['C:\\plain\\', 'C:\\plain\\'],
  ['C:\\My Code\\app', '"C:\\My Code\\app"'],
  ['--path=C:\\My Code\\', '"--path=C:\\My Code\\\\"'],
  ['C:\\R&D', '"C:\\R&D"'],
  ['C:\\app(1)', '"C:\\app(1)"'],
  ['a^b|c>d', '"a^b|c>d"'],
  ['say "a&b"', '"say ""a&b"""'],
  ['a\\"b', '"a\\\\""b"'],
  ['%PATH%', '"%%cd:~,%PATH%%cd:~,%"'],
  ['', '""'],
];

test.each(QUOTED)('cmd.exe is given %s as %s', (word, quoted) => {
  expect(quoteForCmd(word)).toBe(quoted);
});

test('only what may be a batch file on Windows goes through a shell', () => {
  const args = ['a b'];
  expect(invocationOf('C:\\VS Code\\code.cmd', args, 'win32')).toEqual({
    file: '"C:\\VS Code\\code.cmd" "a b"',
    words: [],
    shell: true,
  });
  // In quotes, a batch file found on PATH would mistake the current folder for its own.
  expect(invocationOf('npm', ['ci'], 'win32').file).toBe('npm ci');
  const direct = (file) => ({ file, words: args, shell: false });
  expect(invocationOf('C:\\a b\\node.EXE', args, 'win32')).toEqual(direct('C:\\a b\\node.EXE'));
  expect(invocationOf('npm', args, 'linux')).toEqual(direct('npm'));
});

test('a launcher like npm or code receives every argument whole', () => {
  const cwd = scratchFolder({ 'echo.cjs': 'console.log(JSON.stringify(process.argv.slice(2)))' });
  const launcher = join(cwd, 'R&D (new).cmd');
  const start = `"${process.execPath}" echo.cjs`;
  writeFileSync(launcher, isWindows ? `@${start} %*` : `#!/bin/sh\n${start} "$@"`, { mode: 0o755 });
  const words = QUOTED.map(([word]) => word);
  expect(JSON.parse(run(launcher, words, { cwd, stdio: 'pipe' }))).toEqual(words);
});

test('the root does not end in a separator', () => {
  expect(root.endsWith(sep)).toBe(false);
});
