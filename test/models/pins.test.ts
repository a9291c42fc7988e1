import { beforeAll, describe, expect, it } from 'vitest';
import { addGradient } from '../../scripts/models/pin-learner';
import { range, sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { loadModelFile } from '../../src/files/models';
import { masked } from '../../src/lattice/constraints';
import { chainOfRows, scorePath } from '../../src/lattice/lattice';
import { ENCODER_MODELS } from '../../src/models/bundled';
import { withSpansClosed } from '../../src/models/closed-spans';
import { decode, kBest, PIN_LABEL, solve, withPulls } from '../../src/models/decode';
import { blankPinHead } from '../../src/models/vectors/pin-head';

const models = {};
beforeAll(async () => {
  for (const name of ENCODER_MODELS) models[name] = await loadModelFile(name);
});

function pinned(text) {
  const parts = text.split(' ').map((part) => part.split('/'));
  return { input: { words: parts.map(([word]) => word) }, pins: parts.map(([, tag]) => tag) };
}

function tagOf(name, text, word, usePins = true) {
  const { input, pins } = pinned(text);
  const model = usePins ? withSpansClosed(models[name], pins) : models[name];
  return decode(model, input, usePins ? { pins } : {}).tags[input.words.indexOf(word)];
}

it.each([
  ['en-upos-accurate', 'They can/VERB fish .', 'fish', 'VERB', 'NOUN'],
  ['en-upos-accurate', 'We like to/ADP dance .', 'dance', 'VERB', 'NOUN'],
  ['en-upos-accurate', 'She went to/PART school .', 'school', 'NOUN', 'VERB'],
  ['en-upos-accurate', 'I know that/DET works .', 'works', 'VERB', 'NOUN'],
  ['en-upos-accurate', 'We like to dance/NOUN .', 'to', 'PART', 'ADP'],
  ['en-xpos-accurate', 'They can/VBP fish .', 'fish', 'VB', 'NN'],
  ['en-xpos-accurate', 'We like to/IN dance .', 'dance', 'VB', 'NN'],
  ['en-entities', 'We visited Paris/B-PER and Sydney .', 'Sydney', 'B-LOC', 'B-PER'],
])('%s: the pin in "%s" moves "%s" from %s to %s', (name, text, word, before, after) => {
  expect([tagOf(name, text, word, false), tagOf(name, text, word)]).toEqual([before, after]);
});

it.each([
  ['en-upos-accurate', 'See you tonight/ADV .', 'you', 'PRON'],
  ['en-upos-accurate', 'The dog/VERB barks .', 'The', 'DET'],
  ['en-upos-accurate', 'The old man/VERB the boats .', 'boats', 'NOUN'],
  ['en-entities', 'Paris/B-PER visited London .', 'London', 'B-LOC'],
])('%s: the pin in "%s" leaves "%s" alone', (name, text, word, tag) => {
  expect(tagOf(name, text, word)).toBe(tag);
});

it('changes next to nothing where a pin agrees with the model', () => {
  const model = models['en-upos-accurate'];
  const { input, pins } = pinned('They/PRON can fish ./PUNCT');
  const [free, held] = [undefined, pins].map(
    (each) => decode(model, input, { pins: each, marginals: true }).marginals,
  );
  held.forEach((p, at) => expect(p).toBeCloseTo(free[at], 2));
});

describe.each([
  ['en-upos-accurate', 'They can/VERB fish'],
  ['en-xpos-accurate', 'like to/IN dance'],
  ['en-entities', 'Paris/B-PER and Sydney'],
])('%s under the pin in "%s"', (name, text) => {
  it('has the marginals and the best path that enumeration gives', () => {
    const [model, { input, pins }] = [models[name], pinned(text)];
    const { tags, temperature } = model.info;
    const { lattice } = solve(model, input, pins);
    const choices = pins.map((pin) => (pin ? [tags.indexOf(pin)] : range(tags.length)));
    const paths = choices.reduce((all, own) => all.flatMap((p) => own.map((t) => [...p, t])), [[]]);
    const weights = paths.map((path) => Math.exp(scorePath(lattice, path) / temperature));
    const [total, expected] = [sum(weights), new Float64Array(pins.length * tags.length)];
    paths.forEach((path, at) =>
      path.forEach((tag, word) => (expected[word * tags.length + tag] += weights[at] / total)),
    );
    const { path, marginals } = decode(model, input, { pins, marginals: true });
    marginals.forEach((p, at) => expect(p).toBeCloseTo(expected[at], 4));
    expect([...path]).toEqual(paths[weights.indexOf(Math.max(...weights))]);
    expect(kBest(model, input, 1, pins)[0].path).toEqual(path);
  });

  it('names the pin among evidence that adds up to the scores', () => {
    const { input, pins } = pinned(text);
    const model = withPulls(models[name], pins);
    const evidence = model.evidence(input, 2, []);
    expect(evidence.map(({ label }) => label)).toContain(PIN_LABEL);
    const { emissions, tagCount } = model.lattice(input);
    for (const tag of range(tagCount))
      expect(sum(evidence.map(({ scores }) => scores[tag]))).toBeCloseTo(
        emissions[2 * tagCount + tag],
        3,
      );
  });
});

it('learns a pin head by the gradient that finite differences give', () => {
  const random = new Random(1);
  const noise = (length) => Float32Array.from({ length }, () => 2 * random.fraction() - 1);
  const head = blankPinHead(3, 4);
  Object.assign(head, { hidden: noise(head.hidden.length), output: noise(head.output.length) });
  head.output = head.output.map((weight) => weight / 10);
  const [scores, transitions] = [noise(12), chainOfRows(noise(15), 3)];
  const lattice = masked({ length: 4, tagCount: 3, emissions: scores, transitions }, [
    undefined,
    [2],
  ]);
  const words = ['a', 'b', 'and', 'c'];
  const lesson = {
    words,
    scores,
    lattice,
    pins: [-1, 2, -1, -1],
    gold: [0, 2, -1, 1],
    weight: 1.5,
  };
  const gradient = blankPinHead(3, 4);
  addGradient(head, lesson, 1.2, gradient);
  for (const layer of ['hidden', 'output']) {
    expect(gradient[layer].some(Boolean)).toBe(true);
    head[layer].forEach((weight, at) => {
      const lossAt = (by) =>
        addGradient(
          { ...head, [layer]: head[layer].with(at, weight + by) },
          lesson,
          1.2,
          blankPinHead(3, 4),
        );
      expect(gradient[layer][at]).toBeCloseTo((lossAt(0.005) - lossAt(-0.005)) / 0.01, 2);
    });
  }
});
