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
import { fineTuneOnEncoder } from './vectors/fine-tune';

const TRAINERS: Record<Algorithm, Trainer> = {
  crf: (task) => (task.base?.encoder ? fineTuneOnEncoder : trainCrf)(task),
  hmm: trainHmm,
  memm: trainMemm,
  perceptron: trainPerceptron,
  em: trainEm,
  bayesian: trainBayesian,
  contrastive: trainContrastive,
};

/** A few long documents give AdaGrad too few steps, so L-BFGS is the default for lines. */
const trainLineCrf: Trainer = (task) => {
  const { dropout, learningRate } = task.options;
  const usual = (dropout ?? learningRate) === undefined ? 'lbfgs' : 'adagrad';
  const { optimizer = usual } = task.options;
  return trainCrf({ ...task, options: { ...task.options, optimizer } });
};

const LINE_TRAINERS = { ...TRAINERS, hmm: trainLineHmm, crf: trainLineCrf };

export function trainerFor({ algorithm = 'crf', unit }: TrainingOptions): Trainer {
  return (unit === 'line' ? LINE_TRAINERS : TRAINERS)[algorithm];
}
