// The order in which a screen gets its tags. An encoder needs a second for a few screens of text.
import type { Marking } from './marking';
import type { HostLayer } from './host-layer';
import type { Range } from '../base/range';

/** Tags that take longer than this are not waited for: those at hand are drawn first. */
const PATIENCE_MS = 30;

export interface StageOptions {
  layers: readonly HostLayer[];
  /** What the user can see. */
  seen: readonly Range[];
  /** Nothing has been drawn in the visible text yet. */
  isBlank: boolean;
  signal: AbortSignal;
  drawPart: () => void;
}

/** Whether the work is done before patience runs out. */
function isPrompt(work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), PATIENCE_MS);
    const done = () => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(done, done);
  });
}

/** First what is seen, then the margins, and last the passages that names have to agree with. */
export async function findInStages(marking: Marking, staging: StageOptions): Promise<void> {
  const { layers, seen, signal, drawPart } = staging;
  const nearby = { priority: 'nearby', signal } as const;
  const stages = [() => marking.draft(layers, nearby), () => marking.find(layers, nearby)];
  await marking.draft(layers, { priority: 'visible', signal }, seen);
  for (const [index, stage] of stages.entries()) {
    signal.throwIfAborted();
    const work = stage();
    const isUrgent = index === 0 && staging.isBlank;
    if ((isUrgent || !(await isPrompt(work))) && !signal.aborted) {
      marking.recall(layers);
      drawPart();
    }
    await work;
  }
}
