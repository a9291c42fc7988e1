import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { saveModelFile } from '../../src/files/models';
import { trainModel } from '../../src/learning/train';
import { read, row } from '../corpus/helpers';
import { scratchFolder } from '../files/scratch';
import { useCli } from './cli';

const cli = useCli();
const sentencesOf = ({ stdout }) => stdout.trim().split('\n').map(JSON.parse);

test('text comes out as word/TAG', () => {
  expect(cli.run('tag', { input: 'She sleeps.' }).stdout).toBe('She/PRON sleeps/VERB ./PUNCT\n');
});

test('--keep tags holds the given tags, also unknown ones, and their neighbours follow', () => {
  const input = 'They/_ can/VERB fish/_ ./_\nThey/_ can/_ fish/_ ./END\n';
  const command = 'tag --keep tags -m en-upos-accurate --from slash';
  expect(cli.run(command, { input }).stdout).toBe(
    'They/PRON can/VERB fish/NOUN ./PUNCT\nThey/PRON can/AUX fish/VERB ./END\n',
  );
  const [first, second] = sentencesOf(
    cli.run(`${command} --k-best 2 --log-probability`, { input }),
  );
  expect(first.tokens[1].p).toBeCloseTo(1, 5);
  expect(first.kBest[0].tags).toEqual(first.tokens.map(({ tag }) => tag));
  expect(first.kBest[0].logProbability).toBeCloseTo(first.logProbability, 4);
  expect(second.tokens[3]).toEqual({ text: '.', tag: 'END' });
});

test("--keep tags reads the model's layer of CoNLL-U, and ends a span where it is given to end", () => {
  const input = row('1 She _ PRON _') + row('2 sleeps _ VERB NNS');
  const { stdout } = cli.run('tag --keep tags -m en-xpos --to slash', { input });
  expect(stdout).toBe('She/PRP sleeps/NNS\n');
  const names = cli.run('tag --keep tags -m en-ner --from slash', {
    input: 'We/O met/_ Barack/B-PER Obama/_\n',
  });
  expect(names.stdout).not.toContain('I-PER');
});

test('JSON has offsets, probabilities and the best paths', () => {
  const input = '🙂 It is late.\r\n\r\nShe sleeps.';
  const sentences = sentencesOf(cli.run('tag --marginals --k-best 3 --log-probability', { input }));
  expect(sentences).toHaveLength(2);
  for (const { tokens, kBest, logProbability } of sentences) {
    for (const { text, tag, p, start, end, marginals } of tokens) {
      expect([input.slice(start, end), marginals[tag]]).toEqual([text, p]);
      expect(Object.values<number>(marginals).reduce((a, b) => a + b)).toBeCloseTo(1, 4);
    }
    expect(kBest).toHaveLength(3);
    expect(kBest[0].tags).toEqual(tokens.map(({ tag }) => tag));
    expect(kBest[0].logProbability).toBeCloseTo(logProbability, 4);
  }
});

test("posterior decoding picks each token's most probable tag", () => {
  const input = 'Time flies like an arrow, fruit flies like bananas';
  const [{ tokens }] = sentencesOf(cli.run('tag --marginals --decode posterior', { input }));
  for (const { p, marginals } of tokens)
    expect(p).toBe(Math.max(...Object.values<number>(marginals)));
});

test('only the prose of Markdown and code is tagged', () => {
  const cwd = scratchFolder({
    'a.md': '# Go\n\n```\nlet x\n```\n',
    'b.py': 'x = 1  # It is late\n',
  });
  const words = (result) => result.stdout.replace(/\/\w+/g, '');
  expect(words(cli.run('tag .', { cwd }))).toBe('# file = a.md\nGo\n# file = b.py\nIt is late\n');
  expect(words(cli.run('tag --from html', { input: '<p>It <b>is</b></p>' }))).toBe('It is\n');
});

test.each([
  ['en-upos', row('1 She she PRON old _ 0 root', 'A=b')],
  ['en-xpos', row('1 She she X PRP _ 0 root', 'A=b')],
  ['en-ner', row('1 She she X old _ 0 root', 'A=b|NE=O')],
])('%s writes its own layer of CoNLL-U and keeps the rest', (model, expected) => {
  const rest = `${row('2 sleeps')}\n`;
  const input = `# note\n${row('1 She she X old _ 0 root', 'A=b')}${rest}`;
  expect(cli.run(`tag --model ${model}`, { input }).stdout).toContain(`# note\n${expected}`);
});

test('a model of lines tags a document', async () => {
  const cwd = scratchFolder();
  const faq = '<question>1. Why is it so?\n<question>\n<answer>    Because it is.\n';
  const { sentences } = read(Array(10).fill(faq).join('\f\n'));
  await saveModelFile(join(cwd, 'm'), trainModel(sentences, { unit: 'line' }));
  expect(cli.run('tag -m m', { cwd, input: faq.replace(/<\w+>/g, '') }).stdout).toBe(faq);
});

test.each([
  ['tag --marginals --to slash', 2, 'need --to json'],
  ['tag --k-best 0', 2, 'whole number'],
  ['tag --model nowhere', 1, 'no such model'],
])('%s exits with %i', (line, status, message) => {
  expect(cli.run(line, { input: 'Go' })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test.runIf(process.platform === 'linux')('text is tagged under a limit on addresses', () => {
  const input = 'Ada ran to Paris.';
  const line = ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, cli.path, 'tag'];
  const { status, stdout } = spawnSync('sh', line, { input, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, cli.run('tag', { input }).stdout]);
});

test('a second model fills a second layer', () => {
  const { stdout } = cli.run('tag -m en-upos -m en-xpos', { input: 'Dogs' });
  expect(stdout).toContain('1\tDogs\t_\tNOUN\tNNS');
});

test('scores on the training file come with a warning', () => {
  const cwd = scratchFolder({ 'a.pos': 'Dogs/NNS bark/VBP\n', 'b.pos': 'Cats/NNS bark/VBP\n' });
  cli.run('train a.pos --algorithm hmm --out a.marginalia', { cwd });
  const warns = (file) =>
    cli.run(`eval ${file} -m a.marginalia`, { cwd }).stderr.includes('trained on this text');
  expect(['a.pos', 'b.pos'].map(warns)).toEqual([true, false]);
});
