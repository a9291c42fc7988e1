import type { Random } from '../base/random';
import type { WordLists } from '../features/word-list';
import type { Model, SentenceInput } from './model';
import type { TrainingOptions } from './options';
import type { Parameters, Part } from './parameters';
import type { Report } from './report';

/** The tag index of an untagged word. */
export const NO_TAG = -1;

export interface Example extends SentenceInput {
  /** Indexes into the tag set, or NO_TAG. */
  tags: readonly number[];
}

/** Everything that a family learns from. */
export interface TrainingTask {
  tags: readonly string[];
  training: readonly Example[];
  /** Sentences to score a trial model on. */
  heldOut: readonly Example[];
  /** Whether the final model learns from the held-out sentences too. */
  reuseHeldOut: boolean;
  options: TrainingOptions;
  wordLists: WordLists;
  /** The tags that a word, in normalised spelling, may take. */
  dictionary: ReadonlyMap<string, readonly number[]> | undefined;
  /** A model to go on from. Its tags are the first of `tags`. */
  base: Model | undefined;
  /** The scores that the labels' names give. A CRF on vectors learns only the difference from them. */
  prior?: Part;
  random: Random;
  onProgress: (fraction: number, message: string) => void;
  /** Hears of the HMM that EM without smoothing starts from, and has after each pass, with ln p(text). */
  onPass?: (pass: number, logLikelihood: number, model: Model) => void;
}

export interface Trained extends Pick<Report, 'curve' | 'topFeatures'> {
  final: Parameters;
  /** The model before it saw the held-out sentences, where that is not `final`. */
  trial?: Parameters;
}

export type Trainer = (task: TrainingTask) => Trained;

/**
 * Trains without the held-out sentences and then with them. The second call's examples begin with
 * the first's.
 */
export function trainTwice(
  { training, heldOut, reuseHeldOut }: TrainingTask,
  learn: (examples: readonly Example[]) => Parameters,
): Pick<Trained, 'final' | 'trial'> {
  if (!reuseHeldOut || heldOut.length === 0) return { final: learn(training) };
  return { trial: learn(training), final: learn([...training, ...heldOut]) };
}
