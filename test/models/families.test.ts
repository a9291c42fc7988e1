import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { decode, kBest, logProbabilities } from '../../src/models/decode';
import { readModel, writeModel } from '../../src/models/file';
import { tagText } from '../../src/models/tag';
import { enumerate, largestGap, scoreOf } from '../support/enumeration';
import { TOY_WORDS, toyEntities, toySentences } from '../support/toy-corpus';

const exact = true;
const SUPERVISED = [
  { algorithm: 'crf' },
  { algorithm: 'crf', optimizer: 'lbfgs' },
  { algorithm: 'crf', optimizer: 'lbfgs', l1: 0.1 },
  { algorithm: 'perceptron' },
  { algorithm: 'perceptron', margin: 1 },
  { algorithm: 'hmm', order: 1 },
  { algorithm: 'hmm', order: 2, exact },
  { algorithm: 'hmm', order: 2, exact, smoothing: 'additive', rareWords: 'classes' },
  { algorithm: 'hmm', order: 2, exact, interpolationWeights: [0.1, 0.3, 0.6] },
  { algorithm: 'memm', order: 0, exact },
  { algorithm: 'memm', order: 1, exact, features: ['ratnaparkhi'] },
  { algorithm: 'memm', order: 2, exact, optimizer: 'lbfgs' },
  { algorithm: 'memm', order: 2, exact, decoding: 'greedy' },
  { algorithm: 'memm', order: 2, exact, decoding: 'greedy-backward' },
];
const UNSUPERVISED = [
  { algorithm: 'em' },
  { algorithm: 'bayesian', order: 1 },
  { algorithm: 'bayesian', order: 2 },
  { algorithm: 'contrastive' },
];

const isLegal = (tags) =>
  tags.every((tag, i) => !tag.startsWith('I-') || tags[i - 1]?.slice(2) === tag.slice(2));
const sentences = fc.array(fc.constantFrom(...TOY_WORDS, 'in', 'Unseen', 'running', '42'), {
  minLength: 1,
  maxLength: 4,
});
const pinChoices = fc.array(fc.option(fc.nat(), { nil: undefined, freq: 2 }), { maxLength: 4 });

describe.each([
  ['tags', toySentences],
  ['spans', toyEntities],
])('on %s', (_name, generate) => {
  describe.each(
    [...SUPERVISED, ...UNSUPERVISED].map((options) => [JSON.stringify(options), options]),
  )('%s', (_label, options) => {
    const context = UNSUPERVISED.includes(options) ? { untagged: generate(60, 5) } : {};
    const train = () => trainModel(generate(120), options, context);
    let model;
    beforeAll(() => void (model = train()));
    const namesOf = (path) => Array.from(path, (tag) => model.info.tags[tag]);

    it('decodes as enumeration does, with and without pins', () => {
      const { tags, temperature } = model.info;
      const property = fc.property(sentences, pinChoices, (words, choices) => {
        const lattice = model.lattice({ words });
        const pins = choices.slice(0, words.length).map((choice) => tags[choice % tags.length]);
        const allowed = (path) =>
          isLegal(namesOf(path)) &&
          pins.every((pin, i) => pin === undefined || pin === tags[path[i]]);
        const truth = enumerate(lattice, { temperature, allowed });
        const found = decode(model, { words }, { pins, marginals: true });
        pins.forEach((pin, i) => expect(found.tags[i]).toBe(pin ?? found.tags[i]));
        if (truth.paths.length === 0) return;

        expect(isLegal(found.tags)).toBe(true);
        expect(largestGap(found.marginals, truth.marginals)).toBeLessThan(1e-4);
        if (!options.decoding)
          expect(scoreOf(lattice, [...found.path]) / temperature).toBeCloseTo(
            truth.paths[0].score,
            3,
          );
        const ranked = kBest(model, { words }, 3, pins).map(({ logProbability }) => logProbability);
        expect(
          largestGap(
            ranked,
            truth.paths.slice(0, 3).map(({ score }) => score - truth.logZ),
          ),
        ).toBeLessThan(1e-3);

        const gain = (path) =>
          path.reduce((total, tag, i) => total + truth.marginals[i * tags.length + tag], 0);
        const posterior = decode(model, { words }, { pins, decoding: 'posterior' });
        expect(isLegal(posterior.tags)).toBe(true);
        expect(gain([...posterior.path])).toBeGreaterThan(
          Math.max(...truth.paths.map(({ path }) => gain(path))) - 1e-3,
        );
      });
      fc.assert(property, { numRuns: 40 });
    });

    it('gives the log-probability of its tags, and of the words if it models them', () => {
      const words = ['Ana', 'saw', 'the', 'light'];
      const lattice = model.lattice({ words });
      const truth = enumerate(lattice, {
        temperature: model.info.temperature,
        allowed: (path) => isLegal(namesOf(path)),
      });
      const found = logProbabilities(model, { words }, truth.paths[0].path);
      expect(found.tags).toBeCloseTo(truth.paths[0].score - truth.logZ, 3);
      if (model.normalisation === 'joint')
        expect(found.words).toBeCloseTo(enumerate(lattice).logZ, 3);
      else expect(found.words).toBeUndefined();
      if (model.normalisation === 'local') expect(enumerate(lattice).logZ).toBeCloseTo(0, 5);
    });

    it('explains its scores in full', () => {
      const input = { words: ['the', 'Unseen', 'fish', 'saw'] };
      const { path } = decode(model, input);
      const { emissions, tagCount, transitions } = model.lattice(input);
      const totals = model.info.tags.map((_, tag) =>
        model.evidence(input, 1, path).reduce((sum, { scores }) => sum + scores[tag], 0),
      );
      const history = transitions.reversed ? [path[3], path[2]] : [-1, path[0]];
      const scores =
        model.normalisation === 'local'
          ? transitions.next(1, ...history)
          : emissions.subarray(tagCount, 2 * tagCount);
      totals.forEach((total, tag) =>
        expect(total - totals[path[1]]).toBeCloseTo(scores[tag] - scores[path[1]], 3),
      );
    });

    it('learns', () =>
      expect(evaluateModel(model, generate(200, 2)).accuracy).toBeGreaterThan(0.8));

    it('is the same when trained again, and when saved and reloaded', async () => {
      const bytes = await writeModel(model);
      expect(Buffer.compare(bytes, await writeModel(train()))).toBe(0);
      const reloaded = await readModel(bytes, 'toy.marginalia');
      const text = 'The old fish saw Omar in Lima. Zoë walked 42 miles.';
      expect(tagText(reloaded, text, { probabilities: 'all' })).toEqual(
        tagText(model, text, { probabilities: 'all' }),
      );
      expect(tagText(reloaded, text)).toEqual(tagText(model, text, { decoding: 'viterbi' }));
    });

    it('tags composed and decomposed accents alike', () => {
      const marginalsOf = (form) =>
        decode(model, { words: ['Zoë'.normalize(form), 'saw'] }, { marginals: true }).marginals;
      expect(marginalsOf('NFD')).toEqual(marginalsOf('NFC'));
    });
  });
});

it.each(['hmm', 'memm'])('prunes a second-order %s without changing much', (algorithm) => {
  const [pruned, full] = [false, true].map((exact) =>
    trainModel(toySentences(200), { algorithm, exact, heldOut: 0 }),
  );
  for (const { tokens } of toySentences(50, 3)) {
    const [a, b] = [pruned, full].map((model) =>
      decode(model, { words: tokens.map(({ text }) => text) }, { marginals: true }),
    );
    expect(a.tags).toEqual(b.tags);
    expect(largestGap(a.marginals, b.marginals)).toBeLessThan(0.02);
  }
});

it.each(['greedy', 'greedy-backward'])(
  'decodes %s by taking the likeliest tag at each step',
  (decoding) => {
    const model = trainModel(toySentences(100), { algorithm: 'memm', decoding });
    fc.assert(
      fc.property(sentences, (words) => {
        const { transitions } = model.lattice({ words });
        const positions = decoding === 'greedy' ? [...words.keys()] : [...words.keys()].reverse();
        const { path } = decode(model, { words });
        positions.forEach((position, step) => {
          const scores = [
            ...transitions.next(
              position,
              path[positions[step - 2]] ?? -1,
              path[positions[step - 1]] ?? -1,
            ),
          ];
          expect(path[position]).toBe(scores.indexOf(Math.max(...scores)));
        });
      }),
    );
  },
);
