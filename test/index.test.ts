import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../src/index';

const { evaluate, loadModel, readCorpus, train } = library;

it('exports what it has promised', () => {
  expect(Object.keys(library).sort()).toEqual(['evaluate', 'loadModel', 'readCorpus', 'train']);
});

it('tags text with a bundled model', async () => {
  const model = await loadModel('en-upos');
  const [first, second] = model.tag('🎉 Dogs don’t bark. They sleep.');
  expect(first.tokens.slice(1, 4)).toEqual([
    { text: 'Dogs', tag: 'NOUN', start: 3, end: 7 },
    { text: 'do', tag: 'AUX', start: 8, end: 10 },
    { text: 'n’t', tag: 'PART', start: 10, end: 13 },
  ]);
  expect(second.tokens.map(({ tag }) => tag)).toEqual(['PRON', 'VERB', 'PUNCT']);
  expect(model.tag(' \n')).toEqual([]);

  const [token] = model.tag('Time flies', { marginals: true })[0].tokens;
  expect(Object.keys(token.marginals)).toEqual(model.tags);
  expect(token.p).toBe(token.marginals[token.tag]);
  expect(Object.values(token.marginals).reduce((a, b) => a + b)).toBeCloseTo(1, 5);
});

it('reads, trains, saves, loads and evaluates', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'marginalia-'));
  writeFileSync(
    join(folder, 'corpus.txt'),
    'the/D dog/N barks/__proto__\nthe/D cat/N sleeps/__proto__\nthe/D owl hoots/__proto__\n',
  );
  const corpus = await readCorpus(join(folder, 'corpus.txt'));
  expect(corpus.problems.map(({ line }) => line)).toEqual([3]);
  await (await train(corpus, { algorithm: 'hmm' })).save(join(folder, 'tiny.marginalia'));
  const model = await loadModel(join(folder, 'tiny.marginalia'));
  expect(evaluate(model, corpus).accuracy).toBe(1);
  expect(Object.keys(model.tagWords(['barks'], { marginals: true })[0].marginals)).toEqual([
    'D',
    'N',
    '__proto__',
  ]);
});

it('rejects with the cause', async () => {
  await expect(loadModel('en-pos')).rejects.toThrow('the bundled models are en-upos');
  await expect(train([])).rejects.toThrow('no tagged sentences');
});
