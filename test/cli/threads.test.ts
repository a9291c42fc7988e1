import { expect, test } from 'vitest';
import { scratchFolder } from '../files/scratch';
import { useCli } from './cli';

const cli = useCli();
const prose = (paragraphs, name) =>
  Array.from(
    { length: paragraphs },
    (_, at) => `Report ${at} reached ${name} on time. Nobody read it.\n\n`,
  ).join('');

/** Long enough for a worker to load its model, and then to get both steps of a file and whole files. */
const FILES = {
  'all/a.txt': prose(60_000, 'Oslo'),
  ...Object.fromEntries(
    Array.from({ length: 60 }, (_, at) => [`all/b${at}.txt`, prose(300, `Lund${at}`)]),
  ),
  'all/c.pos': `${'Dogs/NNS bark/VBP ./.\n'.repeat(20_000)}lost\n`,
  'all/d.bin': '\0\x01\x02\0\0\0\0\0\x03',
  'all/e.md': '# The end\n',
};

function run(line, cwd) {
  const { stdout, stderr, status } = cli.run(line, { cwd, maxBuffer: 2 ** 28 });
  return { stdout, stderr, status };
}

test('the output, the messages and the exit code are those of one thread', () => {
  const cwd = scratchFolder(FILES);
  const [one, three] = [1, 3].map((count) => run(`tag all --threads ${count}`, cwd));
  expect(one.stderr).toMatch(
    /c.pos:20001:1.*d.bin: passed over.*1 sentence left out, 176001 read/s,
  );
  expect(three.stdout === one.stdout).toBe(true);
  expect([three.stderr, three.status]).toEqual([one.stderr, 0]);

  const strict = run('tag all --threads 3 --strict', cwd);
  expect([strict.status, one.stdout.startsWith(strict.stdout)]).toEqual([1, true]);
  expect(strict.stderr).toContain('c.pos:20001:1');
});
