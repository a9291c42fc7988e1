import { range, sum } from '../base/numbers';
import { InputError } from '../base/problem';
import type { Sentence } from '../corpus/sentence';
import { OptionError, type TrainingOptions } from '../models/options';
import { NO_TAG, type Trained, type Trainer, type TrainingTask } from '../models/training';
import type { LearningPath, PathContext } from './learning-path';
import { countTokens, hasTags } from './split';
import { tagSetOf } from './tag-set';

const DEFAULT_STATES = 17;
/** A corpus with no more than this share of untagged tokens has gaps; it is not untagged text. */
const STRAY_SHARE = 0.01;

/** What a learner that needs no tags makes of the tags that it is given. */
interface Supervision {
  /** Sentences whose tags serve only to score the model. */
  hidden: ReadonlySet<Sentence>;
  /** A description of how the corpus was used, for the user. */
  summary: string;
}

/**
 * Whether an unsupervised learner ignores the corpus's tags. The sentences' tags are learned from,
 * unless that would leave nothing to learn without them.
 */
export function ignoresTags(
  sentences: readonly Sentence[],
  untagged: readonly Sentence[] = [],
): boolean {
  const taggedFiles = new Set(sentences.filter(hasTags).map(({ file }) => file));
  return (
    untagged.length === 0 &&
    sentences.every(({ file }) => taggedFiles.has(file)) &&
    countTags(sentences) >= (1 - STRAY_SHARE) * countTokens(sentences)
  );
}

function supervisionOf(
  sentences: readonly Sentence[],
  { untagged = [], dictionary }: { untagged?: readonly Sentence[]; dictionary?: { size: number } },
): Supervision {
  const total = countTokens(sentences) + countTokens(untagged);
  const isAllTagged = ignoresTags(sentences, untagged);
  const hidden = isAllTagged ? sentences : untagged;
  const shown = isAllTagged ? 0 : countTags(sentences);
  const figure = (count: number): string => count.toLocaleString('en');
  const guides = [
    ...(shown > 0 ? [`${figure(shown)} tagged tokens`] : []),
    ...(dictionary ? [`a dictionary of ${figure(dictionary.size)} words`] : []),
  ];
  const summary =
    `Learned from ${figure(total - shown)} tokens without tags` +
    (guides.length > 0 ? `, and from ${guides.join(' and ')}.` : '.') +
    (countTags(hidden) > 0
      ? ' The tags in that text were ignored, except to score the model.'
      : '');
  return { hidden: new Set(hidden), summary };
}

export function withoutTags(sentence: Sentence): Sentence {
  return { ...sentence, tokens: sentence.tokens.map((token) => ({ ...token, tag: undefined })) };
}

/**
 * Runs a learner that needs no tags. It always gets the words of the held-out sentences. Only where
 * their tags are to be learned does it have to run twice.
 */
function trainOnAllWords(trainer: Trainer, task: TrainingTask): Trained {
  const blind = task.heldOut.map((each) => ({ ...each, tags: each.tags.map(() => NO_TAG) }));
  const run = (more: TrainingTask['heldOut'], from: number, share: number): Trained =>
    trainer({
      ...task,
      training: [...task.training, ...more],
      heldOut: [],
      onProgress: (fraction, message) => task.onProgress(from + share * fraction, message),
    });
  if (!task.reuseHeldOut) return run([], 0, 1);
  if (task.heldOut.every(({ tags }) => tags.every((tag) => tag === NO_TAG)))
    return run(blind, 0, 1);
  const trial = run(blind, 0, 0.5).final;
  return { ...run(task.heldOut, 0.5, 0.5), trial };
}

function countTags(sentences: readonly Sentence[]): number {
  return sum(sentences.map(({ tokens }) => tokens.filter(({ tag }) => tag !== undefined).length));
}

export function unsupervisedPath(
  sentences: readonly Sentence[],
  options: TrainingOptions,
  context: PathContext,
): LearningPath {
  const { base, dictionary, untagged = [] } = context;
  const usable = [...sentences, ...untagged].filter(({ tokens }) => tokens.length > 0);
  if (usable.length === 0) throw new InputError('There are no sentences to train on.');
  const { hidden, summary } = supervisionOf(sentences, context);
  const shown = (sentence: Sentence) => (hidden.has(sentence) ? withoutTags(sentence) : sentence);
  const { tags, scheme } = tagSetOf(
    usable.map(shown),
    base?.info.tags ?? [],
    [...(dictionary?.values() ?? [])].flat(),
  );
  const areNamed = tags.length > 0;
  if (options.states !== undefined && areNamed)
    throw new OptionError('states', 'does not apply when tagged sentences name the tags');
  if (options.start === 'dictionary' && !areNamed)
    throw new OptionError(
      'start',
      'cannot be "dictionary" without a dictionary or tagged sentences',
    );
  const states = range(options.states ?? DEFAULT_STATES).map((state) => `S${state + 1}`);
  return {
    usable,
    info: {
      tags: areNamed ? tags : states,
      scheme,
      induced: !areNamed || base?.info.induced,
      description: summary,
    },
    shown,
    train: trainOnAllWords,
    // EM takes only its start from a base model, and not its words.
    readByTrial: ({ training, heldOut, reuseHeldOut }) => [
      reuseHeldOut ? [...training, ...heldOut] : training,
      [],
    ],
  };
}
