import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scorePath, stepsOf } from '../../src/lattice/lattice';
import { Trellis } from '../../src/lattice/trellis';
import { trainModel } from '../../src/learning/train';
import { decode, logProbabilities } from '../../src/models/decode';
import { readModel } from '../../src/models/file';
import { largestGap } from '../support/enumeration';
import { tagged, toySentences } from '../support/toy-corpus';

const sample = (name) => readModel(readFileSync(`media/samples/hmm/${name}.hmm.json`), name);
const written = (text) => readModel(Buffer.from(text), 'my.hmm.json');
const ofN = (marginals) => marginals.filter((_, at) => at % 2 === 0);

describe('the worked examples', () => {
  it('bears fish', async () => {
    const [model, input] = [await sample('bears-fish'), { words: ['bears', 'fish'] }];
    const { tags, path, marginals } = decode(model, input, { marginals: true });
    expect(tags).toEqual(['N', 'V']);
    expect(Math.exp(scorePath(model.lattice(input), path))).toBeCloseTo(0.000364, 12);
    expect(Math.exp(logProbabilities(model, input, path).words)).toBeCloseTo(0.000425671, 9);
    expect(largestGap(ofN(marginals), [0.855271, 0.144863])).toBeLessThan(1e-6);
  });

  it('deal talks fail', async () => {
    const [model, input] = [await sample('deal-talks-fail'), { words: ['deal', 'talks', 'fail'] }];
    const cells = new Trellis(model.lattice(input)).columns
      .flat()
      .map(({ viterbi }) => Math.exp(viterbi));
    expect(largestGap(cells, [0.16, 0.06, 0.0128, 0.0288, 0.001152, 0.002304])).toBeLessThan(1e-12);
    const free = decode(model, input, { marginals: true });
    expect(free.tags).toEqual(['N', 'N', 'V']);
    expect(Math.exp(logProbabilities(model, input, free.path).words)).toBeCloseTo(0.00772, 8);
    expect(largestGap(ofN(free.marginals), [0.704663, 0.580311, 0.225907])).toBeLessThan(1e-6);
    const pinned = decode(model, input, { marginals: true, pins: [undefined, undefined, 'N'] });
    expect(pinned.tags).toEqual(['N', 'V', 'N']);
    expect(largestGap(ofN(pinned.marginals), [0.807339, 0.256881, 1])).toBeLessThan(1e-6);
  });
});

describe('a hand-written HMM', () => {
  it('may be of order 2, with comments, unknown words and any word at all', async () => {
    const model = await written(`{ "order": 2, // A, A, B and again
      "transitions": { "* *": { "A": 1 }, "* A": { "A": 1 }, "A A": { "B": 1 }, "A B": { "A": 1 }, "B A": { "A": 1 } },
      "emissions": { "A": { "constructor": 0.5, "<unknown>": 0.1 }, "B": { "__proto__": 0.5, "<unknown>": 0.2 }, } }`);
    const input = { words: ['constructor', 'x', '__proto__', 'y'] };
    const { tags, path } = decode(model, input);
    expect(tags).toEqual(['A', 'A', 'B', 'A']);
    expect(Math.exp(logProbabilities(model, input, path).words)).toBeCloseTo(
      0.5 * 0.1 * 0.5 * 0.1,
      12,
    );
  });

  it('still tags a sentence that it gives no chance', async () => {
    const model = await written(
      '{ "transitions": { "*": { "A": 1 } }, "emissions": { "A": { "a": 1 }, "B": { "b": 1 } } }',
    );
    const { tags, path, marginals } = decode(model, { words: ['b', 'a'] }, { marginals: true });
    expect([tags, [...marginals]]).toEqual([
      ['B', 'A'],
      [0, 1, 1, 0],
    ]);
    expect(logProbabilities(model, { words: ['b', 'a'] }, path).words).toBe(-Infinity);
  });

  it.each([
    [
      '{\n"emissions": { "A": { "a": 1 } }\n"transitions": {} }',
      '3:1: not valid JSON: comma expected',
    ],
    [
      '{ "transitions": { "*": { "A": 1 } },\n"emissions": { "A": { "a": 1.5 } } }',
      '2:23: "emissions.A.a" must be <=1, not 1.5',
    ],
    [
      '{ "emissions": { "A": { "a": 1 } },\n"transitions": { "*": { "Z": 1 } } }',
      '2:25: "Z" is neither STOP nor a tag',
    ],
    ['{ "emissions": { "A": { "a": 1, "a": 0 } }, "transitions": {} }', '1:33: "a" is given twice'],
    [
      '{ "emissions": { "A": { "a": 1 } }, "transitions": { "A": { "A": 1 } } }',
      '1:37: no tag can start a sentence',
    ],
    ['{ "emissions": { "A": { "a": 1 } } }', '1:1: "transitions" is missing'],
    ['', '1:1: not valid JSON'],
  ])('names the line of a fault: %j', async (text, message) => {
    await expect(written(text)).rejects.toThrow(`my.hmm.json:${message}`);
  });
});

describe('a trained HMM', () => {
  const corpus = tagged('the/D dog/N barks/V', 'the/D dog/N', 'dogs/N bark/V');
  const joint = (options, text) => {
    const model = trainModel(corpus, {
      algorithm: 'hmm',
      rareWords: 'classes',
      rareBelow: 1,
      ...options,
    });
    const { tokens } = tagged(text)[0];
    const path = tokens.map(({ tag }) => model.info.tags.indexOf(tag));
    return Math.exp(scorePath(model.lattice({ words: tokens.map((token) => token.text) }), path));
  };

  it('has the probabilities that counting by hand gives', () => {
    const emitted = 1 * (2 / 3);
    expect(joint({ smoothing: 'additive', pseudoCount: 0 }, 'the/D dog/N')).toBeCloseTo(
      (2 / 3) * 1 * (1 / 2) * emitted,
      12,
    );
    expect(joint({ order: 1, smoothing: 'additive' }, 'the/D dog/N')).toBeCloseTo(
      (3 / 7) * (3 / 6) * (2 / 7) * emitted,
      12,
    );
    const mixed = (unigram, bigram) => 0.25 * unigram + 0.75 * bigram;
    expect(joint({ order: 1, interpolationWeights: [0.25, 0.75] }, 'the/D dog/N')).toBeCloseTo(
      mixed(2 / 10, 2 / 3) * mixed(3 / 10, 1) * mixed(3 / 10, 1 / 3) * emitted,
      12,
    );
  });

  it.each([{}, { smoothing: 'additive' }, { order: 1 }])(
    'has transitions that sum to 1 after any history: %j',
    (options) => {
      const steps = stepsOf(
        trainModel(toySentences(50), { algorithm: 'hmm', ...options }).lattice({ words: ['a'] }),
      );
      for (const older of [-1, 0, 1, 2, 3]) {
        for (const previous of [0, 1, 2, 3]) {
          const scores = [...steps.next(0, older, previous), steps.stop(older, previous)];
          expect(scores.reduce((total, score) => total + Math.exp(score), 0)).toBeCloseTo(1, 12);
        }
      }
    },
  );

  it.each([
    ['suffix', 'jumping', 'G'],
    ['suffix', 'sadness', 'N'],
    ['classes', '2031', 'Y'],
    ['classes', 'NATO', 'P'],
  ])('guesses by %s that %s is %s', (rareWords, word, tag) => {
    const words = [
      'running/G',
      'eating/G',
      'kindness/N',
      'illness/N',
      '1990/Y',
      '1848/Y',
      'BBC/P',
      'UN/P',
    ];
    const model = trainModel(tagged(...words.map((pair) => `a/D ${pair}`)), {
      algorithm: 'hmm',
      rareWords,
    });
    expect(decode(model, { words: ['a', word] }).tags[1]).toBe(tag);
  });
});
