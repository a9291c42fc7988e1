// The entry of an engine worker in VS Code for the Web.
import type { Encoder } from '../../encoder/encoder';
import { readEncoder } from '../../encoder/file';
import type { FromWorker, ToWorker } from '../protocol';
import { serve, type WorkerHost } from './serve';

declare const self: {
  onmessage: (event: { data: ToWorker }) => void;
  postMessage(message: FromWorker): void;
};

const { port1, port2 } = new MessageChannel();
port1.start();

/** A browser holds a chain of timers back by 4 ms each, but not messages. */
const pause = () =>
  new Promise<void>((resolve) => {
    port1.addEventListener('message', () => resolve(), { once: true });
    port2.postMessage(undefined);
  });

const encoders = new Map<string, Promise<Encoder>>();

const openEncoder: WorkerHost['openEncoder'] = (name, read) => {
  let found = encoders.get(name);
  if (!found) {
    found = read({ encoder: { name } }).then((bytes) => readEncoder(bytes, name));
    encoders.set(name, found);
    found.catch(() => encoders.delete(name));
  }
  return found;
};

const receive = serve({
  post: (message) => self.postMessage(message),
  pause,
  openEncoder,
  findEncoder: ({ name }, read) => openEncoder(name, read),
});
self.onmessage = ({ data }) => receive(data);
