// The entry of an engine worker in Node.
import { setImmediate as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parentPort } from 'node:worker_threads';
import { findEncoder, openEncoder } from '../../files/encoders';
import { sha256 } from '../../files/sha256';
import { serve } from './serve';

const port = parentPort!;

port.on(
  'message',
  serve({
    post: (message) => port.postMessage(message),
    pause,
    findEncoder: (wanted, _read, uri) =>
      findEncoder(wanted, { modelPath: uri?.startsWith('file:') ? fileURLToPath(uri) : undefined }),
    openEncoder: (name) => openEncoder(name),
    sha256,
  }),
);
