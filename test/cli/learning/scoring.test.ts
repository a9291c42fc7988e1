import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { table } from '../../../src/cli/commands/learning/table';
import { saveModelFile } from '../../../src/files/models';
import { evaluateModel } from '../../../src/learning/evaluate';
import { trainModel } from '../../../src/learning/train';
import { scratchFolder } from '../../files/scratch';
import { tagged, toyEntities, toySentences } from '../../support/toy-corpus';
import { useCli } from '../cli';
import { CORPORA } from './corpora';

const cli = useCli();
const toyModel = trainModel(toySentences(120));

async function folderWith(model, files = {}) {
  const cwd = scratchFolder({ ...CORPORA, ...files });
  await saveModelFile(join(cwd, 'm'), model);
  return cwd;
}

describe('eval', () => {
  it("prints the engine's figures, as JSON and as tables", async () => {
    const cwd = await folderWith(toyModel);
    const { accuracy, tags, calibration } = evaluateModel(toyModel, toySentences(40, 2));
    const json = JSON.parse(cli.run('eval test.txt --model m --json', { cwd }).stdout);
    expect(json).toMatchObject({ accuracy, tags, calibration });
    const { stdout, stderr } = cli.run('eval test.txt --model m', { cwd });
    expect(stdout).toMatch(new RegExp(`^Accuracy +${(100 * accuracy).toFixed(2)} %`));
    expect(stdout).toMatch(/unseen words[^]*Calibration error[^]*Precision[^]*Mistaken for/);
    expect(stdout + stderr).not.toMatch(/Entity|warning/);
  });

  it('says how much of the text was trained on, whatever its file is called', async () => {
    const cwd = await folderWith(trainModel(tagged('a/D b/N', 'c/N')));
    const input = 'a/D b/N\nd/N e/N\n';
    const { stdout, stderr } = cli.run('eval --model m --from slash --json', { cwd, input });
    expect(JSON.parse(stdout).trainedOn).toEqual({ sentences: 1, share: 0.5 });
    expect(stderr).toContain('trained on 1 sentence of this text (50 % of its tokens)');
  });

  it('leads with entity F1 for spans', async () => {
    const cwd = await folderWith(trainModel(toyEntities(60)));
    expect(cli.run('eval names.txt --model m', { cwd }).stdout).toMatch(/^Entity F1[^]*\nLOC /);
  });

  it("reads the model's layer of CoNLL-U, from a file or a pipe, and warns of another", async () => {
    const cwd = await folderWith(toyModel);
    const fromFile = cli.run('eval both.conllu --model m', { cwd });
    expect(fromFile.stdout).toMatch(/^Accuracy +9/);
    expect(cli.run('eval --model m', { cwd, input: CORPORA['both.conllu'] }).stdout).toBe(
      fromFile.stdout,
    );
    const other = cli.run('eval both.conllu --model m --layer upos', { cwd });
    expect([other.status, other.stderr]).toEqual([0, expect.stringContaining('hardly overlap')]);
  });

  it.each(['', 'Nothing here has a tag.'])('refuses to score %j', async (input) => {
    const { status, stdout } = cli.run('eval --model m', {
      cwd: await folderWith(toyModel),
      input,
    });
    expect([status, stdout]).toEqual([1, '']);
  });
});

describe('compare', () => {
  it('lists every family', () => {
    const { stdout } = cli.run('compare train.txt --test test.txt', {
      cwd: scratchFolder(CORPORA),
    });
    for (const family of ['crf', 'hmm', 'memm', 'perceptron'])
      expect(stdout).toMatch(
        new RegExp(`\n${family}(, on the encoder)? +[89]\\d\\.\\d\\d % .* s .* kB\n`),
      );
  });

  it('names its test file, and says when that was trained on', () => {
    const cwd = scratchFolder({ ...CORPORA, 'copy.txt': CORPORA['train.txt'] });
    const { stdout, stderr } = cli.run('compare train.txt --test copy.txt', { cwd });
    expect(stdout).toMatch(/scored on the [\d,]+ of copy.txt/);
    expect(stderr).toContain('the models were trained on this text');
  });

  it('cross-validates, but not beside a test set', () => {
    const cwd = scratchFolder(CORPORA);
    const comparison = JSON.parse(cli.run('compare names.txt --folds 2 --json', { cwd }).stdout);
    expect(comparison).toMatchObject({ method: 'cross-validation', metric: 'entity F1' });
    expect(cli.run('compare train.txt --folds 2 --test test.txt', { cwd }).status).toBe(2);
  });
});

it('check points at a planted mistake', () => {
  const cwd = scratchFolder({ 'a.txt': `${CORPORA['train.txt']}the/D dog/N walked/D\n` });
  const [first] = cli.run('check a.txt --json', { cwd }).stdout.split('\n');
  expect(JSON.parse(first)).toEqual({
    ...{ file: 'a.txt', line: 121, column: 13, text: 'walked', tag: 'D', suggested: 'V' },
    ...{ p: expect.closeTo(0, 1), pSuggested: expect.any(Number) },
  });
  expect(cli.run('check a.txt', { cwd }).stdout).toMatch(
    /^a.txt:121:13: "walked" is tagged D, but is likely V \(\d+ %\)\n {4}the dog \[walked\]\n/,
  );
});

it.each([
  [120, 'perceptron', /Probabilities +calibrated: a perceptron has none of its own/],
  [120, 'hmm', /Algorithm +hmm[^]*120 sentences[^]*calibrated by a temperature[^]*On held-out/],
  [1, 'crf', /not calibrated/],
] as const)('info on %d sentences and %s', async (count, algorithm, expected) => {
  const cwd = await folderWith(trainModel(toySentences(count), { algorithm }));
  expect(cli.run('info m', { cwd }).stdout).toMatch(expected);
});

it('keeps control characters in words and tags off the terminal', async () => {
  const model = trainModel(tagged('a/\x1b[31mX b/\x9bY'), {}, { description: '\x1b[2J' });
  const cwd = await folderWith(model);
  for (const line of ['info m', 'info m --json', 'eval test.txt --model m']) {
    const { status, stdout, stderr } = cli.run(line, { cwd });
    expect(status).toBe(0);
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  }
});

it('aligns wide and combining characters by the cells that they take', () => {
  const rows = [
    ['名詞', '1'],
    ['e\u0301', '22'],
    ['abc', '3'],
  ];
  expect(table('lr', rows)).toBe('名詞   1\ne\u0301     22\nabc    3\n');
});
