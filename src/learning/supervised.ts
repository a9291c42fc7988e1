import { InputError } from '../base/problem';
import type { Sentence } from '../corpus/sentence';
import { arrayOf } from '../models/parameters';
import type { LearningPath, PathContext } from './learning-path';
import { hasTags } from './split';
import { tagSetOf } from './tag-set';

export function supervisedPath(
  sentences: readonly Sentence[],
  { base, tags = [] }: PathContext,
): LearningPath {
  const usable = sentences.filter(hasTags);
  if (usable.length === 0) throw new InputError('There are no tagged sentences to train on.');
  return {
    usable,
    info: { ...tagSetOf(usable, base?.info.tags ?? [], tags), induced: base?.info.induced },
    shown: (sentence) => sentence,
    train: (trainer, task) => trainer(task),
    readByTrial: ({ training }) => [
      training,
      base ? arrayOf(base.parameters, 'vocabulary', 'i32') : [],
    ],
  };
}
