import { trainHmm } from './hmm/counted';
import { trainLineHmm } from './hmm/lines';
import { trainCrf } from './linear/crf';
import { trainPerceptron } from './linear/perceptron';
import { trainMemm } from './memm/train';
import type { Algorithm, TrainingOptions } from './options';
import type { Trainer } from './training';
import { trainBayesian } from './unsupervised/bayesian';
import { trainContrastive } from './unsupervised/contrastive';
import { trainEm } from './unsupervised/em';

const TRAINERS: Record<Algorithm, Trainer> = {
  crf: trainCrf,
  hmm: trainHmm,
  memm: trainMemm,
  perceptron: trainPerceptron,
  em: trainEm,
  bayesian: trainBayesian,
  contrastive: trainContrastive,
};

export function trainerFor({ algorithm = 'crf', unit }: TrainingOptions): Trainer {
  return algorithm === 'hmm' && unit === 'line' ? trainLineHmm : TRAINERS[algorithm];
}
