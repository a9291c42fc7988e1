// Puts the steps of all threads in order, and starts workers once the input proves large.
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { MOST_THREADS } from '../../../base/limits';
import { sum } from '../../../base/numbers';
import { aboutFormat } from '../../../corpus/formats';
import { STANDARD_INPUT } from '../../../files/bytes';
import type { FileBatch } from '../../../files/corpus-files';
import type { Tagger } from '../../../files/tagging';
import { hasAddressLimit } from '../../address-space';
import { type Flags, type Plan, type Step, tagShare, WRITTEN } from './share';

const STEPS_AHEAD = 16;
/** With fewer tokens than this, tagging ends before a worker has loaded its model. */
const WORTH_A_WORKER = { tokens: 100_000, onEncoder: 1_000 };

/** Whether several threads can read a path. A pipe can be read only once. */
const canShare = (path: string) => {
  const kind = path === STANDARD_INPUT ? undefined : statSync(path, { throwIfNoEntry: false });
  return !!kind && (kind.isFile() || kind.isDirectory());
};

export async function* taggedSteps(
  taggers: readonly Tagger[],
  paths: string[],
  flags: Flags,
): AsyncGenerator<Step> {
  const threads =
    flags.threads ?? (hasAddressLimit() ? 1 : Math.min(MOST_THREADS, availableParallelism()));
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const plan: Plan = { paths, flags, format: flags.to, counters, lead: STEPS_AHEAD * threads };
  const [finished, stopping] = [new Map<number, Step>(), new AbortController()];
  const state: { count?: number; error?: Error; wake?: () => void } = {};
  const update = (change: typeof state) => Object.assign(state, change).wake?.();
  const finish = (step: Step) => update((finished.set(step.index, step), {}));

  let workers: Worker[] | undefined;
  let tokens = 0;
  const isSlow = taggers.some(({ model }) => model.encoder ?? model.parser);
  const beforeTagging = ({ sentences }: FileBatch) => {
    if (workers || !plan.format) return;
    tokens += sum(sentences.map((sentence) => sentence.tokens.length));
    if (tokens < WORTH_A_WORKER[isSlow ? 'onEncoder' : 'tokens']) return;
    // Passing sentences between threads costs more than a fast model's tagging.
    const pays = (isSlow || !!aboutFormat(plan.format).writesApart) && paths.every(canShare);
    workers = Array.from({ length: pays ? threads - 1 : 0 }, () =>
      new Worker(process.argv[1]!, { workerData: plan })
        .on('message', finish)
        .on('error', (error) => update({ count: 0, error })),
    );
  };
  void tagShare(taggers, plan, { finish, beforeTagging, signal: stopping.signal }).then(
    (end) => state.error ?? update(end),
  );
  try {
    for (let index = 0; index < (state.count ?? Infinity);) {
      const step = finished.get(index);
      if (!step) await new Promise<void>((wake) => (state.wake = wake));
      else {
        finished.delete(index);
        yield step;
        Atomics.store(counters, WRITTEN, ++index);
      }
    }
    if (state.error) throw state.error;
  } finally {
    stopping.abort();
    for (const worker of workers ?? []) void worker.terminate();
  }
}
