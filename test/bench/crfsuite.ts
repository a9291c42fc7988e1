import { join } from 'node:path';
import { wordsOf } from '../../scripts/models/corpora';
import type { Sentence } from '../../src/corpus/sentence';
import { shapeOf } from '../../src/features/spelling';
import { benchFolder, secondsOf } from './measure';
import { peer } from './peers';

interface Crfsuite {
  Trainer: new () => {
    set_params(parameters: object): void;
    append(features: string[][], tags: string[]): void;
    train(file: string): void;
  };
  Tagger: new () => { open(file: string): boolean; tag(features: string[][]): string[] };
}

const PARAMETERS = {
  lbfgs: { max_iterations: 100, c1: 0.05, c2: 0.05 },
  'averaged-perceptron': { max_iterations: 10 },
};

/** Bias; word; shapes at 0 and ±1; lower-cased words at 0, ±1 and ±2; affixes of 1 to 4. */
export function standardFeatures(words: readonly string[]): string[][] {
  const [lower, shapes] = [words.map((word) => word.toLowerCase()), words.map(shapeOf)];
  return words.map((word, at) => [
    'bias',
    `word=${word}`,
    ...[-1, 0, 1].map((offset) => `shape${offset}=${shapes[at + offset] ?? ''}`),
    ...[-2, -1, 0, 1, 2].map((offset) => `lower${offset}=${lower[at + offset] ?? ''}`),
    ...[1, 2, 3, 4].flatMap((size) => [
      `prefix${size}=${lower[at]!.slice(0, size)}`,
      `suffix${size}=${lower[at]!.slice(-size)}`,
    ]),
  ]);
}

/** `seconds` is the optimiser's time alone, without reading or feature extraction. */
export function trainCrfsuite(sentences: readonly Sentence[], algorithm: keyof typeof PARAMETERS) {
  const { Trainer, Tagger } = peer<Crfsuite>('crfsuite');
  process.env.CRFSUITE_ALGORITHM = algorithm;
  const trainer = new Trainer();
  trainer.set_params(PARAMETERS[algorithm]);
  for (const sentence of sentences)
    trainer.append(
      standardFeatures(wordsOf(sentence)),
      sentence.tokens.map(({ tag }) => tag!),
    );
  const file = join(benchFolder('models'), `${algorithm}.crfsuite`);
  const seconds = secondsOf(() => trainer.train(file));
  const tagger = new Tagger();
  tagger.open(file);
  return { seconds, tagger };
}
