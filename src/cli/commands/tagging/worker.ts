import { parentPort } from 'node:worker_threads';
import { type Plan, tagShare } from './share';
import { openTaggers } from './taggers';

/**
 * Tags one thread's share of the input. A fault in another thread's step is that thread's to
 * report.
 */
export async function work(plan: Plan): Promise<void> {
  // One that cannot load the model takes no step, and so costs nothing.
  const taggers = await openTaggers({ ...plan.flags, quiet: true }).catch(() => undefined);
  if (taggers) await tagShare(taggers, plan, { finish: (step) => parentPort!.postMessage(step) });
}
