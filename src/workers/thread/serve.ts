import type { Sha256 } from '../../base/checksum';
import type { Steps } from '../../base/steps';
import type { Encoder, EncoderName } from '../../encoder/encoder';
import { readModel } from '../../models/file/read';
import { openModel } from '../../models/open';
import { describeTagSet } from '../../views/tag-set';
import type { Layer } from '../../views/tagged-sentence';
import { errorOf, failureOf } from '../failure';
import type {
  FromWorker,
  ModelSource,
  Reply,
  TaskRequest,
  ToWorker,
  WantedFile,
} from '../protocol';
import { Scheduler } from './scheduler';
import { type TaskName, TASKS } from './tasks';

export interface WorkerHost {
  post: (message: FromWorker) => void;
  /** Settles once the thread has taken in its messages. */
  pause: () => Promise<void>;
  /** Gives one object for each encoder. `read` gets a file from the extension host. */
  findEncoder: (
    wanted: EncoderName,
    read: (wanted: WantedFile) => Promise<Uint8Array>,
    modelUri?: string,
  ) => Promise<Encoder>;
  /** Opens an encoder by its name, where no model names it yet. */
  openEncoder: (
    name: string,
    read: (wanted: WantedFile) => Promise<Uint8Array>,
  ) => Promise<Encoder>;
  sha256?: Sha256;
}

type Opened = Pick<Layer, 'model' | 'tagSet'>;

const NO_MODEL: Opened = { tagSet: describeTagSet({ tags: [], scheme: 'none', unit: 'token' }) };

const isSteps = (value: unknown): value is Steps<unknown> =>
  Object.prototype.toString.call(value) === '[object Generator]';

/** The worker's end of an Engine. Returns what handles the host's messages. */
export function serve(host: WorkerHost): (message: ToWorker) => void {
  const { post } = host;
  const scheduler = new Scheduler(host.pause);
  const models = new Map<number, Promise<Opened>>();
  /** Requests that wait for their models, and have not been cancelled. */
  const waiting = new Set<number>();
  const readings = new Map<number, (reply: Reply<Uint8Array>) => void>();
  let readCount = 0;

  async function read(wanted: WantedFile): Promise<Uint8Array> {
    const id = ++readCount;
    const reply = await new Promise<Reply<Uint8Array>>((resolve) => {
      readings.set(id, resolve);
      post({ type: 'read', id, wanted });
    });
    readings.delete(id);
    if (reply.type === 'failed') throw errorOf(reply.failure);
    return reply.output;
  }

  async function open(source: ModelSource): Promise<Opened> {
    const findEncoder = (wanted: EncoderName) =>
      host.findEncoder(wanted, read, 'uri' in source ? source.uri : undefined);
    const model =
      'uri' in source
        ? await readModel(await read(source), source.file, host.sha256, findEncoder)
        : openModel(
            source.info,
            source.parameters,
            source.info.encoder && (await findEncoder(source.info.encoder)),
          );
    return { model, tagSet: describeTagSet(model.info) };
  }

  function* answer(
    { id, task, input }: TaskRequest,
    layers: Layer[],
    encoder?: Encoder,
  ): Steps<void> {
    try {
      const run: (layers: Layer[], input: never, encoder?: Encoder) => unknown =
        TASKS[task as TaskName];
      const result = run(layers, input as never, encoder);
      post({ type: 'done', id, output: isSteps(result) ? yield* result : result });
    } catch (error) {
      post({ type: 'failed', id, failure: failureOf(error) });
    }
  }

  async function accept(request: TaskRequest): Promise<void> {
    const { id, priority } = request;
    waiting.add(id);
    try {
      const layers = await Promise.all(
        request.layers.map(async ({ id, name, model }) => ({
          id,
          name,
          ...(model === undefined ? NO_MODEL : await models.get(model)!),
        })),
      );
      const encoder =
        request.encoder === undefined ? undefined : await host.openEncoder(request.encoder, read);
      if (waiting.has(id)) scheduler.add(id, priority, answer(request, layers, encoder));
    } catch (error) {
      post({ type: 'failed', id, failure: failureOf(error) });
    }
    waiting.delete(id);
  }

  return (message) => {
    switch (message.type) {
      case 'open':
        // A request for the model follows, and reports its failure.
        models.set(message.key, open(message.source));
        return void models.get(message.key)!.catch(() => undefined);
      case 'close':
        return void models.delete(message.key);
      case 'run':
        return void accept(message);
      case 'cancel':
        waiting.delete(message.id);
        return scheduler.cancel(message.id);
      default:
        return readings.get(message.id)?.(message);
    }
  };
}
