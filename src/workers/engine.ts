import { InputError } from '../base/problem';
import { openCutter } from '../models/cutter/stored';
import type { ModelInfo } from '../models/model';
import type { Cutter } from '../text/segmentation';
import type { Layer } from '../views/tagged-sentence';
import { errorOf, failureOf } from './failure';
import type {
  FromWorker,
  ModelData,
  ModelFile,
  ModelSource,
  Priority,
  StartThread,
  Thread,
  WantedFile,
} from './protocol';
import type { TaskInput, TaskName, TaskOutput } from './thread/tasks';

/** After so many crashes within this time, the worker is not restarted until the time has passed. */
const [MOST_DEATHS, DEATHS_MS] = [3, 60_000];

/** A model as the extension host knows it. It cannot score: an engine does that. */
export interface ModelHandle {
  readonly info: ModelInfo;
  readonly source: ModelSource;
  /** The model's cutter, if the model was read from a file. */
  readonly cutter?: Cutter;
}

export const handleOf = (data: ModelData): ModelHandle => ({ info: data.info, source: data });

export type AskedLayer = Pick<Layer<Pick<ModelHandle, 'source'>>, 'id' | 'name' | 'model'>;

export interface RequestOptions {
  /** The request's priority. Default: `asked`. */
  priority?: Priority;
  /** The name or folder of an encoder that the task is given. It is never downloaded. */
  encoder?: string;
  /** Drops the request, which then fails with `Dropped`. */
  signal?: AbortSignal;
}

/** Nobody wants the answer any more. It is no failure to report. */
export class Dropped extends Error {}

export interface EngineHost {
  startThread: StartThread;
  read(wanted: WantedFile): Promise<Uint8Array>;
  /** The worker has died, and a new one takes over. */
  onRestart(cause: string): void;
}

interface Pending {
  task: TaskName;
  layers: readonly AskedLayer[];
  input: unknown;
  priority: Priority;
  encoder: string | undefined;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** The host's end of a long-lived worker, which starts when it is first needed. */
export class Engine {
  private thread: Thread | undefined;
  /** The models that the present worker has been told to open, with their keys. */
  private readonly opened = new Map<ModelSource, number>();
  private readonly pending = new Map<number, Pending>();
  private count = 0;
  private deaths: { at: number; cause: string }[] = [];
  private isDisposed = false;

  constructor(private readonly host: EngineHost) {}

  async open(source: ModelFile): Promise<ModelHandle> {
    try {
      const layer = { id: '', name: source.file, model: { source } };
      const { info, cutter } = await this.ask('opened', [layer], undefined);
      return { info, source, ...(cutter && { cutter: openCutter(cutter) }) };
    } catch (error) {
      this.close(source);
      throw error;
    }
  }

  /** Starts the worker ahead of a request that is sure to come. */
  prepare(): void {
    if (!this.isDisposed && !this.refusal()) this.thread ??= this.start();
  }

  /** Runs a task of the worker's on the layers. Their models are opened there if need be. */
  ask<Name extends TaskName>(
    task: Name,
    layers: readonly AskedLayer[],
    input: TaskInput<Name>,
    { priority = 'asked', encoder, signal }: RequestOptions = {},
  ): Promise<TaskOutput<Name>> {
    const id = ++this.count;
    const drop = () => {
      this.thread?.post({ type: 'cancel', id });
      this.take(id)?.reject(new Dropped());
    };
    return new Promise<unknown>((resolve, reject) => {
      if (signal?.aborted || this.isDisposed) throw new Dropped();
      const request = { task, layers, input, priority, encoder, resolve, reject };
      this.send(id, request);
      this.pending.set(id, request);
      signal?.addEventListener('abort', drop);
    }).finally(() => signal?.removeEventListener('abort', drop)) as Promise<TaskOutput<Name>>;
  }

  /** Frees the memory of all other models. One that is asked for after all is opened again. */
  keepOnly(models: readonly (Pick<ModelHandle, 'source'> | undefined)[]): void {
    const busy = [...this.pending.values()].flatMap(({ layers }) => layers);
    const kept = [...models, ...busy.map(({ model }) => model)].map((model) => model?.source);
    for (const source of this.opened.keys()) if (!kept.includes(source)) this.close(source);
  }

  close(source: ModelSource): void {
    const key = this.opened.get(source);
    if (key !== undefined) this.thread?.post({ type: 'close', key });
    this.opened.delete(source);
  }

  dispose(): void {
    this.isDisposed = true;
    this.stop();
    for (const id of this.pending.keys()) this.take(id)?.reject(new Dropped());
  }

  private send(id: number, { task, layers, input, priority, encoder }: Pending): void {
    const thread = (this.thread ??= this.start());
    const keyOf = (source: ModelSource) => {
      let key = this.opened.get(source);
      if (key === undefined) {
        this.opened.set(source, (key = ++this.count));
        thread.post({ type: 'open', key, source });
      }
      return key;
    };
    const sent = layers.map(({ id, name, model }) => ({
      id,
      name,
      model: model && keyOf(model.source),
    }));
    thread.post({ type: 'run', id, task, layers: sent, input, priority, encoder });
  }

  private start(): Thread {
    const refusal = this.refusal();
    if (refusal) throw refusal;
    const thread: Thread = this.host.startThread({
      onMessage: (message) => thread === this.thread && this.receive(thread, message),
      onEnd: (cause) => thread === this.thread && this.restart(cause),
    });
    return thread;
  }

  private stop(): void {
    this.thread?.stop();
    this.thread = undefined;
    this.opened.clear();
  }

  /** What was asked of the dead worker is asked of the next, so no correction is lost with it. */
  private restart(cause: string): void {
    this.stop();
    this.deaths.push({ at: Date.now(), cause });
    const refusal = this.refusal();
    if (!refusal) this.host.onRestart(cause);
    for (const [id, request] of this.pending) {
      if (refusal) this.take(id)?.reject(refusal);
      else this.send(id, request);
    }
  }

  private refusal(): InputError | undefined {
    this.deaths = this.deaths.filter(({ at }) => Date.now() - at < DEATHS_MS);
    if (this.deaths.length < MOST_DEATHS) return undefined;
    return new InputError(
      `Marginalia’s background worker keeps stopping (${this.deaths.at(-1)!.cause}). Try again in a minute, or reload the window.`,
    );
  }

  private receive(thread: Thread, message: FromWorker): void {
    const { id } = message;
    if (message.type === 'done') this.take(id)?.resolve(message.output);
    else if (message.type === 'failed') this.take(id)?.reject(errorOf(message.failure));
    else {
      this.host.read(message.wanted).then(
        (output) => thread.post({ type: 'done', id, output }),
        (error: unknown) => thread.post({ type: 'failed', id, failure: failureOf(error) }),
      );
    }
  }

  private take(id: number): Pending | undefined {
    const request = this.pending.get(id);
    this.pending.delete(id);
    return request;
  }
}
