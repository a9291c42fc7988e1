// What the extension host and an engine worker say to each other.
import type { EncoderName } from '../encoder/encoder';
import type { Model } from '../models/model';
import type { Failure } from './failure';

/** Most urgent first: what the user waits for, what is on screen, what soon may be, and the rest. */
export const PRIORITIES = ['asked', 'visible', 'nearby', 'background'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** A model as its numbers, which cross between threads more quickly than a model file. */
export type ModelData = Pick<Model, 'info' | 'parameters'>;

export interface ModelFile {
  uri: string;
  /** The file's name in messages. */
  file: string;
}

/** Enough to open a model again, as after a restart. */
export type ModelSource = ModelFile | ModelData;

/** A worker reads no model file itself, since only the host knows the editor's file systems. */
export type WantedFile = ModelFile | { encoder: Pick<EncoderName, 'name'> };

interface SentLayer {
  id: string;
  name: string;
  /** The key under which the model was opened. */
  model: number | undefined;
}

export type Reply<Output> =
  { type: 'done'; id: number; output: Output } | { type: 'failed'; id: number; failure: Failure };

export interface TaskRequest {
  type: 'run';
  id: number;
  task: string;
  layers: SentLayer[];
  input: unknown;
  priority: Priority;
  encoder?: string;
}

export type ToWorker =
  | { type: 'open'; key: number; source: ModelSource }
  | { type: 'close'; key: number }
  | TaskRequest
  | { type: 'cancel'; id: number }
  | Reply<Uint8Array>;

export type FromWorker = { type: 'read'; id: number; wanted: WantedFile } | Reply<unknown>;

/** A worker as the host sees it. */
export interface Thread {
  post(message: ToWorker): void;
  stop(): void;
}

export interface ThreadListener {
  onMessage(message: FromWorker): void;
  /** The worker has died, or could not start. */
  onEnd(cause: string): void;
}

export type StartThread = (listener: ThreadListener) => Thread;
