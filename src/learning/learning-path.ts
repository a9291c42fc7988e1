import type { Sentence } from '../corpus/sentence';
import type { Model, ModelInfo } from '../models/model';
import type { Example, Trained, Trainer, TrainingTask } from '../models/training';

/** What differs between the learners that need tags and those that do not. */
export interface LearningPath {
  /** The sentences that are learned from or held out. */
  usable: Sentence[];
  info: Pick<ModelInfo, 'tags' | 'scheme' | 'induced' | 'description'>;
  /** A sentence as the learner may see it. */
  shown: (sentence: Sentence) => Sentence;
  train(trainer: Trainer, task: TrainingTask): Trained;
  /**
   * The examples whose words the trial model has read, and the words that it has from a base model.
   */
  readByTrial(task: TrainingTask): [examples: readonly Example[], inherited: Iterable<number>];
}

export interface PathContext {
  /** A model to train onward from. */
  base?: Model;
  /** The tags that each word may take, for the learners that need no tagged text. */
  dictionary?: ReadonlyMap<string, readonly string[]>;
  /** More text for the unsupervised learners. Its tags serve only to score the model. */
  untagged?: readonly Sentence[];
  /** Tags that a supervised model should have even if no sentence does. */
  tags?: readonly string[];
}
