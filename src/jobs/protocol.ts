import type { Failure } from '../workers/failure';
import type { JobProgress } from './job';
import type { JOBS } from './table';

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export type JobOutcome<Output> =
  { type: 'done'; output: Output } | { type: 'failed'; failure: Failure } | { type: 'cancelled' };

export type WorkerMessage = { type: 'progress'; progress: JobProgress } | JobOutcome<unknown>;

/** Runs jobs off the extension host's thread. The one part of the editor that needs Node. */
export type JobRunner = <Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options: { signal: AbortSignal; onProgress: (progress: JobProgress) => void },
) => Promise<JobOutcome<JobOutput<Name>>>;
