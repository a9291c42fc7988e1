// Learns a large corpus's cutter on a second core while the tagger learns. The model is the same.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { sum } from '../../../base/numbers';
import { STANDARD_INPUT } from '../../../files/bytes';
import type { FileOptions } from '../../../files/corpus-files';
import { loadPlan } from '../../../files/training';
import { type Cutters, trainCutters } from '../../../learning/train';
import type { TrainingPlan } from '../../../learning/training-file';
import { hasAddressLimit } from '../../address-space';

/** The thread reads the files for itself, so a larger corpus would cost too much memory. */
const BYTES = { least: 300_000, most: 30_000_000 };
/** A thread that has been killed never answers. */
const LONGEST_WAIT_MS = 30_000;

export interface CutterJob {
  plan: TrainingPlan;
  reading: FileOptions;
  port: MessagePort;
  isDone: Int32Array;
}

export function startCutterThread(plan: TrainingPlan, reading: FileOptions) {
  const { files = [], dev = [], base, options } = plan;
  const found = [...files, ...dev].map((path) =>
    path === STANDARD_INPUT ? undefined : statSync(path, { throwIfNoEntry: false }),
  );
  const bytes = sum(found.map((each) => (each?.isFile() ? each.size : Infinity)));
  const pays =
    bytes >= BYTES.least &&
    bytes <= BYTES.most &&
    !base &&
    !plan.untagged &&
    !plan.dictionary &&
    !options.columns &&
    options.cutting !== 'rules';
  if (!pays || availableParallelism() < 2 || hasAddressLimit()) return undefined;
  const [{ port1, port2: port }, isDone] = [
    new MessageChannel(),
    new Int32Array(new SharedArrayBuffer(4)),
  ];
  const workerData: CutterJob = {
    plan,
    reading: { ...reading, onPassedOver: undefined },
    port,
    isDone,
  };
  new Worker(process.argv[1]!, {
    workerData,
    transferList: [port],
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
  })
    .on('error', () => undefined)
    .unref();
  return (): Cutters | undefined => {
    Atomics.wait(isDone, 0, 0, LONGEST_WAIT_MS);
    return receiveMessageOnPort(port1)?.message as Cutters | undefined;
  };
}

/** The main thread meets the same faults in the corpus, and reports them. */
export async function learnCutters({ plan, reading, port, isDone }: CutterJob): Promise<void> {
  try {
    const { corpus, options, context } = await loadPlan(plan, reading);
    port.postMessage(trainCutters(corpus.sentences, options, context));
  } finally {
    Atomics.store(isDone, 0, 1);
    Atomics.notify(isDone, 0);
  }
}
