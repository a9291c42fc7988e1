import { UsageError } from '../base/problem';
import { trainHmm } from './hmm/counted';
import { trainCrf } from './linear/crf';
import { trainPerceptron } from './linear/perceptron';
import { trainMemm } from './memm/train';
import type { Algorithm, TrainingOptions } from './options';
import type { Trainer } from './training';

const TRAINERS: Partial<Record<Algorithm, Trainer>> = {
  crf: trainCrf,
  hmm: trainHmm,
  memm: trainMemm,
  perceptron: trainPerceptron,
};

export function trainerFor({ algorithm = 'crf' }: TrainingOptions): Trainer {
  const trainer = TRAINERS[algorithm];
  if (!trainer) throw new UsageError(`There is no trainer for ${algorithm}.`);
  return trainer;
}
