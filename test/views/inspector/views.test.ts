import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { loadModelFile } from '../../../src/files/models';
import { trainModel } from '../../../src/learning/train';
import { readWrittenHmm } from '../../../src/models/hmm/written';
import { contextOf, plainFeatures, topicOf } from '../../../src/views/feature-names';
import { explain } from '../../../src/views/inspector/explanation';
import { formatMarginals } from '../../../src/views/inspector/marginals-file';
import { finite, formatExp } from '../../../src/views/inspector/numbers';
import { surveyDocument } from '../../../src/views/inspector/overview';
import { sideBySide } from '../../../src/views/inspector/side-by-side';
import { trellisViewOf } from '../../../src/views/inspector/trellis-view';
import { analyse, tagSentence } from '../../../src/views/tagged-sentence';
import { tagged } from '../../support/toy-corpus';
import { layerOf, placed, tinyModel } from '../fixtures';

function example(name: string, pins?: (string | undefined)[]) {
  const file = `media/samples/hmm/${name}.hmm.json`;
  const layer = layerOf(readWrittenHmm(readFileSync(file, 'utf8'), file));
  const sentence = {
    ...placed(name.replaceAll('-', ' ')),
    pins: pins && new Map([[layer.id, pins]]),
  };
  const analysis = analyse(sentence, layer);
  const cells = (measure) =>
    trellisViewOf(sentence, layer, analysis, { cursor: 0, measure })
      .columns.slice(1)
      .map(({ nodes }) => nodes.map((node) => formatExp(node[measure], 6)).join(' '));
  return { cells, why: (index: number) => explain(sentence, layer, analysis, index) };
}

test('the worked examples show their exact numbers', () => {
  const [bears, deal] = [example('bears-fish'), example('deal-talks-fail')];
  expect(bears.cells('viterbi').at(-1)).toBe('0.000364');
  expect(bears.cells('forward').at(-1)).toBe('0.000425671');
  expect(bears.cells('marginal')).toEqual(['0.855271 0.144729', '0.144863 0.855137', '1']);
  expect(deal.cells('viterbi')).toEqual([
    '0.16 0.06',
    '0.0128 0.0288',
    '0.001152 0.002304',
    '0.002304',
  ]);
  expect(deal.cells('forward').at(-1)).toBe('0.00772');
  expect(example('deal-talks-fail', [undefined, undefined, 'N']).cells('marginal')).toEqual([
    '0.807339 0.192661',
    '0.256881 0.743119',
    '1',
    '1',
  ]);
});

test('a pinned tag is explained by what the model would have said', () => {
  const why = example('deal-talks-fail', [undefined, undefined, 'N']).why(2);
  expect(why).toMatchObject({
    isPinned: true,
    rival: { tag: 'V' },
    changes: [{ word: 'talks', tag: 'N' }],
  });
  expect(why.chosen.p).toBeCloseTo(0.225907, 5);
  expect(Math.exp(why.margin)).toBeCloseTo(0.001152 / 0.002304, 9);
});

test('a tiny probability keeps its digits', () => {
  expect(formatExp(Math.log(1.5) - 1000 * Math.LN10, 6)).toBe('1.5·10⁻¹⁰⁰⁰');
  expect(formatExp(Math.log(9.99e-8), 4)).toBe('1·10⁻⁷');
  expect(formatExp(finite(-Infinity), 4)).toBe('0');
});

test('saved marginals hold every tag, no hidden token and no formula', () => {
  const [layer, sentence] = [layerOf(tinyModel()), placed('=SUM(1,2) (code) "dog"', 10)];
  const analysis = analyse(sentence, layer);
  const [head, first, ...rest] = parse(formatMarginals(sentence, analysis, 'csv'), { bom: true });
  expect([head, first[0], rest.map(([word]) => word)]).toEqual([
    ['token', 'tag', 'DET', 'NOUN', 'VERB'],
    "'=SUM(1,2)",
    ['"dog"'],
  ]);
  expect(Number(first[3])).toBeCloseTo(analysis.marginals[1], 5);
  const { tokens } = JSON.parse(formatMarginals(sentence, analysis, 'json'));
  expect(tokens.map(({ start }) => start)).toEqual([10, 27]);
  expect(tokens[1].marginals.VERB).toBeCloseTo(analysis.marginals[8], 4);
});

test('models disagree by tag, by word class, or not at all where their tags are unrelated', () => {
  const marked = (line: string) => {
    const result = sideBySide(
      placed('the dog barks'),
      [layerOf(tinyModel()), layerOf(trainModel(tagged(line)))],
      0,
    );
    return [result.basis, result.rows.filter(({ differ }) => differ).map(({ text }) => text)];
  };
  expect(marked('the/DET dog/NOUN barks/NOUN')).toEqual(['tag', ['barks']]);
  expect(marked('the/DT dog/NN barks/NNS')).toEqual(['family', ['barks']]);
  expect(marked('the/a dog/b barks/c')).toEqual(['none', []]);
});

const sentencesOf = (sentences, layer) =>
  async function* (start: number, end: number) {
    for (const sentence of sentences.filter(({ offset }) => offset >= start && offset <= end))
      yield { sentence, tagging: tagSentence(sentence, layer) };
  };

async function allOf<Value>(values: AsyncIterable<Value>): Promise<Value[]> {
  const all: Value[] = [];
  for await (const value of values) all.push(value);
  return all;
}

test('with an encoder, the reasons are the words of the sentence', async () => {
  const layer = layerOf(await loadModelFile('en-upos-accurate'));
  const sentence = placed('The old dogs next door bark at every car that passes our house .');
  const { reasons, tokens } = explain(sentence, layer, analyse(sentence, layer), 5);
  const ofWords = reasons.filter(({ source }) => source?.startsWith('context'));
  expect(ofWords.map(({ label }) => label)).toContain('“bark” itself');
  expect(ofWords[0].topic).toBeUndefined();
  for (const { source, chosen, rival } of ofWords) {
    const { offset, word } = contextOf(source);
    expect(tokens[5 + offset]).toMatchObject({ text: word, pull: chosen - rival });
  }
});

test('the overview finds the least sure word, and reports after each sentence', async () => {
  const layer = layerOf(tinyModel());
  const sentences = [placed('the dog barks'), placed('the zebra (code) barks', 9000)];
  const from = sentencesOf(sentences, layer);
  const steps = await allOf(surveyDocument(from, 10_000));
  const shown = sentences.flatMap((each) =>
    [...tagSentence(each, layer).confidence].filter((_, i) => !each.tokens[i].hidden),
  );
  expect(steps).toHaveLength(3);
  expect(steps[2]).toMatchObject({ progress: 1, tokens: 6, isShort: false });
  expect(steps[2].leastSure[0].p).toBe(Math.min(...shown));
  expect(steps[2].parts.flatMap(({ tokens }, part) => (tokens ? part : []))).toEqual([0, 36]);
});

test('features are put in plain words', async () => {
  const own = plainFeatures(tinyModel());
  expect(own('lower[-1]=+ + suffix3=ing')).toBe('previous word is “+”, word ends in “ing”');
  expect(own('case=title + ending2=is')).toBe('word is capitalised, ends in “is”');
  expect(own('containsPipe[+1]=no')).toBe('next word does not contain pipe');
  expect(own('list:usage.2=x')).toBe('word is in the list usage.2 as x');
  expect(own('context[-12]=a + b=c')).toBe('“a + b=c”, 12 words before');
  expect(own('context[+1]=.')).toBe('“.”, just after');
  expect(own('emits fish')).toBe('emits fish');
  expect(topicOf('lower[-1]=the + lower=only', 'token')).toBe('The words before it');
  for (const name of ['en-upos', 'en-ner']) {
    const model = await loadModelFile(name);
    const evidence = model.evidence({ words: ['Dogs', 'love', 'Paris', 'too'] }, 2, []);
    const named = evidence.map(({ label }) => plainFeatures(model)(label)).join('\n');
    expect(named).toContain('WordNet');
    expect(named).not.toMatch(/the list|[=⟨]/);
  }
});
