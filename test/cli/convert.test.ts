import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../files/scratch';
import { useCli } from './cli';

const cli = useCli();
const onUnix = test.skipIf(process.platform === 'win32');
const good = 'Ada/B-PER ran/O\n';

test('reads standard input, and says what it found', () => {
  expect(cli.run('convert --to json', { input: 'a/DT\n' })).toMatchObject({
    status: 0,
    stdout: '{"tokens":[{"text":"a","tag":"DT"}]}\n',
    stderr: '<stdin>: read as word/TAG, utf-8\n',
  });
});

test('a bad line is a warning, and with --strict an error', () => {
  const cwd = scratchFolder({ a: `${good}Bob ran/O\n` });
  const problem = 'a:2:1: "Bob" has no tag; expected word/TAG\n';
  expect(cli.run('convert a --to slash -q', { cwd })).toMatchObject({
    status: 0,
    stdout: good,
    stderr: `${problem}1 problem: 1 sentence left out, 1 read\n`,
  });
  expect(cli.run('convert a --to slash --strict', { cwd })).toMatchObject({
    status: 1,
    stderr: problem,
  });
});

test.each([
  ['convert', 2, '--to'],
  ['convert --to xml', 2, 'Allowed choices'],
  ['convert --to json --from xyz', 2, 'The formats are'],
  ['convert --to json --layer 0', 2, 'whole number'],
  ['convert --to json --encoding x', 2, 'Unknown encoding'],
  ['convert --to brat', 2, '--out'],
  ['convrt', 2, 'unknown command'],
  ['convert missing --to json', 1, 'missing: cannot read: no such file'],
  ['convert --to json --from conllu', 1, '0 read'],
])('%s exits with %i', (line, status, message) => {
  const result = cli.run(line, { input: good });
  expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});

test('a file is replaced only with --force, even by itself', () => {
  const cwd = scratchFolder({ a: good });
  expect(cli.run('convert a --to conll -o a', { cwd }).stderr).toContain('--force');
  expect(readFileSync(join(cwd, 'a'), 'utf8')).toBe(good);
  cli.run('convert a --to conll -o a --force', { cwd });
  expect(readFileSync(join(cwd, 'a'), 'utf8')).toBe('Ada\tB-PER\nran\tO\n\n');
});

test('brat is written as a pair, and read from its folder', () => {
  const cwd = scratchFolder({ a: good + good });
  cli.run('convert a --to brat -o out/doc', { cwd });
  expect(readdirSync(join(cwd, 'out'))).toEqual(['doc.ann', 'doc.txt']);
  expect(cli.run('convert out --to slash', { cwd }).stdout).toBe(good + good);
});

onUnix('a write that the system cuts short leaves the old file whole', () => {
  const cwd = scratchFolder({ a: good.repeat(5000), out: 'old' });
  const args = [process.execPath, cli.path, ...'convert a --to conll -o out --force -q'.split(' ')];
  const result = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...args], {
    cwd,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('out: cannot write') });
  expect(readdirSync(cwd)).toEqual(['a', 'out']);
  expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('old');
});

onUnix('an interruption leaves the old file and no draft', async () => {
  const cwd = scratchFolder({ out: 'old' });
  const child = cli.start('convert --to conll -o out --force', cwd);
  child.stdin.write(good.repeat(20_000));
  await once(child.stderr, 'data');
  await vi.waitFor(() => expect(readdirSync(cwd)).toHaveLength(2));
  child.stdin.on('error', () => undefined);
  child.kill('SIGINT');
  await once(child, 'close');
  expect(readdirSync(cwd)).toEqual(['out']);
  expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('old');
});

test('writes before its input ends, and stops quietly when its reader leaves', async () => {
  const child = cli.start('convert --to json -q');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  child.stdin.on('error', () => undefined).write(good.repeat(100_000));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect([(await once(child, 'close'))[0], errors]).toEqual([0, '']);
});

test('a brat folder comes back whole, and another format says what it cannot hold', () => {
  const files = {
    'a.txt': 'Bo left Riga\n',
    'a.ann': 'T7\tPER 0 2\tBo\nT2\tGo 3 7\tleft\nE1\tGo:T2 Who:T7\n',
    'annotation.conf': '[entities]\nPER\n',
  };
  const cwd = scratchFolder(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/part/${name}`, text])),
  );
  expect(cli.run('convert in --to brat -o out', { cwd }).status).toBe(0);
  const written = readdirSync(join(cwd, 'out/part'));
  const textOf = (name) => readFileSync(join(cwd, 'out/part', name), 'utf8');
  expect(Object.fromEntries(written.map((name) => [name, textOf(name)]))).toEqual(files);
  expect(cli.run('convert in --to brat -o out', { cwd }).stderr).toContain('the file exists');
  expect(readdirSync(join(cwd, 'out'))).toEqual(['part']);
  expect(cli.run('convert in --to doccano', { cwd }).stderr).toContain('hold them: 1 event.');
});

test('a record stays a record, unless it is split into sentences', () => {
  const record = '{"id":4,"text":"Bo left. So did Cy.","label":[[16,18,"PER"]],"by":"me"}\n';
  const cwd = scratchFolder({ a: record });
  expect(cli.run('convert a --to doccano', { cwd }).stdout).toBe(record);
  expect(cli.run('convert a --to doccano --split sentences', { cwd }).stdout).toBe(
    '{"text":"Bo left.","label":[]}\n{"text":"So did Cy.","label":[[7,9,"PER"]]}\n',
  );
});
