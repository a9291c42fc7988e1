import { Worker } from 'node:worker_threads';
import type { FromWorker, StartThread } from './protocol';

export function nodeThreads(workerFile: string): StartThread {
  return (listener) => {
    const worker = new Worker(workerFile);
    worker.on('message', (message: FromWorker) => listener.onMessage(message));
    worker.on('error', ({ message }) => listener.onEnd(message));
    worker.on('exit', (code) => listener.onEnd(`exit code ${code}`));
    return {
      post: (message) => worker.postMessage(message),
      stop: () => void worker.terminate(),
    };
  };
}
