// The worker thread's entry: runs one job and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { failureOf } from '../workers/failure';
import type { ReportProgress } from './job';
import { JOBS } from './table';
import type { JobName, WorkerMessage } from './protocol';

const post = (message: WorkerMessage) => parentPort!.postMessage(message);

async function run({ name, input }: { name: JobName; input: never }): Promise<unknown> {
  const job: (input: never, report: ReportProgress) => unknown = JOBS[name];
  return await job(input, (progress) => post({ type: 'progress', progress }));
}

run(workerData as Parameters<typeof run>[0]).then(
  (output) => post({ type: 'done', output }),
  (error: unknown) => post({ type: 'failed', failure: failureOf(error) }),
);
