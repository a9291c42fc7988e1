import { parentPort, workerData } from 'node:worker_threads';
import { openModel } from '../../model';
import { type Plan, tagShare } from './share';

/** A worker that cannot start takes no step, and a fault in another's step is that one's to report. */
export async function work(): Promise<void> {
  const plan = workerData as Plan;
  await openModel({ ...plan.flags, quiet: true })
    .then((model) => tagShare(model, plan, { finish: (step) => parentPort!.postMessage(step) }))
    .catch(() => undefined);
}
