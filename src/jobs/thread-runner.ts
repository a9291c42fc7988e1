import { Worker } from 'node:worker_threads';
import type { JobOutcome, JobRunner, WorkerMessage } from './protocol';

/** A thread for each job, so that cancelling is ending the thread, which also frees its memory. */
export function threadRunner(workerFile: string): JobRunner {
  return (name, input, { signal, onProgress }) =>
    new Promise((resolve) => {
      if (signal.aborted) return resolve({ type: 'cancelled' });
      const worker = new Worker(workerFile, { workerData: { name, input } });
      // A job is over only once its thread is, so that its caller can clear up after it.
      let ending: Promise<void> | undefined;
      const finish = (outcome: JobOutcome<unknown>) => {
        ending ??= worker.terminate().then(() => resolve(outcome as JobOutcome<never>));
      };
      const fail = ({ name, message, stack }: Error) =>
        finish({ type: 'failed', failure: { name, message, stack } });
      signal.addEventListener('abort', () => finish({ type: 'cancelled' }), { once: true });
      worker.on('message', (message: WorkerMessage) =>
        message.type === 'progress' ? onProgress(message.progress) : finish(message),
      );
      worker.on('error', fail);
      worker.on('exit', () => fail(new Error('The worker stopped before it had finished.')));
    });
}
