import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parseCorpus } from '../../../src/corpus/read';
import { loadModelFile } from '../../../src/files/models';
import { trainModel } from '../../../src/learning/train';
import { scratchFolder } from '../../files/scratch';
import { clinical, NOTES } from '../../support/clinic';
import { toyEntities } from '../../support/toy-corpus';
import { useCli } from '../cli';
import { CORPORA } from './corpora';

const cli = useCli();
const infoOf = async (cwd, name) => (await loadModelFile(join(cwd, name))).info;

it('trains a model that tags, and reports on standard error only', () => {
  const cwd = scratchFolder(CORPORA);
  const { status, stdout, stderr } = cli.run('train train.txt --out new/m.marginalia', { cwd });
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(
    /On held-out data:\nAccuracy +\d+\.\d\d %[^]*Saved new\/m.marginalia: crf, 4 tags/,
  );
  const tagged = cli.run('tag --model new/m.marginalia', { cwd, input: 'the dog walked' });
  expect(tagged.stdout).toBe('the/D dog/N walked/V\n');
});

it('takes a training file, with flags over it', async () => {
  const plan = JSON.stringify({
    files: ['../both.conllu'],
    layer: 'xpos',
    algorithm: 'memm',
    order: 2,
  });
  const cwd = scratchFolder({ ...CORPORA, 'models/toy.train.json': plan });
  const line =
    'train models/toy.train.json --order 1 --set l2=.5 --set features=bias,lower --dev both.conllu --learning-curve';
  expect(cli.run(line, { cwd }).status).toBe(0);
  expect(await infoOf(cwd, 'models/toy.marginalia')).toMatchObject({
    tags: ['A', 'D', 'N', 'V'],
    options: { algorithm: 'memm', order: 1, l2: 0.5, features: ['bias', 'lower'] },
    report: { heldOut: { sentences: 60 }, learningCurve: { length: 5 } },
  });
});

it("goes on from a base model in that model's layer", async () => {
  const cwd = scratchFolder(CORPORA);
  cli.run('train --out base', { cwd, input: CORPORA['train.txt'] });
  expect(cli.run('train both.conllu --base base --out next', { cwd }).status).toBe(0);
  expect((await infoOf(cwd, 'next')).tags).toEqual(['A', 'D', 'N', 'V']);
});

it('learns corrections as the editor does, and says which it could not', async () => {
  const text = 'I/_ met/_ pineapple/B-PER ./_\nAsk/_ Paris/B-ORG\nAsk/_ Paris/O\n';
  const cwd = scratchFolder({ 'fixes.txt': text });
  const { stderr } = cli.run('train fixes.txt --from slash --base en-entities --out m', { cwd });
  expect(stderr).toContain('did not learn 1 given tag:\nfixes.txt:2:');
  expect(stderr).toContain('"Paris" is given as B-ORG, and the model says O');
  const base = await loadModelFile('en-entities');
  const { sentences } = parseCorpus(text, { file: 'fixes.txt', format: 'slash' });
  const inEditor = trainModel(sentences, {}, { base, keepsTerms: true, tags: base.info.tags });
  expect((await loadModelFile(join(cwd, 'm'))).parameters).toEqual(inEditor.parameters);
});

it('learns without tags, from a dictionary or by inducing them', async () => {
  const cwd = scratchFolder(CORPORA);
  const line = 'train train.txt --algorithm em --epochs 2';
  expect(cli.run(`${line} --dictionary test.txt --out named`, { cwd }).status).toBe(0);
  expect((await infoOf(cwd, 'named')).tags).toEqual(['A', 'D', 'N', 'V']);
  cli.run(`${line} --set states=3 --out induced`, { cwd });
  const { stdout, stderr } = cli.run('eval test.txt --model induced', { cwd });
  expect(stdout).toMatch(/^Many-to-one accuracy +\d+/);
  expect(stderr).not.toContain('warning');
});

it.each([
  ['train.txt --out m --dictionary test.txt', 2, '"dictionary" does not apply to crf'],
  ['train.txt --out m --order 2', 2, '"order" does not apply to crf'],
  ['train.txt --out m --algorithm hmm --base en-upos', 2, '"base" does not apply to hmm'],
  ['train.txt --out m --set speed=11', 2, '"speed"'],
  ['train.txt --out m --set l2=much', 2, '"l2"'],
  ['train.txt', 2, '--out'],
  ['prose.txt --out m', 1, 'prose.txt: no token has a tag'],
  ['train.txt --out test.txt', 1, '--force'],
  ['train.txt --out test.txt/m', 1, 'cannot write'],
])('refuses train %s before it trains', (line, code, message) => {
  const cwd = scratchFolder({ ...CORPORA, 'prose.txt': 'Just some words.' });
  const before = readdirSync(cwd);
  const { status, stderr } = cli.run(`train ${line}`, { cwd });
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/%|\n +at /);
  expect(readdirSync(cwd)).toEqual(before);
  expect(readFileSync(join(cwd, 'test.txt'), 'utf8')).toBe(CORPORA['test.txt']);
});

it('replaces a model unasked, and another file with --force', async () => {
  const cwd = scratchFolder(CORPORA);
  writeFileSync(join(cwd, 'm'), 'notes');
  expect(cli.run('train train.txt --out m --force --quiet', { cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  cli.run('train train.txt --out m --algorithm hmm', { cwd });
  expect((await infoOf(cwd, 'm')).algorithm).toBe('hmm');
});

it.each(['SIGKILL', 'SIGINT'] as const)('leaves the old model whole on %s', async (signal) => {
  const cwd = scratchFolder(CORPORA);
  cli.run('train test.txt --out m --algorithm hmm', { cwd });
  const [old, files] = [readFileSync(join(cwd, 'm')), readdirSync(cwd)];
  const child = cli.start('train train.txt --out m --epochs 100000', cwd);
  child.stderr.on('data', (text) => String(text).includes('%') && child.kill(signal));
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(readFileSync(join(cwd, 'm')).equals(old)).toBe(true);
  expect(readdirSync(cwd)).toEqual(files);
});

describe('with an encoder', () => {
  const slashed = (sentences) =>
    sentences
      .map(({ tokens }) => tokens.map(({ text, tag }) => `${text}/${tag}`).join(' '))
      .join('\n');
  const input = slashed(clinical(...NOTES));

  it('uses the bundled one unasked, and gives no score for a handful of entities', () => {
    const cwd = scratchFolder({});
    const { stderr } = cli.run('train --from slash --out notes.marginalia', { cwd, input });
    expect(stderr).toContain('It reads the encoder en-minilm-1.');
    expect(stderr).toContain('Too few sentences for a score.');
    const { stdout } = cli.run('tag --model notes.marginalia', {
      cwd,
      input: 'Doctors blame malaria.',
    });
    expect(stdout).toContain('malaria/B-DISEASE');
  });

  it('gives a range for a small corpus of entities, and no encoder with none', () => {
    const cwd = scratchFolder({});
    const line = 'train --from slash --out plain.marginalia --encoder none';
    const { stderr } = cli.run(line, { cwd, input: slashed(toyEntities(40)) });
    expect(stderr).toMatch(
      /Entity F1 about \d+ to \d+ %. By cross-validation on 80 entities in 40 /,
    );
    expect(cli.run('info plain.marginalia', { cwd }).stdout).toContain(
      /Entity F1.*/.exec(stderr)[0],
    );
    expect(
      JSON.parse(cli.run('info plain.marginalia --json', { cwd }).stdout).encoder,
    ).toBeUndefined();
  });

  it.each([
    ['train --out x --algorithm hmm --encoder en-minilm-1', 2, '"encoder" does not apply to hmm'],
    ['train --out x --base en-ner --encoder en-minilm-1', 2, 'the base model decides'],
    ['train --from slash --out x --encoder ./nowhere', 1, 'no such folder'],
    ['tag --encoder en-minilm-1', 2, 'en-upos reads no encoder'],
  ])('refuses %s', (line, code, cause) => {
    const cwd = scratchFolder({});
    expect(cli.run(line, { cwd, input })).toMatchObject({
      status: code,
      stderr: expect.stringContaining(cause),
    });
  });
});
