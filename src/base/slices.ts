import type { Steps } from './steps';

/** How long work goes on before it lets other work run. */
const SLICE_MS = 8;

/**
 * Lets a thread stay responsive during long work: call `await slices.breathe()` after each small
 * step.
 */
export class Slices {
  private began = performance.now();

  get isOver(): boolean {
    return performance.now() - this.began >= SLICE_MS;
  }

  async breathe(): Promise<void> {
    if (this.isOver) await this.pause();
  }

  async pause(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.began = performance.now();
  }
}

/** Takes all the steps, and lets other work run meanwhile. */
export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (const slices = new Slices(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (slices.isOver) await slices.pause();
  }
}
