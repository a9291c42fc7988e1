import { parentPort, workerData } from 'node:worker_threads';
import { openModel } from '../../model';
import { type Plan, tagShare } from './share';

/** A fault in another thread's step is that thread's to report. */
export async function work(): Promise<void> {
  const plan = workerData as Plan;
  // One that cannot load the model takes no step, and so costs nothing.
  const model = await openModel({ ...plan.flags, quiet: true }).catch(() => undefined);
  if (model) await tagShare(model, plan, { finish: (step) => parentPort!.postMessage(step) });
}
