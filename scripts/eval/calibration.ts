import { sum } from '../../src/base/numbers';
import { Random } from '../../src/base/random';
import { evaluateModel } from '../../src/learning/evaluate';
import { trainModel } from '../../src/learning/train';
import { readData } from '../data';
import { percent, startTable } from './markdown';
import { FAMILIES } from './supervised';

const SIZES = [10, 30, 100];
const SEEDS = [1, 2, 3];

export async function calibration(split = 'test'): Promise<void> {
  const training = await readData('ewt/train.conllu');
  const test = (await readData(`ewt/${split}.conllu`)).filter((_, index) => index % 4 === 0);
  const row = startTable('Calibration error on small corpora, EWT UPOS', [
    'Sentences',
    ...FAMILIES,
  ]);
  for (const size of SIZES) {
    const samples = SEEDS.map((seed) => new Random(seed).shuffled(training).slice(0, size));
    const cells = FAMILIES.map((algorithm) => {
      const errors = samples.map(
        (sample) => evaluateModel(trainModel(sample, { algorithm }), test).calibration.error,
      );
      return percent(sum(errors) / errors.length);
    });
    row(String(size), ...cells);
  }
}
