// An engine whose worker runs on the test's own thread. Messages are still cloned, and come later.
import { readFile } from 'node:fs/promises';
import { setImmediate as pause } from 'node:timers/promises';
import { Marking } from '../../../src/open-text/marking';
import { Engine, handleOf } from '../../../src/workers/engine';
import type { ThreadListener, ToWorker } from '../../../src/workers/protocol';
import { serve } from '../../../src/workers/thread/serve';
import { findEncoder, openEncoder } from '../../../src/files/encoders';
import type { Model } from '../../../src/models/model';
import { layerOf } from '../../views/fixtures';

export function localEngine() {
  const posted: ToWorker[] = [];
  const threads: ThreadListener[] = [];
  const restarts: string[] = [];
  const engine = new Engine({
    read: (wanted) => readFile(wanted.uri),
    onRestart: (cause) => restarts.push(cause),
    startThread(listener) {
      threads.push(listener);
      const later = (take) => (message) => setImmediate(take, structuredClone(message));
      const receive = serve({
        post: later(listener.onMessage),
        pause,
        findEncoder: (wanted) => findEncoder(wanted),
        openEncoder: (name) => openEncoder(name),
      });
      return {
        post(message) {
          posted.push(message);
          later(receive)(message);
        },
        stop: () => undefined,
      };
    },
  });
  return { engine, posted, threads, restarts };
}

export const hostLayerOf = (model: Model, id = 'test') => ({
  ...layerOf(model, id),
  modelId: id,
  model: handleOf({ info: model.info, parameters: model.parameters }),
});

export async function marksIn(tagged, stretches, layers, options) {
  const marking = new Marking(tagged, stretches, layers);
  await marking.find(layers);
  return marking.marks(options);
}
