import { expect, it } from 'vitest';
import { UsageError } from '../../src/base/problem';
import { trainModel } from '../../src/learning/train';
import { toySentences } from '../support/toy-corpus';

it.each([
  [{ order: 2 }, '"order" does not apply to crf'],
  [{ algorithm: 'hmm', l2: 1 }, '"l2" does not apply to hmm'],
  [{ algorithm: 'hmm', order: 0 }, '"order" must be 1 or 2'],
  [
    { algorithm: 'hmm', interpolationWeights: [0.5, 0.5] },
    '"interpolationWeights" must be 3 numbers',
  ],
  [{ algorithm: 'hmm', pseudoCount: 1 }, '"pseudoCount" does not apply unless'],
  [{ optimizer: 'lbfgs', dropout: 0.1 }, '"dropout" does not apply to the lbfgs'],
  [{ epochs: 1.5 }, '"epochs" must be a whole number'],
  [{ epoch: 3 }, '"epoch" is not known'],
  [{ algorithm: 'svm' }, '"algorithm" must be'],
  [{ features: ['sufix3'] }, 'no attribute "sufix3"'],
  [{ features: ['lower[9]'] }, 'offsets run from -4 to 4'],
  [{ features: ['list:drugs'] }, 'no word list "drugs"'],
  [{ features: ['column3'] }, 'column 3 is not among'],
])('refuses %j by name', (options, message) => {
  const train = () => trainModel(toySentences(5), options);
  expect(train).toThrow(UsageError);
  expect(train).toThrow(message);
});
