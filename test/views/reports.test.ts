import { expect, test } from 'vitest';
import { heatMapOf, likelyTags } from '../../src/views/heat-map';
import { commandLink, escapeMarkdown, hoverMarkdown } from '../../src/views/hover-markdown';
import { formatPercent } from '../../src/views/percent';
import { analyse, tagSentence } from '../../src/views/tagged-sentence';
import { reportToken } from '../../src/views/token-report';
import { layerOf, placed, tinyModel } from './fixtures';

const layer = layerOf(tinyModel());
const { model } = layer;

test('a report ranks tags, and knows new words', () => {
  const analysis = analyse(placed('the fox barks'), layer);
  const report = reportToken(analysis, layer, 1, 'fox');
  expect(report.candidates[0]).toMatchObject({ tag: 'NOUN', name: 'noun', chosen: true });
  expect(report).toMatchObject({ isNew: true, explanation: undefined });
  expect(reportToken(analysis, layer, 2, 'barks').isNew).toBe(false);
});

test('explains a best path that is not the best marginal', () => {
  const [first, second] = model.info.tags;
  const analysis = { model, path: Int32Array.of(1), marginals: Float32Array.of(0.6, 0.4, 0) };
  const markdown = hoverMarkdown('dog', layer, reportToken(analysis, layer, 0, 'dog'));
  expect(markdown).toContain(`${first} is likeliest summed over all readings`);
  expect(markdown).toContain(`**${second}**`);
  expect(markdown).toContain('60\\.0\\%');
});

test('a hover’s probabilities add up', () => {
  const info = { ...model.info, tags: ['A', 'B', 'C', 'D', 'E'] };
  const percentsOf = (...marginals) => {
    const analysis = { model: { ...model, info }, path: Int32Array.of(0), marginals };
    const markdown = hoverMarkdown('dog', layer, reportToken(analysis, layer, 0, 'dog'));
    return markdown.replaceAll('\\', '').match(/[\d.]+%( for tags not listed)?/g);
  };
  expect(percentsOf(0.4, 0.3, 0.14, 0.1, 0.06)).toEqual([
    '16.0% for tags not listed',
    '40.0%',
    '30.0%',
    '14.0%',
  ]);
  expect(percentsOf(0.9, 0.1, 0, 0, 0)).toEqual(['90.0%', '10.0%']);
});

test('words stay text in Markdown', () => {
  expect(escapeMarkdown('[a](command:x) <b>|*\n$(zap)')).toBe(
    String.raw`\[a\]\(command\:x\) \<b\>\|\* \$\(zap\)`,
  );
  expect(commandLink('Go', { command: 'a.b', args: [')'] })).toBe(
    '[Go](command:a.b?%5B%22%29%22%5D)',
  );
});

test('a probability never rounds to certainty', () => {
  expect([0, 1e-5, 0.4567, 0.99999, 1].map(formatPercent)).toEqual([
    '0%',
    '<0.1%',
    '45.7%',
    '>99.9%',
    '100%',
  ]);
});

test('pins hold with a model, for tags that it lacks, and without a model', () => {
  const sentence = {
    ...placed('the dog barks'),
    pins: new Map([['test', [undefined, 'VERB', 'NEW']]]),
  };
  const { tags, confidence } = tagSentence(sentence, layer);
  expect(tags.slice(1)).toEqual(['VERB', 'NEW']);
  expect(confidence[1]).toBeCloseTo(1);
  expect(tagSentence(sentence, { ...layer, model: undefined }).tags).toEqual([
    undefined,
    'VERB',
    'NEW',
  ]);
});

test('a heat map leaves out hidden tokens, and pages a long sentence', () => {
  const mapOf = (text, cursor) =>
    heatMapOf(placed(text), layer, analyse(placed(text), layer), cursor);
  const map = mapOf('the (dog) barks', 0);
  expect(map.rows.map(({ index, best }) => [index, map.tags[best].tag])).toEqual([
    [0, 'DET'],
    [2, 'VERB'],
  ]);
  for (const { marginals } of map.rows) expect(marginals.reduce((a, b) => a + b)).toBeCloseTo(1, 4);
  const long = mapOf('the dog barks '.repeat(100), 250);
  expect([long.rows[0].index, long.rows.length, long.tokenCount]).toEqual([200, 100, 300]);
});

test('unlikely tags fold away, but never those of the best path', () => {
  const rows = [{ best: 2, marginals: [0.99, 0.005, 0.005] }];
  expect(likelyTags({ tags: [{}, {}, {}], rows })).toEqual([0, 2]);
});
