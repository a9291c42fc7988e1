import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseCorpus } from '../src/corpus/read';
import { spansOf } from '../src/document/iob';
import { loadModelFile } from '../src/files/models';
import * as library from '../src/index';
import { kBest } from '../src/models/decode';
import { parsedTreebank } from './support/treebanks';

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

it('gives entities with the probability of the whole span', async () => {
  const [model, text] = [await loadModel('en-ner'), '🎉 They met at Bank Street Jordan today.'];
  const engine = await loadModelFile('en-ner');
  const { tokens } = model.tag(text)[0];
  const paths = kBest(engine, { words: tokens.map((token) => token.text) }, 3000);
  const entities = model.entities(text);
  expect(entities.length).toBeGreaterThan(0);
  for (const { text: words, label, start, end, p } of entities) {
    const isIt = (span) =>
      span.type === label && tokens[span.start].start === start && tokens[span.end - 1].end === end;
    const having = paths.filter(({ tags }) => spansOf(tags).some(isIt));
    expect(words).toBe(text.slice(start, end));
    expect(p).toBeCloseTo(
      having.reduce((total, path) => total + Math.exp(path.logProbability), 0),
      2,
    );
  }
  expect(model.entities(text, { minP: 1 })).toEqual([]);
});

it('gives trees, roles and matches', async () => {
  const [model, text] = [await loadModel('en-roles'), 'Cats chased mice.'];
  expect(model.trees(text)[0].tokens[2]).toMatchObject({
    text: 'mice',
    lemma: 'mouse',
    head: 2,
    deprel: 'obj',
  });
  expect(model.roles(text)).toMatchObject([
    {
      text: 'chased',
      roleset: 'chase.01',
      arguments: [
        { role: 'ARG0', text: 'Cats' },
        { role: 'ARG1', text: 'mice', start: 12 },
      ],
    },
  ]);
  expect(await model.find('[lemma="chase"] []', text)).toEqual([
    { text: 'chased mice', start: 5, end: 16 },
  ]);
  expect(() => model.entities(text)).toThrow('needs a model of spans');
});

it('refuses an unknown option', async () => {
  const model = await loadModel();
  expect(() => model.tag('Hi', { marginal: true })).toThrow('has no option "marginal"');
  await expect(loadModel('en-upos', { encodr: 'x' })).rejects.toMatchObject({ name: 'UsageError' });
  await expect(readCorpus('x', { formats: 'conll' })).rejects.toThrow('no option "formats"');
  await expect(
    train(
      [
        {
          tokens: [
            { text: 'a', tag: 'X' },
            { text: 'b', tag: 'Y' },
          ],
        },
      ],
      { epoch: 3 },
    ),
  ).rejects.toMatchObject({
    name: 'UsageError',
  });
});

it('streams texts in their order, through workers too, and answers before the source ends', async () => {
  const model = await loadModel();
  const texts = Array.from({ length: 40 }, (_, at) =>
    `Dogs don’t bark ${at} times. `.repeat(at * 40),
  );
  let count = 0;
  for await (const sentences of model.tagAll(texts))
    expect(JSON.stringify(sentences) === JSON.stringify(model.tag(texts[count++]))).toBe(true);
  expect(count).toBe(texts.length);
  async function* endless() {
    yield 'Hello.';
    await new Promise(() => undefined);
  }
  for await (const [first] of model.tagAll(endless())) {
    expect(first.tokens[0].text).toBe('Hello');
    break;
  }
});

it('trains with progress, and can be cancelled', async () => {
  const { sentences } = parseCorpus(parsedTreebank(2000), { file: 'a' });
  const stopping = new AbortController();
  const training = train(sentences, {
    layer: 'all',
    signal: stopping.signal,
    onProgress: () => stopping.abort(),
  });
  await expect(training).rejects.toMatchObject({ name: 'AbortError' });
  const fractions = [];
  await train(sentences.slice(0, 20), { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions.at(-1)).toBe(1);
});
