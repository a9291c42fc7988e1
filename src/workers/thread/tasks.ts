import type { Steps } from '../../base/steps';
import { LEARNING_TASKS } from './learning-tasks';
import { MODEL_TASKS } from './model-tasks';
import { SENTENCE_TASKS } from './sentence-tasks';

/**
 * What an engine worker can do. A task is `(layers, input) => output`, where input and output are
 * plain data. A long one gives `Steps`, so that it can make way for others, or be dropped.
 */
export const TASKS = { ...MODEL_TASKS, ...SENTENCE_TASKS, ...LEARNING_TASKS };

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskOutput<Name extends TaskName> = Finished<ReturnType<(typeof TASKS)[Name]>>;

type Finished<Result> = Result extends Steps<infer Output> ? Output : Result;
