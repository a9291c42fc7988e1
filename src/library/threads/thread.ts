import { Worker } from 'node:worker_threads';
import { InputError, UsageError } from '../../base/problem';
import { packagePathOf } from '../../files/bundled';
import type { FromWorker, ToWorker } from './protocol';

function errorOf({ name, message, problem }: Extract<FromWorker, { type: 'failed' }>): Error {
  if (name === 'InputError') return new InputError(problem ?? message);
  return name === 'UsageError' ? new UsageError(message) : new Error(message);
}

/** A worker, which keeps the process alive only while it owes an answer. */
export class Thread {
  // The caller's own options, such as --input-type, need not suit a file.
  private readonly worker = new Worker(packagePathOf('dist/library-worker.js'), { execArgv: [] });
  private readonly waiting: { resolve(result: unknown): void; reject(error: unknown): void }[] = [];

  constructor(onProgress?: (fraction: number, message: string) => void) {
    this.worker.on('error', (error) => this.stop(error));
    this.worker.on('message', (message: FromWorker) => {
      if (message.type === 'progress') {
        try {
          return onProgress?.(message.fraction, message.message);
        } catch (error) {
          return this.stop(error);
        }
      }
      const asker = this.waiting.shift();
      if (message.type === 'failed') asker?.reject(errorOf(message));
      else asker?.resolve(message.result);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.unref();
  }

  /** How many answers the thread owes. */
  get load(): number {
    return this.waiting.length;
  }

  tell(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  ask(message: ToWorker): Promise<unknown> {
    this.tell(message);
    this.worker.ref();
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  stop(reason?: unknown): void {
    for (const asker of this.waiting.splice(0)) asker.reject(reason);
    void this.worker.terminate();
  }
}
