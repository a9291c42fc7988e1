import { normalise } from '../../features/spelling';
import type { ModelInfo, Scorer } from '../model';
import type { TrainingOptions } from '../options';
import type { Parameters } from '../parameters';
import { trainTwice, NO_TAG, type Example, type Trainer } from '../training';
import { Lexicon, LexiconBuilder } from './lexicon';
import { plainScorer } from './plain';
import { hmmScorer, type Emitter } from './scorer';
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
  let lexicon = new LexiconBuilder();
  let counted = 0;
  const learn = (examples: readonly Example[]): Parameters => {
    if (options.rareWords === 'classes') {
      // Which words are rare depends on all the examples.
      countWithClasses((lexicon = new LexiconBuilder()), examples, rareBelowOf(options));
    } else countWords(lexicon, examples.slice(counted));
    counted = examples.length;
    return lexicon.store(HMM_COUNTS, countTrigrams(examples, tags.length));
  };
  return { ...trainTwice(task, learn), curve: [], topFeatures: [] };
};

function countWords(lexicon: LexiconBuilder, examples: readonly Example[]): void {
  for (const { words, tags } of examples) {
    for (let position = 0; position < words.length; position++) {
      if (tags[position] !== NO_TAG) lexicon.add(normalise(words[position]!), tags[position]!, 1);
    }
  }
}

export function openCountedHmm({ tags, options }: ModelInfo, parameters: Parameters): Scorer {
  const lexicon = new Lexicon(parameters, tags.length);
  if (options.smoothing === 'none') return plainScorer(lexicon, parameters);
  const emitterOf = options.rareWords === 'classes' ? classEmitter : suffixEmitter;
  // Made when first needed: a model that is only being saved emits nothing.
  let emitter: Emitter | undefined;
  const emit: Emitter = (word, isFirst) =>
    (emitter ??= emitterOf(lexicon, rareBelowOf(options)))(word, isFirst);
  return hmmScorer(tags.length, smoothedTransitions(parameters, tags.length, options), emit);
}
