import { InputError, type Problem, UsageError } from '../../base/problem';
import type { JobProgress } from './job';
import type { JOBS } from './job-table';

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

/** Failures cross between threads, and between bundles, as plain data. */
export interface JobFailure {
  name: string;
  message: string;
  stack?: string;
  problem?: Problem;
}

export type JobOutcome<Output> =
  | { type: 'done'; output: Output }
  | { type: 'failed'; failure: JobFailure }
  | { type: 'cancelled' };

export type WorkerMessage = { type: 'progress'; progress: JobProgress } | JobOutcome<unknown>;

/** Runs jobs off the extension host's thread. The one part of the editor that needs Node. */
export type JobRunner = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options: { signal: AbortSignal; onProgress: (progress: JobProgress) => void },
) => Promise<JobOutcome<JobOutput<Name>>>;

export function failureOf(error: unknown): JobFailure {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { name, message, stack, problem: error instanceof InputError ? error.problem : undefined };
}

export function errorOf({ name, message, stack, problem }: JobFailure): Error {
  if (name === 'InputError') return new InputError(problem ?? message);
  if (name === 'UsageError') return new UsageError(message);
  return Object.assign(new Error(message), { stack });
}
