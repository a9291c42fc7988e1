import { normalise } from '../../features/spelling';
import type { ModelInfo, Scorer } from '../model';
import type { TrainingOptions } from '../options';
import type { Parameters } from '../parameters';
import { trainTwice, UNTAGGED, type Example, type Trainer } from '../training';
import { Lexicon, LexiconBuilder } from './lexicon';
import { hmmScorer } from './scorer';
import { suffixEmitter } from './suffixes';
import { checkInterpolationWeights, countTrigrams, smoothedTransitions } from './transitions';
import { classEmitter, countWithClasses } from './word-classes';

/** The supervised HMM stores counts, and smooths them as its options say when it is opened. */
export const HMM_COUNTS = 'hmm-counts';

function rareBelowOf({ rareBelow, rareWords }: TrainingOptions): number {
  return rareBelow ?? (rareWords === 'classes' ? 5 : 10);
}

export const trainHmm: Trainer = (task) => {
  const { options, tags } = task;
  checkInterpolationWeights(options);
  task.onProgress(0, 'Counting');
  const learn = (examples: readonly Example[]): Parameters => {
    const lexicon = new LexiconBuilder();
    if (options.rareWords === 'classes') countWithClasses(lexicon, examples, rareBelowOf(options));
    else countWords(lexicon, examples);
    return lexicon.store(HMM_COUNTS, countTrigrams(examples, tags.length));
  };
  return { ...trainTwice(task, learn), curve: [], topFeatures: [] };
};

function countWords(lexicon: LexiconBuilder, examples: readonly Example[]): void {
  for (const { words, tags } of examples) {
    for (let position = 0; position < words.length; position++) {
      if (tags[position] !== UNTAGGED) lexicon.add(normalise(words[position]!), tags[position]!, 1);
    }
  }
}

export function openCountedHmm({ tags, options }: ModelInfo, parameters: Parameters): Scorer {
  const lexicon = new Lexicon(parameters, tags.length);
  const emit =
    options.rareWords === 'classes'
      ? classEmitter(lexicon)
      : suffixEmitter(lexicon, rareBelowOf(options));
  return hmmScorer(tags.length, smoothedTransitions(parameters, tags.length, options), emit);
}
