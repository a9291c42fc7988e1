// The inspector's numbers against enumeration and the engine, for every kind of model.
import { describe, expect, test } from 'vitest';
import { sum } from '../../../src/base/numbers';
import { trainModel } from '../../../src/learning/train';
import { kBest, solve } from '../../../src/models/decode';
import { explain } from '../../../src/views/inspector/explanation';
import { isInfinite } from '../../../src/views/inspector/numbers';
import { trellisViewOf } from '../../../src/views/inspector/trellis-view';
import { transitionsOf } from '../../../src/views/report/transitions';
import { analyse } from '../../../src/views/tagged-sentence';
import { enumerate } from '../../support/enumeration';
import { tagged, toyEntities, toySentences } from '../../support/toy-corpus';
import { layerOf, placed } from '../fixtures';

const WORDS = 'that light saw fish';
const NAMES = 'Jordan Lee saw Bay';
const KINDS = [
  [{ algorithm: 'crf' }, WORDS],
  [{ algorithm: 'crf', tagParts: 'positional', exact: true }, WORDS],
  [{ algorithm: 'perceptron' }, WORDS],
  [{ algorithm: 'hmm', order: 1 }, WORDS],
  [{ algorithm: 'hmm', order: 2, exact: true }, WORDS],
  [{ algorithm: 'memm', order: 0, exact: true }, WORDS],
  [{ algorithm: 'memm', order: 2, exact: true }, WORDS],
  [{ algorithm: 'memm', decoding: 'greedy-backward', exact: true }, WORDS],
  [{ algorithm: 'em', states: 3 }, WORDS],
  [{ algorithm: 'bayesian', states: 3, epochs: 5, exact: true }, WORDS],
  [{ algorithm: 'contrastive', states: 3, epochs: 1 }, WORDS],
  [{ algorithm: 'crf', unit: 'line' }, WORDS],
  [{ algorithm: 'hmm', unit: 'line', emits: 'words' }, WORDS],
  [{ algorithm: 'crf' }, NAMES],
  [{ algorithm: 'memm', exact: true }, NAMES],
] as const;

const logSum = (logs: number[]) => Math.log(sum(logs.map(Math.exp)));
const survivesPosting = (data: unknown) => expect(JSON.stringify(data)).not.toContain('null');

describe.each(KINDS)('%j on "%s"', (options, text) => {
  const model = trainModel(text === NAMES ? toyEntities(60) : toySentences(60), options);
  const { tags, temperature } = model.info;
  const [layer, input] = [layerOf(model), { words: text.split(' ') }];
  const pinned = [undefined, undefined, undefined, tags.at(-1)];

  test.each([[undefined], [pinned]])('the trellis with pins %j', (pins) => {
    const sentence = { ...placed(text), pins: pins && new Map([[layer.id, pins]]) };
    const analysis = analyse(sentence, layer);
    const { paths, logZ } = enumerate(solve(model, input, pins).lattice, { temperature });
    for (const measure of ['forward', 'backward', 'viterbi'] as const) {
      const view = trellisViewOf(sentence, layer, analysis, { cursor: 0, measure });
      survivesPosting(view);
      expect(view.logZ).toBeCloseTo(logZ, 4);
      paths
        .slice(0, 5)
        .forEach(({ score }, rank) =>
          expect(view.paths[rank].p).toBeCloseTo(Math.exp(score - logZ), 4),
        );
      expect(view.columns.at(-1).nodes[0].viterbi).toBeCloseTo(paths[0].score, 4);
      for (const node of view.columns.flatMap(({ nodes }) => nodes)) {
        const { terms, rest } = node.working;
        if (terms.length === 0 || isInfinite(node[measure])) continue;
        const totals = [
          ...terms.map((term) => term.neighbour + term.transition + (term.emission ?? 0)),
          rest?.total ?? -Infinity,
        ];
        expect(measure === 'viterbi' ? Math.max(...totals) : logSum(totals)).toBeCloseTo(
          node[measure],
          4,
        );
      }
    }
  });

  test('nodes and edges carry the share of the paths that take them', () => {
    const sentence = placed(text);
    const view = trellisViewOf(sentence, layer, analyse(sentence, layer), {
      cursor: 0,
      measure: 'marginal',
    });
    const { paths, logZ } = enumerate(solve(model, input).lattice, { temperature });
    const takes = (path: number[], column: number, node: number) =>
      view.columns[column].nodes[node].label
        .split(' ')
        .reverse()
        .every((tag, back) => {
          const { index } = view.columns[column - back];
          return index === undefined || tags[path[index]] === tag;
        });
    const share = (holds) =>
      sum(paths.filter(({ path }) => holds(path)).map(({ score }) => Math.exp(score - logZ)));
    view.columns.forEach(({ nodes, edges }, column) => {
      nodes.forEach(({ marginal }, node) =>
        expect(Math.exp(marginal)).toBeCloseTo(
          share((path) => takes(path, column, node)),
          4,
        ),
      );
      for (const { from, to, p } of edges)
        expect(p).toBeCloseTo(
          share((path) => takes(path, column - 1, from) && takes(path, column, to)),
          4,
        );
    });
  });

  test('the reasons sum to the lead over the best rival path', () => {
    const sentence = placed(text);
    const analysis = analyse(sentence, layer);
    const { paths } = enumerate(solve(model, input).lattice);
    const scored = (wanted: ArrayLike<number>) =>
      paths.find(({ path }) => path.every((tag, at) => tag === wanted[at]));
    // A greedy model's paths need not be the best ones.
    const isGreedy = 'decoding' in options;
    const shown = isGreedy ? scored(analysis.path) : paths[0];
    for (const index of input.words.keys()) {
      for (const [tag, name] of tags.entries()) {
        if (tag === analysis.path[index]) continue;
        const explanation = explain(sentence, layer, analysis, index, name);
        survivesPosting(explanation);
        const pins = input.words.map((_, at) => (at === index ? name : undefined));
        const rival = isGreedy
          ? scored(solve(model, input, pins).path)
          : paths.find(({ path }) => path[index] === tag);
        if (rival) expect(explanation.margin).toBeCloseTo(shown.score - rival.score, 2);
        else expect(isInfinite(explanation.margin)).toBe(true);
      }
    }
  });

  test('its transitions can be listed', () => {
    const { measure, next } = transitionsOf(model);
    survivesPosting(next);
    expect(next.flat().length > 0).toBe(!('order' in options && options.order === 0));
    if (measure === 'probability')
      for (const row of next) expect(sum(row.map(({ value }) => value))).toBeLessThan(1.0001);
  });
});

test('with many tags and tokens, the trellis draws a few states and still sums over all', () => {
  const words = Array.from({ length: 150 }, (_, i) => `w${i % 100}`);
  const line = words.map((word, i) => `${word}/T${i % 100}`).join(' ');
  const layer = layerOf(trainModel(tagged(line, line, line)));
  const sentence = placed(words.join(' '));
  const view = trellisViewOf(sentence, layer, analyse(sentence, layer), {
    cursor: 120,
    measure: 'forward',
  });
  expect(view).toMatchObject({ isPruned: false, isCut: true });
  expect(view.columns.map(({ index }) => index)).toEqual([
    ...[...words.keys()].slice(100),
    undefined,
  ]);
  const [best] = kBest(layer.model, { words }, 1);
  expect(view.paths[0].p).toBeCloseTo(Math.exp(best.logProbability), 6);
  const { marginals } = analyse(sentence, layer);
  for (const { index, nodes } of view.columns.slice(0, -1)) {
    for (const { label, marginal, forward, working } of nodes) {
      expect(Math.exp(marginal)).toBeCloseTo(
        marginals[100 * index + layer.model.info.tags.indexOf(label)],
        4,
      );
      expect(working.terms.length + working.rest.count).toBe(100);
      const totals = [...working.terms, working.rest].map(({ total }) => total - forward);
      expect(logSum(totals)).toBeCloseTo(0, 6);
    }
  }
});
