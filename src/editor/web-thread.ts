import * as vscode from 'vscode';
import type { FromWorker, StartThread, ToWorker } from '../workers/protocol';

/** As much of the web's Worker as is used. The compiler is given Node's types, not the DOM's. */
declare class Worker {
  constructor(url: string, options: { name: string });
  onmessage: (event: { data: FromWorker }) => void;
  onerror: (event: { message?: string; preventDefault(): void }) => void;
  postMessage(message: ToWorker): void;
  terminate(): void;
}

export function webThreads(script: vscode.Uri): StartThread {
  let address: string | undefined;
  return (listener) => {
    async function start(): Promise<Worker> {
      // VS Code starts no worker from the address of an extension that a server holds.
      address ??= URL.createObjectURL(
        new Blob([await vscode.workspace.fs.readFile(script)], { type: 'text/javascript' }),
      );
      const worker = new Worker(address, { name: 'Marginalia' });
      worker.onmessage = ({ data }) => listener.onMessage(data);
      worker.onerror = (event) => {
        event.preventDefault();
        listener.onEnd(event.message ?? 'it could not be started');
      };
      return worker;
    }
    const started = start();
    const use = (act: (worker: Worker) => void) =>
      void started.then(act).catch((error: unknown) => {
        listener.onEnd(error instanceof Error ? error.message : String(error));
      });
    return {
      post: (message) => use((worker) => worker.postMessage(message)),
      stop: () => use((worker) => worker.terminate()),
    };
  };
}
